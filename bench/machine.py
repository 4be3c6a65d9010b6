"""The hardware and the versions that a run's figures belong to."""

import os
import platform
import re
import subprocess
from pathlib import Path

from results import Row, row
from workbench import connection

HUGE_PAGES = Path("/sys/kernel/mm/transparent_hugepage/enabled")


def _first_match(pattern: str, text: str) -> str:
    found = re.search(pattern, text, re.MULTILINE)
    return found[1].strip() if found else "unknown"


def _output(*command: str, given: str = "") -> str:
    return subprocess.check_output(command, input=given, text=True,
                                   env=os.environ | {"LC_ALL": "C"})


def describe() -> Row:
    processor = _output("lscpu")
    huge_pages = HUGE_PAGES.read_text() if HUGE_PAGES.exists() else ""
    macros = _output("g++", "-E", "-dM", "-xc++", "-", given="#include <boost/version.hpp>")
    cache = re.search(r"L3(?: cache)?: *([^(\n]*)", processor)
    return row(
        cpu=_first_match(r"Model name:(.*)", processor),
        architecture=platform.machine(),
        cpus=len(os.sched_getaffinity(0)),
        cache=f"{cache[1].strip()} of L3 cache, " if cache else "",
        memory_gib=round(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30),
        huge_pages=_first_match(r"\[(\w+)\]", huge_pages),
        system=platform.freedesktop_os_release()["PRETTY_NAME"],
        gcc=_first_match(r'__VERSION__ "(.*)"', macros),
        boost=_first_match(r'BOOST_LIB_VERSION "(.*)"', macros).replace("_", "."),
        postgresql=connection().value("SHOW server_version").split()[0],
        pgrouting=connection().value("SELECT pgr_version()"))

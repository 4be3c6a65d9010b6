"""Talks through psql to the database that the PG variables name."""

import json
import subprocess
from pathlib import Path
from typing import IO, Any

SQL_DIRECTORY = Path(__file__).parent / "sql"
PSQL = ["psql", "--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"]


class DemoError(Exception):
    """A failure whose message is meant for the user."""


def _psql(arguments: list[str], **streams: Any) -> str:
    done = subprocess.run(PSQL + arguments, stdout=subprocess.PIPE, encoding="utf-8", **streams)
    if done.returncode != 0:
        raise DemoError("stopped by the database error above")
    return str(done.stdout)


def run(sql: str, **variables: object) -> Any:
    """Runs SQL that reads its variables as :'name', and returns the JSON it printed, if any."""
    settings = [f"--set={name}={value}" for name, value in variables.items()]
    preamble = "SET client_encoding = 'UTF8'; SET client_min_messages = warning; SET jit = off;\n"
    output = _psql(settings, input=preamble + sql)
    return json.loads(output) if output.strip() else None


def run_file(name: str, **variables: object) -> Any:
    return run((SQL_DIRECTORY / name).read_text(encoding="utf-8"), **variables)


def copy_into(table: str, rows: IO[bytes], options: str = "FORMAT text") -> None:
    _psql([f"--command=COPY {table} FROM STDIN ({options}, ENCODING 'UTF8')"], stdin=rows)


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'

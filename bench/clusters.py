"""Further throw-away clusters, for the earlier release and to measure memory in."""

import contextlib
import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from results import BenchError
from session import Session
from settings import PROGRAMS, PROJECT, RELEASE, RELEASE_COMMIT


@contextlib.contextmanager
def cluster(tree: Path = PROJECT) -> Iterator[Session]:
    """A server with the idaq of a source tree, and the settings of the benchmark's own."""
    # The running cluster's psql is a link into the installation that it was copied from.
    pg_config = Path(shutil.which("psql") or "psql").resolve().with_name("pg_config")
    # The server lasts until cat's input is closed.
    with subprocess.Popen([tree / "scripts/with-cluster", "sh", "-c", 'echo "$PGHOST"; exec cat'],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                          env=os.environ | {"PG_CONFIG": str(pg_config)}) as holder:
        assert holder.stdout is not None
        host = holder.stdout.readline().strip()
        if not host:
            raise BenchError(f"no cluster could be started from {tree}")
        with contextlib.closing(Session(host)) as session:
            session.run("CREATE EXTENSION idaq")
            yield session


@contextlib.contextmanager
def release_cluster() -> Iterator[Session | None]:
    """None where the git history is absent, as in a source archive."""
    archive = subprocess.run(["git", "-C", PROJECT, "archive", RELEASE_COMMIT], capture_output=True)
    if archive.returncode != 0:
        print(f"(without {RELEASE}, since git does not have commit {RELEASE_COMMIT}) ", end="")
        yield None
        return
    tree = PROGRAMS / f"idaq-{RELEASE}"
    tree.mkdir(parents=True, exist_ok=True)
    subprocess.run(["tar", "--extract", "--no-same-owner", "--directory", tree],
                   input=archive.stdout, check=True)
    with cluster(tree) as session:
        yield session


def _bytes(path: Path, field: str) -> int:
    found = re.search(rf"^{field}:\s*(\d+) kB", path.read_text(), re.MULTILINE)
    return 1024 * int(found[1]) if found else 0


def private_bytes(session: Session) -> int:
    """The resident memory of a backend that is neither shared nor a file's."""
    return _bytes(Path(f"/proc/{session.pid}/status"), "RssAnon")


def server_bytes(session: Session) -> int:
    """The sum of the proportional set sizes of a server's processes: each page counts once."""
    postmaster = session.value("SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1)")
    total = 0
    for pid in [postmaster, *session.run("SELECT pid FROM pg_stat_activity").lines]:
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # it has just ended
            total += _bytes(Path(f"/proc/{pid}/smaps_rollup"), "Pss")
    return total

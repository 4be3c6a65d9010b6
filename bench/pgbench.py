"""Trips per second under pgbench, once every client has opened its graph and warmed up."""

import subprocess
import tempfile
import time
from pathlib import Path

from clusters import server_bytes
from results import BenchError, Row, row
from session import Session
from workbench import Trip, trip_rows


def _run(session: Session, script: str, clients: int,
         seconds: int) -> tuple[list[list[float]], int]:
    """The times at which each client's queries ended, and the server's memory near the end."""
    ends: list[list[float]] = [[] for _ in range(clients)]
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "script").write_text(script, encoding="utf-8")
        with subprocess.Popen(["pgbench", "--no-vacuum", "--file=script", "--random-seed=1",
                               "--protocol=prepared", "--log", f"--host={session.host}",
                               f"--time={seconds}", f"--client={clients}"], cwd=directory,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
            time.sleep(seconds - 0.5)
            memory = server_bytes(session)
            complaints = run.communicate()[1]
        if run.returncode != 0:
            raise BenchError(f"pgbench failed: {complaints}")
        for log in Path(directory).glob("pgbench_log.*"):
            for line in log.read_text().splitlines():
                client, _, _, _, second, microsecond = line.split()
                ends[int(client)].append(int(second) + int(microsecond) / 1e6)
    return ends, memory


def throughput(session: Session, trips: list[Trip], query: str, clients: int, seconds: int) -> Row:
    """Runs a query that reads t.source and t.target, for trips drawn from the list."""
    session.run(f"CREATE TABLE pgbench_trips AS SELECT * FROM {trip_rows(trips)};"
                "ALTER TABLE pgbench_trips ADD PRIMARY KEY (trip); ANALYZE pgbench_trips")
    script = (f"\\set trip random(1, {len(trips)})\n"
              f"SELECT count(*) FROM pgbench_trips AS t, LATERAL ({query} OFFSET 0) AS r"
              " WHERE trip = :trip;")
    try:
        for attempt in (seconds, 3 * seconds, 9 * seconds):
            ends, memory = _run(session, script, clients, attempt)
            # Count only while all clients are past their first query, and none has stopped.
            start, stop = max(each[0] for each in ends), min(each[-1] for each in ends)
            if stop - start >= seconds / 4:
                # A new process faults the graph's pages in as its trips reach them.
                start = (start + stop) / 2
                count = sum(start < end <= stop for each in ends for end in each)
                return row(work="pgbench", clients=clients, per_second=count / (stop - start),
                           server_bytes=memory)
        raise BenchError(f"pgbench's clients were too slow to start: {query[:200]}")
    finally:
        session.run("DROP TABLE pgbench_trips")

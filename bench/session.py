"""A lasting psql connection to a throw-away cluster, by default the one that PGHOST names."""

import os
import re
import select
import subprocess
import time
from dataclasses import dataclass

from results import BenchError

PSQL = ["psql", "--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=VERBOSITY=verbose"]
END = b"-- end of reply\n"


@dataclass
class Reply:
    lines: list[str]
    ms: float  # psql's own timing of the last statement
    sqlstate: str  # empty if all went well


class Session:
    def __init__(self, host: str | None = None) -> None:
        self.host = host or os.environ["PGHOST"]
        self._command = [*PSQL, f"--host={self.host}"]
        self._psql = subprocess.Popen(self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                      stderr=subprocess.STDOUT, env=os.environ | {"LC_ALL": "C"})
        self._received = b""
        self.pid = int(self.value("\\timing on\nSELECT pg_backend_pid()"))

    def send(self, sql: str) -> None:
        assert self._psql.stdin is not None
        self._psql.stdin.write(f"{sql};\n\\echo ".encode() + END)
        self._psql.stdin.flush()

    def receive(self, timeout_seconds: float | None = None) -> Reply | None:
        """The reply to what was sent, or None if it takes longer than the timeout."""
        assert self._psql.stdout is not None
        start = time.monotonic()
        while not self._received.endswith(END):
            left = timeout_seconds and max(0, start + timeout_seconds - time.monotonic())
            if not select.select([self._psql.stdout], [], [], left)[0]:
                return None
            self._received += os.read(self._psql.stdout.fileno(), 1 << 16) or END
        text, self._received = self._received.removesuffix(END).decode(), b""
        timings = re.findall(r"^Time: ([\d.]+) ms", text, re.MULTILINE)
        failure = re.search(r"(?:ERROR|FATAL):  (\w{5}):", text)
        if not failure and not timings:
            raise BenchError(f"psql stopped: {text}")
        return Reply([line for line in text.splitlines() if not line.startswith("Time: ")],
                     float(timings[-1]) if timings else 0, failure[1] if failure else "")

    def run(self, sql: str, tolerated: tuple[str, ...] = ()) -> Reply:
        self.send(sql)
        reply = self.receive()
        assert reply is not None
        if reply.sqlstate and reply.sqlstate not in tolerated:
            raise BenchError("\n".join([*reply.lines, f"in: {sql[:300]}"]))
        return reply

    def value(self, sql: str) -> str:
        return self.run(sql).lines[-1]

    def copy(self, statement: str, data: bytes = b"") -> bytes:
        """Runs a COPY from STDIN or to STDOUT, in a connection of its own."""
        return subprocess.check_output([*self._command, f"--command={statement}"], input=data)

    def close(self) -> None:
        self._psql.communicate()

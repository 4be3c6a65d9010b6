"""What `make explore` runs in its throw-away cluster: idaq import, then idaq serve.

make passes each option NAME as the environment variable DEMO_NAME.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import town
from idaq_command import HOME

COMMAND = str(HOME / "idaq")


def _option(name: str, default: str) -> str:
    return os.path.expanduser(os.environ.get(f"DEMO_{name}") or default)


def main() -> None:
    with tempfile.TemporaryDirectory() as directory:
        extract = _option("OSM", "") or town.write(Path(directory))[0]
        done = subprocess.run([COMMAND, "import", f"--profile={_option('PROFILE', 'bike')}",
                               "--", extract])
    if done.returncode != 0:
        sys.exit(done.returncode)
    print(f"\nWhile this runs, psql -h {os.environ['PGHOST']} -U {os.environ['PGUSER']} "
          "reaches its database.", flush=True)
    os.execv(COMMAND, [COMMAND, "serve", f"--listen={_option('LISTEN', '127.0.0.1:8080')}"])


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)

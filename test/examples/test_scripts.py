"""The throw-away cluster leaves nothing behind, and only missing packages are installed."""

import os
import signal
import subprocess
from pathlib import Path

from support import PROJECT, TestInDirectory, run

REPORT = 'echo "$PGHOST" $(head -n 1 "$PGHOST/data/postmaster.pid")'


class TestWithCluster(TestInDirectory):
    def assert_gone(self, report):
        socket_directory, pid = report.split()
        self.assertFalse(Path(socket_directory).parent.exists())
        self.assertNotIn("postgres -D", run("ps", "-o", "args=", "-p", pid).stdout)

    def test_a_failure_is_passed_on_and_cleaned_up(self):
        done = run("scripts/with-cluster", "sh", "-c", REPORT + "; exit 7")
        self.assertEqual(done.returncode, 7)
        self.assert_gone(done.stdout)

    def test_signals_are_cleaned_up(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([PROJECT / "scripts/with-cluster", "sh", "-c",
                                   REPORT + "; exec sleep 600"], stdout=subprocess.PIPE, text=True,
                                  preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
                                  start_new_session=True) as process:
                report = process.stdout.readline()
                os.killpg(process.pid, number)
            self.assertEqual(process.returncode, 128 + number)
            self.assert_gone(report)

    def test_the_cluster_is_private_and_takes_settings(self):
        done = run("scripts/with-cluster", "psql", "-XAtc",
                   """SELECT current_setting('listen_addresses'), current_setting('work_mem'),
                             array_agg(name ORDER BY name)
                      FROM pg_available_extensions WHERE name IN ('idaq', 'postgis')""",
                   PGSERVICE="undefined", PGHOST=str(self.directory),
                   IDAQ_SETTINGS="work_mem = 77kB", IDAQ_WITHOUT="postgis")
        self.assertEqual(done.stdout, "|77kB|{idaq}\n", done.stderr)


class TestInstallPackages(TestInDirectory):
    INSTALL = "-o DPkg::Lock::Timeout=600 install --yes --no-install-recommends"

    def install(self, *packages, version="16", update_status=0):
        """Returns the result and the calls to apt-get on a mock machine with only gcc and make."""
        calls = self.write("calls", "")
        for name, body in {
            "apt-get": f'echo "$@" >>{calls}; [ "$1" != update ] || exit {update_status}',
            "apt-cache": f"echo '  Depends: postgresql-{version}'",
            "dpkg-query": 'case "$3" in gcc | make) echo installed ;; *) exit 1 ;; esac',
            "sudo": 'exec "$@"',
        }.items():
            self.write(name, f"#!/bin/sh\n{body}\n").chmod(0o755)
        done = run("scripts/install-packages", *packages, PG_CONFIG=str(self.directory / "absent"),
                   PATH=f"{self.directory}:{os.environ['PATH']}")
        return done, calls.read_text().splitlines()

    def test_a_machine_without_postgresql_gets_the_version_that_apt_offers(self):
        done, calls = self.install("--build", "postgresql-PGVERSION-postgis-3")
        missing = "libc6-dev postgresql-16 postgresql-server-dev-16 postgresql-16-postgis-3"
        self.assertIn(f"missing packages: {missing}", done.stderr)
        self.assertEqual(calls, ["update -qq", f"{self.INSTALL} {missing}"])

    def test_lists_that_cannot_be_updated_do_not_stop_the_install(self):
        done, calls = self.install("osmium-tool", update_status=100)
        self.assertIn("could not update its lists", done.stderr)
        self.assertEqual((done.returncode, calls[-1]), (0, f"{self.INSTALL} osmium-tool"))

    def test_apt_is_left_alone_when_nothing_is_missing(self):
        done, calls = self.install("gcc", "make")
        self.assertEqual((done.returncode, done.stderr, calls), (0, "", []))

    def test_an_old_server_is_refused(self):
        done, _ = self.install("--build", version="13")
        self.assertEqual(done.returncode, 1)
        self.assertIn("needs PostgreSQL 14 or later", done.stderr)

    def test_the_makefile_works_without_pgxs(self):
        done = run("make", "--dry-run", "demo", "PG_CONFIG=absent")
        self.assertRegex(done.stdout, "install-packages --build .*postgis")
        self.assertIn("PGXS was not found", run("make", "PG_CONFIG=absent").stderr)

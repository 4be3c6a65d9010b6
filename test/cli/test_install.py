"""The installed command works outside the checkout. make distcheck tries the Debian package."""

import os
from pathlib import Path
from unittest import mock

import harness
from harness import TWO_WAYS, CommandTest, get
from support import run


class TestInstall(CommandTest):
    def make(self, target):
        done = run("make", "--old-file=all", target, f"datadir={self.directory}/share",
                   f"bindir={self.directory}/bin", f"IDAQ_LINK_DIR={self.directory}/local")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_install_and_uninstall(self):
        self.make("install-command")
        with mock.patch.object(harness, "COMMAND", self.directory / "local/idaq"):
            self.assertIn("3 edges", self.load(TWO_WAYS))
            address = self.serve()
        self.assertEqual([get(address + path)[0] for path in ("", "page/main.js", "api/about")],
                         [200] * 3)
        self.make("uninstall-command")
        left = [Path(name) for _, _, names in os.walk(self.directory) for name in names]
        self.assertEqual(left, [Path("map.osm")])

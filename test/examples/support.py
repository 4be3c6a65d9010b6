"""What the tests of the demo and the scripts share."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.sax.saxutils import quoteattr

PROJECT = Path(__file__).resolve().parents[2]
DATA = PROJECT / os.environ.get("IDAQ_DATA", "../shared/data")


class TestInDirectory(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def write(self, name, content):
        path = self.directory / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path


def run(*command, **environment):
    return subprocess.run(command, cwd=PROJECT, env=os.environ | environment,
                          capture_output=True, encoding="utf-8")


def osm_xml(nodes, ways):
    """nodes maps ids to about (east, north) metres from 9 E on the equator; ways are
    (node ids, "key=value key=value") and are numbered from 1."""
    lines = ['<osm version="0.6">']
    lines += [f'<node id="{node}" lon="{9 + east / 111275:.7f}" lat="{north / 110530:.7f}"/>'
              for node, (east, north) in nodes.items()]
    for way, (members, tags) in enumerate(ways, 1):
        lines += [f'<way id="{way}">', *(f'<nd ref="{node}"/>' for node in members)]
        lines += ["<tag k={} v={}/>".format(*map(quoteattr, tag.split("=", 1)))
                  for tag in tags.split()]
        lines.append("</way>")
    return "\n".join([*lines, "</osm>"])

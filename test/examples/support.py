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


def _tag_lines(tags):
    return ["<tag k={} v={}/>".format(*map(quoteattr, tag.split("=", 1))) for tag in tags.split()]


def osm_xml(nodes, ways, node_tags=None, relations=()):
    """nodes maps ids to about (east, north) metres from 9 E on the equator; ways are
    (node ids, "key=value key=value") and are numbered from 1, as are relations, which are
    ("from:w1 via:n2 to:w3", "key=value")."""
    lines = ['<osm version="0.6">']
    for node, (east, north) in nodes.items():
        lines += [f'<node id="{node}" lon="{9 + east / 111319.5:.7f}" lat="{north / 110574:.7f}">',
                  *_tag_lines((node_tags or {}).get(node, "")), "</node>"]
    for way, (members, tags) in enumerate(ways, 1):
        lines += [f'<way id="{way}">', *(f'<nd ref="{node}"/>' for node in members)]
        lines += [*_tag_lines(tags), "</way>"]
    for relation, (members, tags) in enumerate(relations, 1):
        lines.append(f'<relation id="{relation}">')
        for role, name in (member.split(":") for member in members.split()):
            kind = "way" if name[0] == "w" else "node"
            lines.append(f'<member type="{kind}" ref="{name[1:]}" role="{role}"/>')
        lines += [*_tag_lines(tags), "</relation>"]
    return "\n".join([*lines, "</osm>"])

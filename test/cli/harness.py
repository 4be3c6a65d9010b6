"""What the tests of the command share. They need scripts/with-cluster."""

import contextlib
import json
import os
import re
import subprocess
import urllib.error
import urllib.request

import psycopg

from support import PROJECT, TestInDirectory, osm_xml, run

# The tests drop schemas and databases, so they must never find a server of the user's.
if "IDAQ_SERVER_LOG" not in os.environ:
    raise SystemExit("run these tests with make test-cli or make test-browser")

COMMAND = PROJECT / "cli/idaq"
STREET = "highway=residential"
MARKUP = "<img/src=x/onerror=document.title='hit'>"
# From 1 to 2: a 400 m street, and a named 600 m cycle path round it. Far off lies a scrap.
TWO_WAYS = osm_xml(
    {1: (0, 0), 2: (400, 0), 3: (0, 100), 4: (400, 100), 5: (0, 900), 6: (50, 900)},
    [([1, 2], STREET), ([1, 3, 4, 2], f"highway=cycleway name={MARKUP}"), ([5, 6], STREET)])


def place(east, north):
    """The longitude and latitude of a place in osm_xml."""
    return round(9 + east / 111319.5, 7), round(north / 110574, 7)


def query(sql, *parameters, database=None):
    with psycopg.connect(dbname=database, autocommit=True) as connection:
        cursor = connection.execute(sql, parameters or None)
        return cursor.fetchall() if cursor.description else None


class CommandTest(TestInDirectory):
    def idaq(self, *arguments):
        done = run(COMMAND, *arguments)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def refused(self, *arguments):
        done = run(COMMAND, *arguments)
        self.assertNotEqual(done.returncode, 0)
        self.assertNotIn("Traceback", done.stderr)
        return done.stderr

    def load(self, xml, *options, schema="map"):
        self.addCleanup(query, psycopg.sql.SQL("DROP SCHEMA IF EXISTS {} CASCADE").format(
            psycopg.sql.Identifier(schema)))
        return self.idaq("import", self.write("map.osm", xml), "--schema", schema, "--replace",
                         *options)

    def serve(self, *options):
        """Returns the address of a server that runs until the test ends."""
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        server = stack.enter_context(subprocess.Popen(
            [COMMAND, "serve", "--listen=127.0.0.1:0", *options],
            stdout=subprocess.PIPE, text=True))
        stack.callback(server.terminate)
        return re.search(r"http://\S+", server.stdout.readline())[0]


def get(url, **headers):
    """Returns the status and the body, parsed if it is JSON."""
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        response = direct.open(urllib.request.Request(url, headers=headers))
    except urllib.error.HTTPError as error:
        response = error
    with response:
        is_json = response.headers.get_content_type() == "application/json"
        return response.status, json.load(response) if is_json else response.read()

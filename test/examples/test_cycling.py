"""From OpenStreetMap tags to edges. Needs scripts/with-cluster."""

import os
from unittest import mock

import database
import osm
from support import TestInDirectory, osm_xml

STREET = "highway=residential"
ONEWAY = STREET + " oneway=yes"
# A 100 m way's bike_cost forwards and backwards; None where that direction is closed.
BIKE_COSTS = {
    STREET: (100, 100),
    STREET + ' name=a,b="c"\\%;\'': (100, 100),
    ONEWAY: (100, None),
    STREET + " oneway=-1": (None, 100),
    STREET + " junction=roundabout": (100, None),
    STREET + " junction=roundabout oneway=no": (100, 100),
    STREET + " oneway:bicycle=yes": (100, None),
    STREET + " bicycle:forward=no": (None, 100),
    ONEWAY + " oneway:bicycle=no": (100, 100),
    ONEWAY + " bicycle:backward=yes": (100, 100),
    ONEWAY + " cycleway=opposite": (100, 100),
    ONEWAY + " cycleway=opposite_lane": (100, 50),
    STREET + " oneway=-1 cycleway=opposite_track": (50, 100),
    ONEWAY + " cycleway:left=lane": (50, None),
    ONEWAY + " cycleway:left=lane cycleway:left:oneway=-1": (100, 50),
    ONEWAY + " cycleway:right=track cycleway:right:oneway=no": (50, 50),
    ONEWAY + " cycleway:left=no cycleway:left:oneway=no": (100, None),
    STREET + " cycleway:both=lane": (50, 50),
    STREET + " cycleway=shared_lane": (100, 100),
    "highway=cycleway": (50, 50),
    "highway=cycleway oneway=yes": (50, None),
    "highway=footway": (None, None),
    "highway=footway bicycle=yes": (100, 100),
    "highway=footway bicycle=designated": (50, 50),
    "highway=steps": (None, None),
    "highway=motorway": (None, None),
    "highway=trunk motorroad=yes": (None, None),
    "highway=construction bicycle=yes": (None, None),
    STREET + " bicycle=no": (None, None),
    STREET + " access=private": (None, None),
    STREET + " access=no bicycle=yes": (100, 100),
    "waterway=river": (None, None),
}


class TestCycling(TestInDirectory):
    def edges(self, nodes, ways, columns):
        database.run("DROP DATABASE IF EXISTS cycling; CREATE DATABASE cycling;")
        with mock.patch.dict(os.environ, PGDATABASE="cycling"):
            database.run_file("streets.sql")
            osm.load(self.write("map.osm", osm_xml(nodes, ways)))
            database.run_file("cycling.sql")
            return database.run(f"SELECT json_agg(ARRAY[{columns}]::bigint[] ORDER BY id) "
                                "FROM edges")

    def test_tags_decide_directions_and_lanes(self):
        rows = range(1, len(BIKE_COSTS) + 1)
        nodes = {row + east: (east, 200 * row) for row in rows for east in (0, 100)}
        ways = [([row, row + 100], tags) for row, tags in zip(rows, BIKE_COSTS)]
        found = {source: tuple(costs) for source, *costs in self.edges(nodes, ways, """source,
            CASE WHEN distance >= 0 THEN bike_cost END,
            CASE WHEN reverse_distance >= 0 THEN reverse_bike_cost END""")}
        self.assertEqual({tags: found.get(row, (None, None))
                          for row, tags in zip(rows, BIKE_COSTS)}, BIKE_COSTS)

    def test_ways_are_cut_at_junctions_and_gaps_but_not_at_bridges(self):
        nodes = {1: (0, 0), 2: (50, 0), 3: (100, 0), 4: (200, 0), 5: (100, 80),
                 6: (50, -30), 7: (50, 0), 8: (50, 30), 9: (400, 0), 10: (460, 0)}
        ways = [([1, 2, 3, 4, 99, 9, 10], STREET), ([3, 5], STREET), ([6, 7, 8], STREET)]
        self.assertEqual(self.edges(nodes, ways, "source, target, distance"),
                         [[1, 3, 100], [3, 4, 100], [9, 10, 60], [3, 5, 80], [6, 8, 60]])

    def test_main_roads_and_buildings_count_within_their_distances(self):
        norths = [0, 45, 55, 290, 330]
        nodes = {10 * row + end: (100 * end, north)
                 for row, north in enumerate(norths, 1) for end in (0, 1)}
        nodes |= {91: (40, 300), 92: (60, 300), 93: (60, 310), 94: (40, 310)}
        ways = [([10, 11], "highway=motorway"), *(([n, n + 1], STREET) for n in (20, 30, 40, 50)),
                ([91, 92, 93, 94, 91], "building=yes")]
        self.assertEqual(self.edges(nodes, ways, "source, highway_cost, building_cost"),
                         [[20, 100, 50], [30, 50, 50], [40, 50, 100], [50, 50, 50]])

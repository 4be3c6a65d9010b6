"""Routes stay visible where they overlap."""

import unittest

import bundles
import route_map


class TestBundles(unittest.TestCase):
    def test_routes_run_side_by_side_only_where_they_share_a_street(self):
        lines = [[0j, 200 + 0j, 200 + side, 400 + side, 400 + 0j] for side in (100j, -100j)]
        lines.append([0j, 200 + 0j, 400 + 0j])
        lanes = bundles.side_by_side(lines, 4)

        def heights_at(x):
            return [round(min((sample.point for sample in lane),
                              key=lambda point: abs(point.real - x)).imag, 3) for lane in lanes]
        self.assertEqual(heights_at(100), [4, -4, 0])
        self.assertEqual(heights_at(300), [100, -100, 0])

    def test_only_corners_are_kept(self):
        self.assertEqual(bundles.without_straights([0, 1, 2, 2 + 1j, 2 + 2j]), [0, 2, 2 + 2j])

    def test_each_of_25_routes_has_its_own_colour(self):
        self.assertEqual(len(set(route_map.COLOURS)), 25)

"""Tests the SVG pictures that `draw` makes."""

import json
import math
import re
import shlex
import unittest
from xml.etree import ElementTree

from program import HALL, ROOT, ProgramTest

SVG = "{http://www.w3.org/2000/svg}"

ROUND_A_WALL = """\
walls: [[[5, -3], [5, 2]]]
people: [{name: ann, at: [0, 0], goal: [10, 0]}]
"""


def layer(picture, name):
    return picture.find(f"{SVG}g[@id='{name}']")


def points_of(line):
    return [[float(number) for number in point.split(",")] for point in line.get("points").split()]


class Draw(ProgramTest):
    def draw(self, *words):
        return ElementTree.fromstring(self.call("draw", *words).stdout)

    def test_a_route_goes_round_the_nearer_end_at_the_scale_of_the_bar(self):
        picture = self.draw(self.write("wall.yaml", ROUND_A_WALL))
        bar, label = layer(picture, "scale")
        pixels_in_metre = float(re.search(r"h([\d.]+)", bar.get("d"))[1]) / float(label.text.removesuffix(" m"))
        bottom, top = points_of(layer(picture, "walls")[0])
        self.assertAlmostEqual((bottom[1] - top[1]) / pixels_in_metre, 5, delta=0.02)
        route = points_of(layer(picture, "routes")[0])
        self.assertLess(min(y for _, y in route), top[1])
        length = sum(map(math.dist, route, route[1:])) / pixels_in_metre
        self.assertTrue(0 < length - 2 * math.hypot(5, 2) < 0.6, length)

    def test_a_route_leads_into_a_circular_zone(self):
        scene = "zones: {well: {circle: [10, 0, 1]}}\n" + ROUND_A_WALL.replace("[10, 0]", "well")
        picture = self.draw(self.write("well.yaml", scene))
        route = points_of(layer(picture, "routes")[0])
        self.assertAlmostEqual(route[-1][1], route[0][1], delta=0.1)
        self.assertGreater(route[-1][0], points_of(layer(picture, "walls")[0])[0][0])

    def test_a_scene_a_map_and_a_recording(self):
        counts = self.answer("draw", "hall.yaml", "-o", "hall.svg")
        self.assertEqual([counts[key] for key in ("walls", "zones", "people", "routes")], [2, 2, 6, 6])
        self.assertEqual(len(layer(ElementTree.parse(self.folder / "hall.svg"), "people")), 6)
        self.write("map.xml", '<Trial><Lines><Line x1="0" y1="0" x2="9" y2="0"/></Lines></Trial>')
        self.assertEqual(len(layer(self.draw("map.xml"), "walls")), 1)
        self.write("tracks.csv", "time,id,x,y\n0,a,0,1\n0,b,0,2\n1,a,1,1\n1,b,1,2\n2,a,2,1\n")
        picture = self.draw("tracks.csv", "--map", "map.xml")
        self.assertEqual([len(layer(picture, name)) for name in ("walls", "tracks", "people")], [1, 2, 1])
        self.assertEqual(len(layer(self.draw(self.write("empty.yaml", "{}")), "people")), 0)

    def test_a_scene_that_cannot_be_simulated_is_drawn_with_a_warning(self):
        cage = "[[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]"
        self.write("shut.yaml", ROUND_A_WALL.replace("[[5, -3], [5, 2]]", cage))
        counts = self.answer("draw", "shut.yaml", "-o", "shut.svg")
        self.assertEqual((counts["people"], counts["routes"]), (1, 0))
        self.assertIn("cannot be simulated", counts["warnings"][0])

    def test_names_stay_text(self):
        name = "</text><script>\"'&\u2028]]>"
        picture = self.draw(self.write("a&b\x01.yaml", HALL.replace("ann", json.dumps(name + "\uffff"))))
        self.assertIn(name + "\ufffd", [text.text for text in layer(picture, "labels")])
        self.assertEqual(picture.find(f"{SVG}title").text, "a&b .yaml")

    def test_refusals(self):
        for name in ("hall.png", "hall.bltl", "other.YAML", "run.sqlite"):
            self.assert_refused(["draw", "hall.yaml", "-o", name], "writes SVG")
        self.assert_refused(["draw", "hall.yaml", "-o", "hall.yaml"], "one of the inputs")
        self.assert_refused(["draw", "hall.yaml", "--json"], "-o FILE")

    def test_the_readmes_picture_is_what_its_command_draws(self):
        command = re.search(r"crowdcheck draw (\S+)(.*) -o (docs/pictures/\S+\.svg)", (ROOT / "README.md").read_text())
        fresh = self.draw(ROOT / command[1], *shlex.split(command[2]))
        stored = ElementTree.parse(ROOT / command[3])
        # Where a crowd stands may depend on the instruction set.
        for name in ("walls", "obstacles", "zones", "scale"):
            self.assertEqual(ElementTree.tostring(layer(fresh, name)), ElementTree.tostring(layer(stored, name)))
        self.assertEqual(len(layer(fresh, "people")), len(layer(stored, "people")))


if __name__ == "__main__":
    unittest.main()

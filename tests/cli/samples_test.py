"""Tests that every public sample file opens, with the counts that its source gives."""

import unittest

from program import DATA, ProgramTest

AT_25 = ("--fps", 25)

# Each file has its number of rows, its number of people, its interval in seconds, and the options that it needs.
RECORDINGS = {
    "eth-ucy/biwi_eth.txt": (5492, 360, 0.4, AT_25),
    "eth-ucy/biwi_hotel.txt": (6543, 389, 0.4, AT_25),
    "eth-ucy/crowds_zara01.txt": (5153, 148, 0.4, AT_25),
    "eth-ucy/crowds_zara02.txt": (9722, 204, 0.4, AT_25),
    "eth-ucy/crowds_zara03.txt": (5005, 137, 0.4, AT_25),
    "eth-ucy/students001.txt": (21813, 415, 0.4, AT_25),
    "eth-ucy/students003.txt": (17953, 434, 0.4, AT_25),
    "eth-ucy/uni_examples.txt": (2747, 118, 0.4, AT_25),
    "biwi/eth/obsmat.txt": (8908, 360, 0.4, ()),
    "biwi/hotel/obsmat.txt": (6544, 390, 0.4, ()),
    "ucy/students03/obsmat.txt": (21846, 428, 0.4, ()),
    "ucy/zara01/obsmat.txt": (5024, 148, 0.4, ()),
    "sdd/trajnet_deathCircle_0.txt": (648 * 20, 648, 0.4, ("--fps", 30)),
    "thor/exp-1-run-2.csv": (2180, 87, 0.4, ()),
    "thor/exp-3-run-2.csv": (2721, 126, 0.4, ()),
    "juelich/uo-050-180-180.txt": (9712, 61, 1 / 16, ("--fps", 16)),
    "petrack/040_c_56_h-.txt": (63110, 75, 0.04, ()),
    "jupedsim/trajectories.sqlite": (8083, 30, 0.04, ()),
    "trajnetpp/biwi_hotel.ndjson": (4621, 263, 0.4, ()),
}


@unittest.skipUnless(DATA.is_dir(), "the recordings are absent")
class Samples(ProgramTest):
    def test_recordings(self):
        for name, (rows, people, interval, options) in RECORDINGS.items():
            with self.subTest(name=name):
                info = self.answer("info", DATA / name, *options)
                self.assertEqual((info["rows"], info["people"], info["interval"]), (rows, people, interval))
                self.assertNotIn("seems to be the id", str(info["warnings"]))
                # That file's steps really last 0.667 s.
                self.assertEqual("not a walking speed" in str(info["warnings"]), name == "eth-ucy/biwi_eth.txt")

    def test_stanford_drone(self):
        path = DATA / "sdd/deathCircle/video2/annotations.txt"
        info = self.answer("info", path, "--scale", 0.03948382)
        self.assertEqual((info["states"], info["tags"]), (431, {"Pedestrian": 17, "Biker": 14, "Cart": 4}))
        self.assertEqual(info["rows"], sum(line.split()[6] == "0" for line in path.read_text().splitlines()))

    def test_maps_lie_within_their_pictures(self):
        for name, (left, bottom, right, top) in {"atc/atc_map.yaml": (-60, -40, 80, 20),
                                                 "ros-map/map.yaml": (-10, -10, 9.2, 9.2),
                                                 "jupedsim/trajectories.sqlite": (-10, 0, 10, 10)}.items():
            x1, y1, x2, y2 = self.answer("info", DATA / name)["map"]["extent"]
            self.assertTrue(left <= x1 < x2 <= right and bottom <= y1 < y2 <= top, name)

    def test_xml_maps_keep_every_element(self):
        for path in (DATA / "biwi/eth/map.xml", DATA / "biwi/hotel/map.xml"):
            floor, text = self.answer("info", path)["map"], path.read_text(encoding="utf-8-sig")
            self.assertEqual((floor["wall_segments"], floor["obstacles"]),
                             (text.count("<Line "), text.count("<Circle ")))


if __name__ == "__main__":
    unittest.main()

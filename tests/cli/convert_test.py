"""Tests what `convert` and `simulate` write, by reading it back with the program and with Python's own readers."""

import csv
import io
import json
import sqlite3
import unittest
from contextlib import closing
from itertools import pairwise

from formats_test import ROOM, ROWS, FormatTest, lines

NAMES = ["=1+1", "+7", "-a", "@x", "'=b", "it's", "a;=b", "-3"]


class Convert(FormatTest):
    def query(self, name, sql):
        with closing(sqlite3.connect(self.folder / name)) as base:
            return base.execute(sql).fetchall()

    def test_round_trips_keep_rows_and_geometry(self):
        self.database("0.sqlite", 3)
        for source, target in pairwise(["0.sqlite", "1.sqlite", "2.txt", "3.csv", "4.sqlite"]):
            self.assertEqual(self.call("convert", source, "-o", target).stderr, "")
            self.assert_holds_rows(target)
        self.assertEqual(self.answer("info", "1.sqlite")["map"], self.answer("info", "0.sqlite")["map"])
        self.assertEqual(self.query("4.sqlite", "SELECT frame, id, pos_x, pos_y FROM trajectory_data"), sorted(ROWS))
        self.assertEqual(self.query("4.sqlite", "SELECT DISTINCT ori_x, ori_y FROM trajectory_data"), [(1, 0)])
        frames = self.query("4.sqlite", "SELECT frame FROM frame_data JOIN geometry ON hash = geometry_hash")
        self.assertEqual(frames, [(frame,) for frame in range(60)])
        metadata = dict(self.query("4.sqlite", "SELECT * FROM metadata"))
        self.assertEqual((metadata["version"], float(metadata["fps"])), ("2", 25))
        self.assertEqual((self.folder / "2.txt").read_text().splitlines()[:3],
                         ["# framerate: 25 fps", "# id frame x/m y/m z/m", "1\t10\t0.5\t1\t0"])

    def test_names_become_numbers_that_are_free(self):
        self.write("t.csv", "time,id,x,y\n" + "".join(f"{t},{p},{t},{y}\n" for t in (0, 1)
                                                      for y, p in enumerate(["ann", 1, "in cm", "007"])))
        report = self.answer("convert", "t.csv", "-o", "t.sqlite")
        self.assertEqual(report["ids"], {"ann": 2, "in cm": 3, "007": 4})
        self.assertIn("'ann' is 2", report["warnings"][0])
        self.assertEqual(dict(self.query("t.sqlite", "SELECT name, id FROM names")), report["ids"])
        self.call("convert", "t.csv", "-o", "t.txt")
        self.assertEqual([(row["id"], row["y"]) for row in self.table("t.txt")[:4]],
                         [("2", "0"), ("1", "1"), ("3", "2"), ("4", "3")])

    def test_uneven_times_are_interpolated(self):
        self.write("t.csv", "time,id,x,y\n" + "".join(f"{1e9 + t},1,{t},0\n" for t in (0, 0.1, 0.23, 0.33, 0.43, 0.52)))
        self.assertRegex(self.call("convert", "t.csv", "-o", "t.txt").stderr,
                         "(?s)every 0.1 s.*frame 0 is the time 1000000000 s")
        table = self.table("t.txt")
        self.assertEqual([row["time"] for row in table], ["0", "0.1", "0.2", "0.3", "0.4", "0.5"])
        for row in table:
            self.assertAlmostEqual(float(row["x"]), float(row["time"]), 5)

    def test_refusals_leave_files_as_they_were(self):
        self.write("t.csv", "frame,id,x,y\n" + lines("{f},{p},{x},{y}"))
        self.write("solid.xml", "<Trial><Circle x='0' y='0' radius='50'/></Trial>")
        self.write("old.sqlite", "kept")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for words, cause in ((["-o", "t.csv"], "one of the inputs"), (["-o", "t.dat"], "--format"),
                             (["--format", "xls"], "--format"), (["--json"], "-o FILE"),
                             (["-o", "u.csv", "--map", "solid.xml"], "--map"),
                             (["-o", "old.sqlite", "--map", "solid.xml"], "inside an obstacle")):
            self.assert_refused(["convert", "t.csv", "--fps", 25, *words], cause)
        self.assert_refused(["convert", "solid.xml"], "is a map")
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_a_scene_is_no_recording(self):
        for command in ("convert", "info", "groups"):
            self.assert_refused([command, "hall.yaml"], "is a scene")

    def test_groups_are_not_lost_without_a_word(self):
        self.write("t.csv", "time,id,x,y,group\n" + "".join(f"{t},{p},{t},{p},3\n" for t in (0, 1) for p in (1, 2)))
        self.assertIn("no place for the groups", self.call("convert", "t.csv", "-o", "t.txt").stderr)
        self.assertEqual(self.call("convert", "t.csv", "-o", "u.csv").stderr, "")

    def test_simulate_writes_one_run_in_every_format(self):
        simulate = ["simulate", "hall.yaml", "--duration", 2]
        run = self.call(*simulate).stdout
        self.call(*simulate, "-o", "run.txt")
        self.assertEqual((self.folder / "run.txt").read_text(), run)
        self.assertEqual(self.call("convert", "run.txt").stdout, run)
        self.assertIn("'ann' is ", self.call(*simulate, "-o", "run.sqlite").stderr)
        self.call(*simulate, "-o", "run.dat", "--format", "petrack")
        for name in ("run.sqlite", "run.dat"):
            for row, expected in zip(self.table(name), csv.DictReader(io.StringIO(run)), strict=True):
                for key in ("time", "x", "y"):
                    self.assertAlmostEqual(float(row[key]), float(expected[key]), 5)

    def test_a_run_keeps_its_empty_states(self):
        self.write("s.yaml", "people: [{at: [0, 0], goal: [1, 0], on_arrival: leave}]\n")
        self.call("simulate", "s.yaml", "--duration", 9, "-o", "run.csv")
        self.assertIn("states=", (self.folder / "run.csv").read_text())
        self.assertEqual(self.call("convert", "run.csv").stdout, (self.folder / "run.csv").read_text())

    def test_the_geometry_of_a_run_is_the_room_that_it_is_in(self):
        self.call("simulate", "walker.yaml", "--set", "people.0.at=[1, 1]", "--map", self.write("room.wkt", ROOM),
                  "--duration", 1, "-o", "run.sqlite")
        floor = self.answer("info", "run.sqlite")["map"]
        self.assertEqual((floor["walls"], floor["obstacles"]), (1, 1))
        self.assertAlmostEqual(floor["walkable_area"], 9.998 * 3.998 - 1, 3)

    def test_names_stay_text_in_a_spreadsheet_and_read_back(self):
        people = [{"name": name, "at": [0, 2 * k], "direction": [1, 0]} for k, name in enumerate(NAMES)]
        people[0] |= {"group": "=g", "tags": ["@t", "u"]}
        people[1] |= {"group": "=g"}
        self.write("s.json", json.dumps({"people": people}))
        self.call("simulate", "s.json", "--duration", 0.2, "-o", "run.csv")
        run = (self.folder / "run.csv").read_text()
        rows = list(csv.DictReader(io.StringIO(run)))[:len(NAMES)]
        cells = ["'=1+1", "'+7", "'-a", "'@x", "''=b", "it's", "a;=b", "-3"]
        self.assertEqual([row["id"] for row in rows], cells)
        self.assertEqual((rows[0]["group"], rows[0]["tags"]), ("'=g", "'@t u"))
        self.assertIn(',"a;=b",', run)
        self.assertEqual(self.call("convert", "run.csv").stdout, run)
        self.assertEqual(list(self.answer("convert", "run.csv", "-o", "run.txt")["ids"]), NAMES[:-1])
        forecast = self.call("predict", "s.json", "--horizon", 0.4, "--every", 0.4, "--samples", 1).stdout
        self.assertEqual([row["id"] for row in csv.DictReader(io.StringIO(forecast))], cells)


if __name__ == "__main__":
    unittest.main()

"""Tests the readers of track files and maps on small files with known contents, both valid and broken."""

import csv
import io
import json
import sqlite3
import unittest
from contextlib import closing

from program import ProgramTest

# Each row is (frame, id, x, y). Two people walk 2 m apart at 1.25 m/s, and there are 25 frames a second.
ROWS = [(frame, person, frame / 20, 2 * person - 1) for person in (1, 2) for frame in range(10, 60)]
ROOM = "POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0), (5 1.5, 6 1.5, 6 2.5, 5 2.5, 5 1.5))"


def lines(template, rows=ROWS, per_metre=1):
    return "".join(template.format(f=f, p=p, x=round(x * per_metre, 9), y=y * per_metre) + "\n" for f, p, x, y in rows)


def drone_rows(lost=0, rows=ROWS):
    return "".join(f'{p} {round(x * 20) - 3} {y * 20 - 5} {round(x * 20) + 3} {y * 20 + 5} {f} {lost} 0 1 '
                   f'"{"Biker" if p == 1 else "Golf cart"}"\n' for f, p, x, y in rows)


def trajnet(rows=ROWS):
    scene = {"scene": {"id": 0, "p": 1, "s": 10, "e": 59, "fps": 25, "tag": [3, [2]]}}
    objects = [scene, *({"track": {"f": f, "p": p, "x": x, "y": y}} for f, p, x, y in rows)]
    return "".join(json.dumps(one) + "\n" for one in objects)


class FormatTest(ProgramTest):
    def database(self, name="t.sqlite", version=2, then=""):
        with closing(sqlite3.connect(self.folder / name)) as base:
            base.executescript(f"""
                CREATE TABLE trajectory_data (frame INTEGER, id INTEGER, pos_x REAL, pos_y REAL
                                              {", ori_x REAL, ori_y REAL" if version != 3 else ""});
                CREATE TABLE metadata (key TEXT PRIMARY KEY, value TEXT);
                INSERT INTO metadata VALUES ('version', '{version}'), ('fps', '25.0');
                CREATE TABLE geometry ({"hash INTEGER, " if version != 1 else ""} wkt TEXT);
                INSERT INTO geometry (wkt) VALUES ('{ROOM}');""")
            base.executemany("INSERT INTO trajectory_data (frame, id, pos_x, pos_y) VALUES (?, ?, ?, ?)", ROWS)
            base.executescript(then)
        return name

    def table(self, *words):
        return list(csv.DictReader(io.StringIO(self.call("convert", *words).stdout)))

    def assert_holds_rows(self, *words):
        table = self.table(*words)
        self.assertEqual(len(table), len(ROWS))
        for row, (frame, person, x, y) in zip(table, sorted(ROWS)):
            self.assertEqual(row["id"], str(person))
            for name, value in (("time", frame / 25), ("x", x), ("y", y)):
                self.assertAlmostEqual(float(row[name]), value, 9)


class TextFormats(FormatTest):
    def test_petrack(self):
        head = "# framerate: 25 fps\n# id frame x/cm y/cm z/cm\n"
        self.write("t", head + lines("{p} {f} {x} {y} 170", per_metre=100))
        self.assert_holds_rows("t")
        info = self.answer("info", "t")
        self.assertEqual([info[key] for key in ("file_format", "people", "rows", "duration", "interval", "warnings")],
                         ["petrack", 2, 100, 1.96, 0.04, []])
        self.assertAlmostEqual(info["median_speed"], 1.25)

    def test_petrack_from_a_spreadsheet(self):
        rows = lines("{p};{f};{x};{y};1.7").replace(".", ",")
        self.assert_holds_rows(self.write("t", "# framerate: 25 fps;;;;\n# id frame x/m y/m z/m\n" + rows))

    def test_slips_in_names_are_pointed_out(self):
        self.write("t", "frame,x,y,sensor\n" + lines("{f},{x},{y},front").replace("front", "Front", 1))
        self.assertIn("sensor 'Front' has only one row", self.call("track", "t", "--fps", 25).stderr)
        self.write("t", "time,id,x,y\n0,ann,0,0\n1,Ann,1,0\n")
        self.assertIn("'ann' and 'Ann' differ only in case", self.call("info", "t").stderr)

    def test_juelich_asks_for_what_it_cannot_tell(self):
        self.write("t", lines("{p} {f} {x} {y} 170", per_metre=100))
        self.assert_refused(["info", "t"], "--fps")
        self.assert_holds_rows("t", "--fps", 25)
        self.write("t", lines("{p} {f} {x} {y} 0", per_metre=100))
        self.assert_refused(["info", "t", "--fps", 25], "--unit")
        self.assert_holds_rows("t", "--fps", 25, "--unit", "cm")

    def test_five_columns_with_the_frame_first_are_not_juelich(self):
        for rows in (ROWS, sorted(ROWS)):
            self.assert_refused(["info", self.write("t", lines("{f} {p} {x} {y} 1.7", rows)), "--fps", 25], "--columns")
            self.assert_holds_rows(self.write("t", lines("{p} {f} {x} {y} 1.7", rows)), "--fps", 25)

    def test_four_columns_with_the_id_first_are_pointed_out(self):
        self.assertIn("--columns id,frame,x,y", self.call("convert", self.write("t", lines("{p} {f} {x} {y}")),
                                                          "--fps", 25).stderr)

    def test_jpscore(self):
        head = "#framerate: 25.00\n#X,Y,Z: the agents coordinates (in metres)\n\n#ID\tFR\tX\tY\tZ\tA\tB\n"
        self.assert_holds_rows(self.write("t", head + lines("{p}\t{f}\t{x}\t{y}\t0\t0.2\t0.2")))

    def test_trajnet(self):
        forecast = '{"track": {"f": 10, "p": 1, "x": 9, "y": 9, "prediction_number": 0, "scene_id": 0}}\n'
        self.assert_holds_rows(self.write("t.json", trajnet() + forecast))
        # TrajNet's rate counts samples, however many frame numbers lie between them.
        self.assert_holds_rows(self.write("t", trajnet([(10 * f, *rest) for f, *rest in ROWS])))
        self.assert_refused(["info", self.write("t", trajnet().split("\n", 1)[1])], "--interval")

    def test_broken_trajnet(self):
        for line, cause in {
            '{"track": {"f": 60, "p": 1, "x": 3.': "not valid JSON",
            '{"track": {"f": 60, "p": 1, "x": NaN, "y": 0}}': "not valid JSON",
            '{"track": {"f": 60, "p": 1, "x": null, "y": 0}}': "'x' must be a number",
            '{"track": {"f": 60, "p": 1, "x": 1e300, "y": 0}}': "x must be between",
            '{"track": {"f": 60.5, "p": 1, "x": 1, "y": 0}}': "must be whole",
            '{"track": {"f": 1e10, "p": 1, "x": 1, "y": 0}}': "the time jumps",
            '{"track": {"f": 10, "p": 1, "x": 7, "y": 0}}': "on line 2",
            '{"track": 3}': "'p' must be",
            '{"scene": {"fps": 10}}': "25 in an earlier scene",
            "[" * 100000 + "]" * 100000: "a 'track' or a 'scene'",
        }.items():
            with self.subTest(line=line[:60]):
                self.assert_refused(["info", self.write("t", trajnet() + line)], "t:102:", cause)

    def test_stanford_drone(self):
        self.write("t", drone_rows(1, [(5, 1, 9, 9), (6, 3, 9, 9)]) + drone_rows())
        self.assert_refused(["info", "t"], "--scale")
        self.assert_holds_rows("t", "--scale", 0.05, "--fps", 25)
        info = self.answer("info", "t", "--scale", 0.05)
        self.assertEqual((info["people"], info["rows"], info["tags"]), (2, 100, {"Biker": 1, "Golf cart": 1}))
        self.assertAlmostEqual(info["interval"], 1 / 30)
        self.assertIn("--scale", self.answer("info", "t", "--scale", 0.5, "--fps", 25)["warnings"][0])

    def test_broken_stanford_drone(self):
        for line in ("1 2 3 4 5 70 0", '1 2 3 4 5 70 0 0 0 "Bik', '1 nan 3 4 5 70 0 0 0 "Biker"',
                     '1 1e300 3 4 5 70 0 0 0 "Biker"', '1 2 3 4 5 70 2 0 0 "Biker"',
                     '1 1,002 3 1,004 5 70 0 0 0 "Biker"'):
            self.assert_refused(["info", self.write("t", drone_rows() + line), "--scale", 0.05], "t:101:")
        self.assert_refused(["info", self.write("t", drone_rows(1)), "--scale", 0.05], "no rows with a position")
        for options in (["--scale", 0], ["--scale", 1, "--unit", "cm"]):
            self.assert_refused(["info", self.write("t", drone_rows()), *options], "--scale")

    def test_atc_has_nobody_vanish_between_uneven_samples(self):
        times = [0, 0.04, 0.08, 0.12, 0.21, 0.25, 0.29]
        text = "".join(f"{1351038050 + t:.3f},9190600,{39000 + round(1200 * t)},-18971,1656.99,1200,0.0,2.7\n"
                       for t in times)
        info = self.answer("info", self.write("t", text))
        self.assertEqual([info[key] for key in ("file_format", "people", "states", "duration")], ["atc", 1, 7, 0.29])
        self.assertEqual(info["extent"], [39, -18.971, 39.348, -18.971])
        self.assertAlmostEqual(info["median_speed"], 1.2, 3)
        self.assert_refused(["info", self.write("t", text + "1351038051.1,9190600,39")], "t:8:", "no y")


class Databases(FormatTest):
    def test_versions(self):
        for version in (1, 2, 3):
            self.assert_holds_rows(self.database(f"v{version}", version))
            self.assertEqual(self.answer("info", f"v{version}")["map"]["walkable_area"], 39)
        self.assert_holds_rows(self.database("logged", then="PRAGMA journal_mode = WAL"))

    def test_broken(self):
        endless = ("WITH RECURSIVE n(frame) AS (SELECT 1 UNION ALL SELECT frame + 1 FROM n) "
                   "SELECT *, 1 id, 1 pos_x, 1 pos_y FROM n")
        for number, (change, cause) in enumerate({
            "UPDATE metadata SET value = 4 WHERE key = 'version'": "reads versions 1 to 3",
            "UPDATE metadata SET value = 'nan' WHERE key = 'fps'": "'fps' in table metadata",
            "DELETE FROM metadata WHERE key = 'fps'": "--fps",
            "DROP TABLE metadata": "not one of JuPedSim's",
            "DELETE FROM trajectory_data": "no rows",
            "UPDATE trajectory_data SET pos_x = NULL WHERE rowid = 7": "row 7 of table trajectory_data: pos_x",
            "UPDATE trajectory_data SET pos_y = 9e999 WHERE rowid = 8": "row 8 of table trajectory_data: pos_y",
            "UPDATE trajectory_data SET frame = 10000000000 WHERE rowid = 9": "the time jumps",
            f"DROP TABLE trajectory_data; CREATE VIEW trajectory_data AS {endless}": "not one of JuPedSim's",
        }.items()):
            with self.subTest(change=change):
                self.assert_refused(["info", self.database(f"b{number}", then=change)], f"b{number}:", cause)

    def test_cut_short(self):
        whole = (self.folder / self.database()).read_bytes()
        for size in (16, 100, 512, 4096, len(whole) - 4096, len(whole) - 512, len(whole) - 1):
            with self.subTest(size=size):
                (self.folder / "cut").write_bytes(whole[:size])
                self.assert_refused(["info", "cut"], "cut: the SQLite database is damaged or cut short")

    def test_is_taken_wherever_tracks_or_a_map_are(self):
        name = self.database("t.yaml")
        with open(self.folder / name, "rb") as piped:
            self.assertIn("jupedsim", self.call("info", "-", stdin=piped).stdout)
        self.call("monitor", name, "--map", name, "-p", "forall p in everyone: wall_gap(p) > 0.25 & wall_gap(p) < 0.35")
        self.call("groups", name)
        self.assertEqual(len(self.call("track", name).stdout.splitlines()), 101)
        self.write("s.yaml", "map: t.yaml\nobserved: {tracks: t.yaml}\n")
        self.assertEqual(self.call("simulate", "s.yaml", "--duration", 1).stdout,
                         self.call("simulate", name, "--map", name, "--duration", 1).stdout)

    def test_a_checkpoint_notices_a_change(self):
        check = ["check", self.database(), "-p", "P=? [ G<=0.2 forall p in everyone: speed(p) < 9 ]",
                 "--runs", 16, "--checkpoint", "c"]
        self.call(*check)
        self.call(*check)
        with closing(sqlite3.connect(self.folder / "t.sqlite")) as base:
            base.executescript("UPDATE trajectory_data SET pos_x = 0.51 WHERE rowid = 1")
        self.assert_refused(check, "the scene differs")


class Scenes(FormatTest):
    def test_every_format_starts_the_same_run(self):
        self.write("drone", drone_rows())
        self.write("s.yaml", "observed: {tracks: drone, scale: 0.05, fps: 25}\n")
        runs = []
        for scene in ("s.yaml", self.write("t.json", trajnet()), self.database()):
            run = csv.DictReader(io.StringIO(self.call("simulate", scene, "--duration", 1).stdout))
            runs.append([(row["id"], row["x"], row["y"]) for row in run])
        self.assertEqual(len(runs[0]), 42)
        self.assertEqual(runs, [runs[0]] * 3)


class Info(FormatTest):
    def test_speeds_that_are_not_walking_name_an_option(self):
        self.write("t", lines("{f} {p} {x} {y}"))
        self.assertEqual(self.answer("info", "t", "--fps", 25)["warnings"], [])
        for options, suspect in ((["--fps", 50], "--fps"), (["--interval", 1], "--interval"),
                                 (["--fps", 25, "--unit", "cm"], "--unit")):
            [warning] = self.answer("info", "t", *options)["warnings"]
            self.assertRegex(warning, f"not a walking speed.*{suspect}")
        self.write("t", lines("{f} {p} {x} {y}", per_metre=100))
        self.assertIn("--unit (cm", self.call("info", "t", "--fps", 25).stderr)

    def test_signals_and_detections(self):
        info = self.answer("info", self.write("t", "time,queue\n1,4\n1.5,6\n"))
        self.assertEqual([info[key] for key in ("kind", "signals", "rows", "duration", "people")],
                         ["signals", ["queue"], 2, 0.5, None])
        info = self.answer("info", self.write("t", "frame,x,y\n" + lines("{f},{x},{y}")), "--fps", 25)
        self.assertEqual([info[key] for key in ("kind", "people", "rows")], ["detections", 2, 100])


if __name__ == "__main__":
    unittest.main()

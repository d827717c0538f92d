"""Tests detections and inferred groups in every command that takes them."""

import csv
import io
import math
import unittest

from program import ProgramTest


def walkers(parting=math.inf, samples=40):
    """Yields (time, id, x, y). People 1 and 2 walk side by side until they part, and 3 walks the other way."""
    for k in range(samples):
        time = round(0.4 * k, 1)
        yield time, 1, round(1.2 * time, 3), 0
        yield time, 2, round(1.2 * time, 3), round(0.65 + max(0, time - parting), 3)
        yield time, 3, round(20 - 1.4 * time, 3), -3


def table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def without_ids(rows):
    return table("time,x,y", [(time, x, y) for time, _, x, y in rows])


class InferenceTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("tracks.csv", table("time,id,x,y", walkers()))
        self.write("parting.csv", table("time,id,x,y", walkers(parting=6)))
        self.write("dots.csv", without_ids(walkers()))

    def rows(self, *words):
        return list(csv.DictReader(io.StringIO(self.call(*words).stdout)))

    def groups_at_start(self, *words):
        return [row["group"] for row in self.rows("simulate", *words, "--duration", 0)]


class Track(InferenceTest):
    def test_gives_each_detection_its_person_in_any_order(self):
        self.write("reversed.csv", without_ids(sorted(walkers(), key=lambda row: -row[0])))
        rows = self.rows("track", "reversed.csv")
        self.assertEqual([(float(r["time"]), int(r["id"]), float(r["x"]), float(r["y"])) for r in rows], [*walkers()])
        self.assertAlmostEqual(float(rows[-1]["vx"]), -1.4, places=2)

    def test_json_and_a_file(self):
        document = self.answer("track", "dots.csv", "-o", "out.csv")
        self.assertEqual([(track["id"], len(track["x"])) for track in document["tracks"]], [(i, 40) for i in "123"])
        self.assertEqual((self.folder / "out.csv").read_text(), self.call("track", "dots.csv").stdout)

    def test_sensors_with_their_own_clocks_make_one_set_of_tracks(self):
        for lag in (0, 0.02, 0.2, 0.3):
            seen = [(t, x, y, "west") for t, _, x, y in walkers() if x < 12]
            seen += [(t + lag, x + lag * (-1.4 if i == 3 else 1.2) + 0.08, y, "east")
                     for t, i, x, y in walkers() if x > 8]
            tracks = self.answer("track", self.write("two.csv", table("time,x,y,sensor", seen)))["tracks"]
            self.assertEqual([len(track["time"]) in (39, 40, 41) for track in tracks], [True] * 3, lag)
            self.call("monitor", "two.csv", "--at", 1, "-p", "G<=13 size(everyone) = 3")

    def test_velocities_take_the_unit_of_their_heading(self):
        self.write("v.csv", "time,x [cm],y [cm],vx,vy [mm/s]\n0,100,0,120,500\n0,900,0,,\n")
        self.assertEqual([(r["vx"], r["vy"]) for r in self.rows("track", "v.csv")],
                         [("1.2000", "0.5000"), ("0.0000", "0.0000")])

    def test_bad_input(self):
        self.assert_refused(["track", self.write("bad.csv", "time,x,y\n0,1,1\n1,far,1\n")], "bad.csv:3:3")
        self.assert_refused(["track", self.write("bad.csv", "time,x,y,vx,vy\n0,1,1,900,0\n")], "bad.csv:2:7")
        self.assert_refused(["track", self.write("bad.csv", "time,x,y\n")], "no rows")
        self.assert_refused(["track", "dots.csv", "--noise", 0], "noise")
        self.assert_refused(["track", self.write("bad.txt", "1 2 3 4 5\n")], "obsmat", "--columns")

    def test_warns_of_what_looks_like_a_mistake(self):
        self.write("cm.csv", table("time,x,y", [(k, 130 * k, 0) for k in range(9)]))
        self.assertIn("--unit", self.call("track", "cm.csv").stderr)
        self.write("who.csv", table("time,who,x,y", walkers()))
        self.assertIn("'who'", self.call("groups", "who.csv").stderr)


class Groups(InferenceTest):
    def test_from_tracks_and_from_detections(self):
        for file in ("tracks.csv", "dots.csv"):
            document = self.answer("groups", file)
            self.assertEqual(document["groups"], [["1", "2"]])
            self.assertGreater(next(p["probability"] for p in document["pairs"] if p["ids"] == ["1", "2"]), 0.5)
        self.assertIn("1, 2", self.call("groups", "tracks.csv").stdout)
        self.assert_refused(["groups", "tracks.csv", "--method", "kmean"], "did you mean 'kmeans'")

    def test_at_uses_only_the_past(self):
        self.write("early.csv", without_ids(walkers(samples=15)))
        self.write("late.csv", without_ids(walkers(parting=6)))
        for method in ("auto", "kmeans", "social-force", "coherent"):
            early, late = (self.answer("groups", f, "--at", 5.7, "--method", method) for f in ("early.csv", "late.csv"))
            self.assertEqual((early, early["time"]), (late, 5.6))
        self.assertEqual(self.answer("groups", "late.csv", "--at", 15)["groups"], [])
        self.assert_refused(["groups", "late.csv", "--at", -1], "nobody is in view")

    def test_truth(self):
        score = self.answer("groups", "tracks.csv", "--truth", self.write("truth.txt", "1 2 3\n"))["score"]
        self.assertEqual(score["pairwise"], {"precision": 1, "recall": 1 / 3, "f1": 0.5})

    def test_the_file_reads_back_whatever_the_ids(self):
        names = {1: '"Lee, Ann"', 2: "b;c", 3: "d"}
        self.write("named.csv", table("time,id,x,y", [(t, names[i], x, y) for t, i, x, y in walkers()]))
        self.call("groups", "named.csv", "-o", "found.txt")
        self.assertEqual(self.answer("groups", "named.csv", "--truth", "found.txt")["score"]["correct_pairs"], 1)


class Observed(InferenceTest):
    def test_groups_are_inferred_unless_they_are_given(self):
        self.assertEqual(self.groups_at_start("dots.csv"), ["group1", "group1", ""])
        self.assertEqual(self.groups_at_start("parting.csv", "--at", 5), ["group1", "group1", ""])
        self.assertEqual(self.groups_at_start("parting.csv"), ["", "", ""])
        self.write("listed.csv", table("time,id,x,y,group", [(*row, 5 if row[1] > 1 else -1) for row in walkers()]))
        self.assertEqual(self.groups_at_start("listed.csv"), ["", "group5", "group5"])
        for file in ("tracks.csv", "listed.csv"):
            self.assertEqual(self.groups_at_start(file, "--groups", "none"), ["", "", ""])
            self.call("monitor", file, "--groups", "none", "-p", "G size(group(person(2))) = 1")

    def test_an_inferred_name_gives_way_to_the_scene(self):
        self.write("s.yaml", "observed: {tracks: tracks.csv}\npeople: [{name: ann, at: [0, 9], group: group1}]\n")
        self.assertEqual(self.groups_at_start("s.yaml"), ["group1", "group1_", "group1_", ""])

    def test_monitor_follows_the_groups_of_each_state(self):
        together = "size(companions(person(1))) = 1"
        self.call("monitor", "parting.csv", "-p", f"(X<=5 {together}) & X<=15 !({together})")
        self.call("monitor", "dots.csv", "--at", 5, "-p", f"{together} & size(strangers(person(1))) = 1")

    def test_monitor_takes_no_inferred_groups_from_a_scene(self):
        self.write("s.yaml", "observed: {tracks: parting.csv, at: 5}\n")
        words = ("monitor", "parting.csv", "--scene", "s.yaml", "-p", "size(group(person(1))) = 1")
        self.call(*words, "--at", 15)
        self.call(*words, "--at", 5, exits=1)
        self.call(*words, "--at", 5, "--set", "observed.groups=none")

    def test_groups_of_a_scene_win(self):
        self.write("s.yaml", "people: [{name: '1', at: [0, 0], group: g}, {name: '3', at: [1, 1], group: g}]\n")
        self.call("monitor", "tracks.csv", "--scene", "s.yaml", "-p", "G size(companions(person(2))) = 0")

    def test_monitor_at(self):
        self.call("monitor", "tracks.csv", "--at", 2.3, "-p", "abs(x(person(1)) - 2.4) < 0.01 & vx(person(1)) > 1.1")
        self.assert_refused(["monitor", "tracks.csv", "--at", 99, "-p", "true"], "nobody is in view")
        self.write("signals.csv", "time,x,y\n0,1,0\n1,3,0\n2,2,0\n")
        self.call("monitor", "signals.csv", "--at", 1.5, "-p", "x = 3 & X x = 2")
        self.assert_refused(["monitor", "signals.csv", "--at", -1, "-p", "true"], "no sample")
        self.call("monitor", "signals.csv", "--columns", "time,x,y", "-p", "size(everyone) = 1")

    def test_radius(self):
        self.call("monitor", "tracks.csv", "--radius", 0.3, "-p", "abs(gap(person(1)) - 0.05) < 0.001")
        self.assertEqual(self.rows("simulate", "tracks.csv", "--radius", 0.3, "--duration", 0)[0]["radius"], "0.3")
        self.assert_refused(["monitor", "tracks.csv", "--radius", 0, "-p", "true"], "--radius")
        self.assert_refused(["check", "hall.yaml", "--radius", 0.3, "-p", "true"], "--radius is for a track file")


class Advice(InferenceTest):
    def test_frame_rates(self):
        rows = "".join(f"{round(25 * t)} {i} {x} {y}\n" for t, i, x, y in walkers())
        words = ("monitor", self.write("frames.txt", "# framerate: 25 fps\n" + rows), "-p", "X speed(person(1)) > 1")
        self.assertEqual(self.call(*words).stderr, "")
        self.assertIn("check --fps", self.call(*words, "--fps", 2.5, exits=1).stderr)

    def test_arguments_in_the_wrong_order(self):
        self.assert_refused(["check", "p.bltl", "hall.yaml"], "the scene comes first")
        self.assert_refused(["monitor", "p.bltl", "tracks.csv"], "the recording comes first")

    def test_a_zone_needs_a_scene(self):
        self.assert_refused(["monitor", "tracks.csv", "-p", "size(door) > 0"], "--scene")

    def test_too_few_runs(self):
        done = self.call("check", "walker.yaml", "-p", "P>=0.99 [ x(ann) < 9 ]", "--runs", 5, exits=3)
        self.assertIn("more --runs", done.stdout)


if __name__ == "__main__":
    unittest.main()

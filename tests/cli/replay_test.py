"""Tests that `check`, `simulate` and `monitor` agree about the same run."""

import csv
import io
import json
import shlex
import unittest

from program import HALL, ProgramTest, with_chance

ROOM = """\
duration: 6
zones:
  door: {rect: [0, 0, 2, 2]}
  away: {rect: [4, 0, 6, 2]}
crowds:
"""


class Agreement(ProgramTest):
    def assert_agreement(self, scene, formulas, seconds, runs=35):
        self.write("scene.yaml", scene)
        self.write("all.bltl", ";\n".join(formulas))
        checked = self.answer("check", "scene.yaml", "all.bltl", "--runs", runs, "--seed", 5)["results"]
        values = []
        for run in range(runs):
            self.call("simulate", "scene.yaml", "--duration", seconds, "--run", run, "--seed", 5, "-o", "run.csv")
            results = self.answer("monitor", "run.csv", "all.bltl", "--scene", "scene.yaml", exits=(0, 1))["results"]
            values.append([result["value"] for result in results])
        for result, column in zip(checked, zip(*values), strict=True):
            with self.subTest(result["query"]):
                self.assertEqual(set(column), {True, False}, "a formula that tells runs apart is needed")
                self.assertEqual(
                    (result["successes"], result["witness"], result["counterexample"]),
                    (column.count(True), column.index(True), column.index(False)),
                )

    def test_counterflow(self):
        formulas = [
            "G<=4 gap(ann, others) > 0.15",
            "spread(pair) < 0.5 U<=5 inside(pair, east)",
            "forall p in others: F<=6 arrived(p)",
            "G<=5 forall p in everyone: wall_gap(p) > 0.15",
        ]
        self.assert_agreement(HALL, formulas, 6)

    def test_a_scene_that_empties(self):
        scene = ROOM + "  - {name: guests, count: 2, in: door, goal: away}"
        self.assert_agreement(scene, ["F<=3.5 size(everyone) = 0", "F (time < 3 & size(guests) = 0)"], 6)

    def test_a_scene_that_fills(self):
        scene = ROOM + "  - {name: guests, rate: 0.3, in: door, goal: away}"
        formulas = ["X<=2 size(guests) = 0", "G size(everyone) = 0", "F<=6 exists p in guests: x(p) > 3"]
        self.assert_agreement(scene, formulas, 6)


class Replay(ProgramTest):
    def replayed(self, scene, query, *options):
        """Returns the value of the formula on the run that the printed command writes."""
        text = self.call("check", scene, "-p", query, *options, exits=(0, 1)).stdout
        (command,) = [shlex.split(line) for line in text.splitlines() if " simulate " in line]
        self.call(*command[1:])
        self.assertEqual(command[-2], "-o")
        run = (self.folder / command[-1]).read_text()
        done = self.call("monitor", "-", "-p", query, "--json", input=run, exits=(0, 1))
        return json.loads(done.stdout)["results"][0]["value"]

    def test_the_printed_command_replays_the_counterexample(self):
        scene = self.write("ann's walk.yaml", (self.folder / "walker.yaml").read_text())
        options = ("--seed", 11, "--set", "model.noise={force: 1}", "--set", "model.tau=0.1", "--model", "sfm")
        self.assertIs(self.replayed(scene, "P>=1 [ X<=2 y(ann) < 0.3 ]", *options), False)

    def test_under_an_upper_bound_it_replays_the_witness(self):
        self.assertIs(self.replayed("walker.yaml", f"P<=0 [ {with_chance(0.02)} ]"), True)

    def test_from_a_track_file(self):
        self.write("tracks.txt", "0 1 0 0\n10 1 40 0\n20 1 80 0\n30 1 80 900\n")
        options = ("--fps", 25, "--unit", "cm", "--at", 0.8, "--groups", "none")
        self.assertIs(self.replayed("tracks.txt", "P>=1 [ X<=2 y(person(1)) > -0.5 ]", *options), False)


class Simulate(ProgramTest):
    def test_writes_from_time_zero_to_the_duration_of_the_scene(self):
        text = self.call("simulate", "walker.yaml", "--set", "duration=0.3").stdout
        self.assertTrue(text.startswith("time,id,x,y,vx,vy,group,crowd,tags,radius,arrived,pressure\n"))
        rows = list(csv.DictReader(io.StringIO(text)))
        self.assertEqual([(float(row["time"]), row["id"]) for row in rows], [(k / 20, "ann") for k in range(7)])

    def test_a_file_gets_what_standard_output_would(self):
        words = ("simulate", "hall.yaml", "--duration", 1, "--run", 3)
        document = self.answer(*words, "-o", "run.csv")
        self.assertEqual((document["run"], document["file"], document["model"]["kind"]), (3, "run.csv", "sfm"))
        self.assertEqual((self.folder / "run.csv").read_text(), self.call(*words).stdout)


class Monitor(ProgramTest):
    def test_values_robustness_and_exit_codes(self):
        self.write("signals.csv", "time,a\n0,1\n1,3\n2,2\n")
        for formulas, exits, expected in [
            (["G<=2 a < 3.5", "true"], 0, [(True, 0.5), (True, "inf")]),
            (["G<=9 a > 0", "P>=0.9 [ F<=1 a = 3 ]"], 3, [(None, None), (True, 0)]),
            (["G<=9 a > 0", "false"], 1, [(None, None), (False, "-inf")]),
        ]:
            document = self.answer("monitor", "signals.csv", self.write("f.bltl", ";".join(formulas)), exits=exits)
            self.assertEqual([(result["value"], result["robustness"]) for result in document["results"]], expected)

    def test_groups_come_from_a_file(self):
        self.write("tracks.csv", "time,id,x,y\n0,1,0,0\n0,2,1,0\n0,3,2,0\n")
        words = ("monitor", "tracks.csv", "-p", "size(companions(person(1))) = 1")
        self.assertIn("true", self.call(*words, "--groups", self.write("groups.txt", "1 3\n")).stdout)
        self.assertIn("false", self.call(*words, "--groups", "none", exits=1).stdout)


if __name__ == "__main__":
    unittest.main()

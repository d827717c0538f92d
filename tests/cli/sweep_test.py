"""Tests parameter sweeps, searches for a threshold, and results as CSV."""

import csv
import io
import json
import re
import shlex
import signal
import time
import unittest

from program import WALKER, ProgramTest

# WALKER satisfies this formula with probability 2 - far.
FAR = "F<=1 x(ann) > far"
# In this scene, the probability is 2 + head - far.
AHEAD = "numbers: {head: 0}\n" + WALKER.replace("at: [0, 0]", "at: [head, 0]")


class SweepTest(ProgramTest):
    def words(self, *queries):
        self.write("far.bltl", "const far = 1.5;" + ";".join(queries or [FAR]))
        return ("check", self.write("ahead.yaml", AHEAD), "far.bltl")


class Sweeps(SweepTest):
    def test_each_row_is_the_check_that_it_stands_for(self):
        words = (*self.words(), "--runs", 400, "--seed", 3, "--alpha", 0.001)
        document = self.answer(*words, "--const", "far=1.5:0.1:1.7", "--set", "numbers.head=0:0.25:0.3")
        self.assertEqual([tuple(row["values"].values()) for row in document["rows"]],
                         [(head, far) for head in (0, 0.25) for far in (1.5, 1.6, 1.7)])
        self.assertEqual(document["ranges"][0],
                         dict(name="numbers.head", option="--set", first=0, step=0.25, last=0.25, count=2))
        for row in document["rows"]:
            head, far = row["values"]["numbers.head"], row["values"]["far"]
            alone = self.answer(*words, "--const", f"far={far}", "--set", f"numbers.head={head}")
            self.assertEqual(row["results"], alone["results"])
            low, high = row["results"][0]["interval"]
            self.assertTrue(low < 2 + head - far < high, row)

    def test_joint_confidence_divides_the_risks(self):
        words = (*self.words(FAR, f"P>=0.1 [ {FAR} ]"), "--runs", 200)
        joint = self.answer(*words, "--const", "far=1.1:0.1:1.5", "--joint", "--alpha", 0.1, "--beta", 0.2)
        self.assertEqual(joint["accuracy"]["joint"], dict(alpha=0.1, beta=0.2, parts=10))
        self.assertEqual(joint["rows"][-1]["results"], self.answer(*words, "--alpha", 0.01, "--beta", 0.02)["results"])

    def test_the_exit_code_is_that_of_the_worst_row(self):
        words = (*self.words(f"P>=0.5 [ {FAR} ]"), "--runs", 200, "--alpha", 0.001)
        for far, code in (("1:0.1:1.2", 0), ("1.5:-0.4:1.1", 3), ("1.9:-0.4:1.1", 1)):
            self.call(*words, "--const", f"far={far}", exits=code)

    def test_a_replay_has_the_value_of_its_row(self):
        text = self.call(*self.words(f"P>=0.7 [ {FAR} ]"), "--set", "numbers.head=0.5:-0.25:0", exits=1).stdout
        (command,) = (shlex.split(line)[1:] for line in text.splitlines() if " simulate " in line)
        self.assertIn("numbers.head=0", command)
        self.call(*command)
        self.call("monitor", command[-1], "-p", "F<=1 x(ann) > 1.5", exits=1)

    def test_the_time_limit_covers_all_rows(self):
        words = (*self.words(), "--const", "far=1:0.01:2", "--time-limit", 0.2)
        document = self.answer(*words, "--runs", "1e12", exits=3)
        self.assertEqual((document["stopped"], len(document["rows"])), ("time-limit", 1))
        document = self.answer(*self.words(), "--const", "far=1:0.001:2", "--time-limit", 0.2, "--runs", "1e5", exits=3)
        self.assertLess(len(document["rows"]), 1001)

    def test_an_interrupted_sweep_has_the_rows_so_far(self):
        # The first row is over at once and has a warning, and the second would take days.
        words = self.words("P>=1 [ (G<=(far * 1e9) speed(ann) < 3) & x(ann) / far > -1 ]")
        process = self.start(*words, "--const", "far=0:1:5", "--json")
        self.assertIn("far=0", process.stderr.readline())
        time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        document = json.loads(process.stdout.read())
        self.assertEqual((process.wait(), document["stopped"]), (130, "interrupted"))
        self.assertEqual([row["results"][0]["complete"] for row in document["rows"]], [True, False])

    def test_an_error_in_a_later_row_loses_nothing(self):
        words = self.words("E=? [ highest<=1 x(ann) + far ] within [0, 4.5]")
        done = self.call(*words, "--const", "far=0:2:6", "--runs", 20, "--json", exits=2)
        document = json.loads(done.stdout)
        self.assertEqual((document["stopped"], len(document["rows"])), ("error", 2))
        self.assertIn("--const far=4", done.stderr)

    def test_a_scene_from_a_pipe_serves_every_row(self):
        done = self.call("check", "-", "-p", "x(ann) > 0.5", "--runs", 1, "--set", "numbers.head=0:1:1", "--json",
                         input=AHEAD)
        self.assertEqual([row["results"][0]["estimate"] for row in json.loads(done.stdout)["rows"]], [0, 1])

    def test_colons_alone_make_no_range(self):
        document = self.answer("check", "hall.yaml", "-p", "true", "--runs", 1, "--set", "people.bob.name='1:2:3'",
                               "--set", "crowds.others.group_sizes={1: 0.5, 2: 0.5}")
        self.assertNotIn("rows", document)

    def test_refusals(self):
        words = (*self.words(), "--runs", "1e12")
        self.assert_refused([*words, "--set", "people.ann.speed=29:1:31"], "--set people.ann.speed=31")
        self.assert_refused([*words, "--set", "numbers.haed=0:1:2"], "did you mean 'head'?")
        self.assert_refused([*words, "--const", "far=0:10:1"], "FIRST:STEP:LAST")
        self.assert_refused([*words, "--const", "far=0:1:100", "--set", "numbers.head=0:1:100"], "at most 10000 rows")
        self.assert_refused([*words, "--const", "far=0:1:2", "--const", "far=1"], "replaces the range")
        self.assert_refused(["simulate", "ahead.yaml", "--duration", 1, "--set", "numbers.head=0:1:2"], "take a range")
        self.assert_refused(["bench", *self.words()[1:], "--const", "far=0:1:2"], "only check takes a range")


class Searches(SweepTest):
    def searches(self, *words, exits=0):
        return self.answer(*words, "--search", exits=exits)["searches"]

    def test_each_property_gets_its_own_bracket(self):
        words = self.words(f"P>=0.775 [ {FAR} ]", FAR, f"P<=0.325 [ {FAR} ]")
        document = self.answer(*words, "--const", "far=1:0.05:2", "--search")
        found = [[one[key] for key in ("outcome", "holds_at", "fails_at")] for one in document["searches"]]
        self.assertEqual(found, [["found", 1.2, 1.25], ["found", 1.7, 1.65]])
        self.assertEqual([row["values"]["far"] for row in document["rows"][:3]], [1, 2, 1.5])
        self.assertEqual(document["accuracy"]["alpha"], 0.05 / 7)
        self.assertIn("leaves it out", document["warnings"][0])
        text = self.call(*words, "--const", "far=2:-0.05:1", "--search").stdout
        self.assertEqual(re.findall("stops holding|starts to hold|assumes", text),
                         ["stops holding", "starts to hold", "assumes"])

    def test_ends_that_agree(self):
        words = self.words(f"P>=0.5 [ {FAR} ]")
        for far, verdict, code in (("1:0.1:1.3", "holds", 0), ("1.7:0.1:2", "fails", 1)):
            (search,) = self.searches(*words, "--const", f"far={far}", exits=code)
            self.assertEqual((search["outcome"], search["steps"]), (f"{verdict}-at-both-ends", 2))

    def test_an_undecided_step_leaves_the_bracket_so_far(self):
        (search,) = self.searches(*self.words(f"P>=0.5 [ {FAR} ]"), "--const", "far=1:0.1:2", "--runs", 50, exits=3)
        self.assertEqual([search[key] for key in ("outcome", "holds_at", "undecided_at", "fails_at")],
                         ["undecided", 1, 1.5, 2])

    def test_refusals(self):
        words = (*self.words(), "--search")
        self.assert_refused(words, "one range")
        self.assert_refused([*words, "--const", "far=1:1:2", "--set", "numbers.head=0:1:2"], "one range")
        self.assert_refused([*words, "--const", "far=1:1:1"], "two or more")
        self.assert_refused([*words, "--const", "far=1:1:2"], "threshold")


class Csv(SweepTest):
    def test_it_has_the_figures_of_the_json(self):
        words = (*self.words(), "--runs", 50, "--set", "numbers.head=-0.25:0.25:0.25")
        document = self.answer(*words, "-o", "out.csv")
        text = (self.folder / "out.csv").read_text()
        self.assertEqual(self.call(*words, "--csv").stdout, text)
        lines = [[float(line[key]) for key in ("numbers.head", "low", "high")]
                 for line in csv.DictReader(io.StringIO(text))]
        self.assertEqual(lines, [[*row["values"].values(), *row["results"][0]["interval"]] for row in document["rows"]])

    def test_names_stay_text(self):
        names = ["=1+1", "+a", "-a", "@a", " =a", "plain, with a comma"]
        words = self.words(*(f'"{name}": -1 < min(x(ann), far)' for name in names))
        lines = list(csv.DictReader(io.StringIO(self.call(*words, "--runs", 5, "--csv").stdout)))
        self.assertEqual([line["name"] for line in lines], ["'" + name for name in names[:-1]] + names[-1:])
        self.assertEqual(lines[0]["query"], "'-1 < min(x(ann), far)")

    def test_a_bad_output_is_refused_before_the_work(self):
        words = (*self.words(), "--runs", "1e12")
        self.assert_refused([*words, "-o", "nowhere/out.csv"], "nowhere/out.csv")
        self.assert_refused([*words, "-o", "far.bltl"], "one of the inputs")
        self.assert_refused([*words, "-o", "out.json"], "CSV")
        self.assert_refused([*words, "--csv", "--json"], "-o FILE")


if __name__ == "__main__":
    unittest.main()

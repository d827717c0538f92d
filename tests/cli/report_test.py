"""Tests the data in --report's pages against other commands and closed forms. page_test.py opens them in a browser."""

import csv
import io
import itertools
import json
import math
import re
import signal
import subprocess
import time
import unittest

from program import ROOT, ProgramTest, with_chance
from splitting_test import APART, PASSING

BUMP = '"no bump": P=? [ G<=6 forall p in pair: gap(p, strangers(p)) > 0.1 ]'
PLAN = ["plan", "hall.yaml", "--user", "ann", "--runs", 16]


def positions(film, frame):
    """Returns the positions in one frame of a page's animation, by id, in metres."""
    found = {}
    for walk in film["walks"]:
        if 0 <= (index := frame - walk["first"]) < len(walk["steps"]) // 2:
            found[walk["id"]] = [sum(walk["steps"][axis:2 * index + 2:2]) / 100 for axis in (0, 1)]
    return found


class Report(ProgramTest):
    def page(self, *words, exits=0):
        self.call(*words, "--report", "page.html", exits=exits)
        return self.data()

    def data(self):
        text = (self.folder / "page.html").read_text(encoding="utf-8")
        return json.loads(re.search(r'type="application/json">(.*?)</script>', text)[1])

    def replayed(self, entry):
        """Runs the replay command that the page shows for an example run, and returns the rows that it writes."""
        subprocess.run(entry["command"], shell=True, cwd=self.folder, check=True)
        with open(self.folder / entry["command"].split()[-1], encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def assert_film_is_run(self, entry):
        rows = self.replayed(entry)
        for frame in (0, len(entry["film"]["times"]) // 2, len(entry["film"]["times"]) - 1):
            filmed = positions(entry["film"], frame)
            real = {row["id"]: row for row in rows if float(row["time"]) == entry["film"]["times"][frame]}
            self.assertEqual(filmed.keys(), real.keys())
            for name, place in filmed.items():
                self.assertLess(math.dist(place, [float(real[name][axis]) for axis in "xy"]), 0.008)
        return rows

    def test_a_violation_is_where_the_run_has_it(self):
        counterexample, witness = self.page("check", "hall.yaml", "-p", BUMP, "--runs", 200)["properties"][0]["stories"]
        self.assertEqual((counterexample["story"]["holds"], witness["story"]["holds"]), (False, True))
        self.assert_film_is_run(witness)
        rows = self.assert_film_is_run(counterexample)
        moment, gap, pair = min(
            (float(moment), gap, {a["id"], b["id"]})
            for moment, state in itertools.groupby(rows, lambda row: row["time"])
            for a, b in itertools.permutations(state, 2) if a["group"] == "pair" != b["group"]
            if (gap := math.hypot(float(a["x"]) - float(b["x"]), float(a["y"]) - float(b["y"])) - 0.4) <= 0.1)
        story = counterexample["story"]
        fact = min(story["facts"], key=lambda one: one["value"])
        self.assertEqual((story["moment"], set(fact["people"])), (moment, pair))
        self.assertAlmostEqual(fact["value"], gap, places=4)

    def test_the_survey_is_of_the_checks_own_runs(self):
        words = ["check", "walker.yaml", "-p", with_chance(0.5), "--runs", 100]
        runs = self.page(*words)["properties"][0]["surveys"][0]["runs"]
        self.assertEqual(sum(holds for holds, _, _ in runs), self.answer(*words)["results"][0]["successes"])
        for holds, moment, [[x, _]] in runs:
            self.assertTrue(1.5 <= x <= 1.6 and moment <= 1 if holds else x <= 1.5 and moment == 1, (holds, moment, x))

    def test_a_rare_run_is_filmed_with_its_branches(self):
        data = self.page("check", self.write("passing.yaml", PASSING), "-p", APART, "--method", "splitting",
                         "--particles", 32, "--relative-error", 0.9)
        [entry] = data["properties"][0]["stories"]
        self.assertTrue(entry["branched"] and entry["story"]["holds"] is False)
        self.assert_film_is_run(entry)

    def test_a_baseline_and_a_sweep_film_their_own_scenes(self):
        data = self.page("check", "walker.yaml", "-p", with_chance(0.5), "--runs", 64, "--baseline-set",
                         "people.ann.at=[-0.3, 0]")
        stories = data["properties"][0]["stories"]
        self.assertEqual([(one["side"], one["story"]["holds"]) for one in stories],
                         [("the scene", True), ("the baseline", False)])
        self.assert_film_is_run(stories[1])
        data = self.page("check", "walker.yaml", "-p", "P>=0.9 [ F<=1 x(ann) > 1 ]", "--set",
                         "model.tau=0.05:0.4:0.85", "--runs", 64, exits=1)
        self.assertEqual(data["properties"][0]["row"], "model.tau=0.85")
        self.assert_film_is_run(data["properties"][0]["stories"][0])

    def test_no_result_changes_and_the_command_makes_the_same_page(self):
        self.call("simulate", "hall.yaml", "--duration", 9, "-o", "run.csv")
        for words in (["check", "hall.yaml", "-p", BUMP, "--runs", 50], PLAN, ["groups", "run.csv"],
                      ["monitor", "run.csv", "-p", "F<=3 speed(ann) > 0.1"], ["predict", "hall.yaml", "--samples", 2],
                      ["evaluate", "run.csv", "--runs", 20, "--moments", 2]):
            with self.subTest(words[0]):
                plain, reported = self.answer(*words), self.answer(*words, "--report", "page.html")
                self.assertEqual(plain | {"timing": 0}, reported | {"timing": 0})
                first = self.data()
                (self.folder / "page.html").unlink()
                subprocess.run(first["command"], shell=True, cwd=self.folder, check=True, capture_output=True)
                timeless = {"timing": 0, "closing": 0}
                self.assertEqual(first | timeless, self.data() | timeless)

    def test_a_bad_path_is_refused_before_the_work(self):
        endless = ["check", "hall.yaml", "-p", BUMP, "--runs", 1e9, "--report"]
        self.assert_refused([*endless, "nowhere/page.html"], "nowhere/page.html")
        self.assert_refused([*endless, "-"], "needs a file")
        for name in ("more.bltl", "run.sqlite", "map.xml"):
            self.assert_refused([*endless, name], "writes HTML")
        self.assert_refused([*endless, "page.html", "-o", "more.bltl"], "writes CSV")
        self.assert_refused([*endless, "out", "-o", "out"], "a file each")
        self.assert_refused(["plan", "--stream", "--report", "page.html"], "--stream")
        self.write("tracks", "time,id,x,y\n0,a,0,0\n1,a,1,0\n")
        self.assert_refused(["groups", "tracks", "--report", "tracks"], "one of the inputs")

    def test_a_failure_keeps_the_old_page_and_a_full_disk_the_results(self):
        self.write("page.html", "old")
        self.assert_refused(["check", "hall.yaml", "-p", "F<=1 nobody", "--report", "page.html"], "nobody")
        self.assertEqual((self.folder / "page.html").read_text(), "old")
        done = self.call("check", "hall.yaml", "-p", BUMP, "--runs", 16, "--report", "/dev/full", exits=2)
        self.assertIn("no bump", done.stdout)

    def test_an_interrupted_check_has_its_page(self):
        process = self.start("check", "hall.yaml", "-p", BUMP, "--runs", 1e9, "--report", "page.html",
                             "--checkpoint", "work")
        while process.poll() is None and not list(self.folder.glob("*work*")):
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        self.assertTrue(self.data()["stopped"])

    def test_a_far_horizon_is_not_simulated(self):
        data = self.page("check", "walker.yaml", "-p", "F<=1e8 x(ann) > 1", "-p", "E=? [ first<=1e8 x(ann) > 1 ]",
                         "--runs", 16)
        for section in data["properties"]:
            self.assertLess(section["stories"][0]["story"]["seconds"], 12)

    def test_pages_stay_small(self):
        self.page("check", ROOT / "examples/bottleneck.yaml", ROOT / "examples/bottleneck.bltl", "--runs", 16,
                  exits=(0, 1, 3))
        self.assertLess((self.folder / "page.html").stat().st_size, 3e6)
        self.write("many.yaml", "zones: {all: {rect: [0, 0, 400, 400]}}\nstep: 0.1\n"
                   "crowds: [{name: many, count: 16000, in: all, direction: [1, 0]}]\n")
        data = self.page("check", "many.yaml", "-p", "G<=3 forall p in many: speed(p) < 1.5", "--runs", 1)
        self.assertLess((self.folder / "page.html").stat().st_size, 3e6)
        [entry] = data["properties"][0]["stories"]
        self.assertGreater(entry["film"]["everyPerson"], 1)
        there = positions(entry["film"], entry["film"]["times"].index(entry["story"]["moment"]))
        self.assertIn(entry["story"]["facts"][0]["people"][0], there)

    def test_a_spreadsheet_gets_no_formula_from_predict(self):
        self.write("odd.yaml", "people: [{name: '=1+1', at: [0, 0]}, {name: '@x;=2', at: [2, 0]}]\n")
        text = self.call("predict", "odd.yaml", "--samples", 1, "--occupancy", "cells.csv", "--person", "=1+1").stdout
        self.assertEqual({row["id"] for row in csv.DictReader(io.StringIO(text))}, {"'=1+1", "'@x;=2"})
        self.assertNotIn("=", (self.folder / "cells.csv").read_text())


if __name__ == "__main__":
    unittest.main()

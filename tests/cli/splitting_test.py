"""Tests the estimation of rare events in a crowd by splitting."""

import shlex
import unittest

from program import ProgramTest

PASSING = """\
walls:
  - [[-2, 0], [10, 0]]
  - [[-2, 4], [10, 4]]
people:
  - {name: ann, at: [0, 1.2], direction: [1, 0], velocity: [1.2, 0], speed: 1.2}
  - {name: bob, at: [7, 2.8], direction: [-1, 0], velocity: [-1.2, 0], speed: 1.2}
  - {name: cy, at: [8, 2.2], direction: [-1, 0], velocity: [-1.2, 0], speed: 1.2}
model:
  tau: 0.5
  helbing: {A: 300, B: 0.3, lambda: 0.3}
  noise: {force: 0.1, intent: 0.13, intent_memory: 5, intent_spread: 0.5}
"""
APART = "G<=2.5 gap(ann) > 0.06"


class Splitting(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("passing.yaml", PASSING)

    def test_agrees_with_plain_sampling_near_one_in_ten_thousand(self):
        plain = self.answer("check", "passing.yaml", "-p", APART, "--runs", 1500000, "--seed", 1)["results"][0]
        split = self.answer("check", "passing.yaml", "-p", APART, "--method", "splitting")["results"][0]
        self.assertTrue(5e-5 < 1 - plain["estimate"] < 2e-4, plain)
        self.assertAlmostEqual((1 - split["estimate"]) / (1 - plain["estimate"]), 1, delta=0.35)
        self.assertLess(split["runs"], plain["runs"] / 3)
        self.assertEqual(split["guarantee"], "asymptotic")

    def test_the_printed_command_replays_the_violation(self):
        for kind in ("sfm", "constant-velocity"):
            text = self.call("check", "passing.yaml", "-p", APART, "--method", "splitting", "--model", kind,
                             "--particles", 32, "--relative-error", 0.9).stdout
            replay = shlex.split(next(line for line in text.splitlines() if " simulate " in line))
            self.call(*replay[1:])
            self.assertIs(self.answer("monitor", replay[-1], "-p", APART, exits=1)["results"][0]["value"], False)

    def test_a_quantifier_may_stand_outside_the_operator(self):
        clear = "wall_gap(p) > 0.05"
        words = ("check", "passing.yaml", "--method", "splitting", "--particles", 32, "--relative-error", 0.9, "-p")
        inside = self.answer(*words, f"G<=2.5 forall p in everyone: {clear}")["results"][0]["rare"]
        outside = self.answer(*words, f"forall p in everyone: G<=2.5 {clear}")["results"][0]["rare"]
        self.assertTrue(0 < inside["probability"] < 0.01, inside)
        self.assertEqual(inside, outside)

    def test_says_when_there_is_nothing_to_steer_by(self):
        done = self.call("check", "hall.yaml", "-p", "F<=1 arrived(ann)", "--method", "splitting", "--particles", 16)
        self.assertIn("--score", done.stderr)

    def test_refuses_bad_branches(self):
        self.assert_refused(["simulate", "passing.yaml", "--duration", 1, "--branches", "4:7,2:9"], "must ascend")


if __name__ == "__main__":
    unittest.main()

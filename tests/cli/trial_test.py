"""Tests `trial` in a simulated scene and in a replayed recording."""

import json
import os
import pty
import select
import signal
import unittest

from program import TIMEOUT, ProgramTest

# bob comes head on, and does not make way.
HEAD_ON = """\
people:
  - {name: ann, at: [0, 0], goal: [7, 0], speed: 1}
  - {name: bob, at: [7, 0], velocity: [-1, 0]}
model: {noise: none}
"""
SCENE = ("trial", "head_on.yaml", "--user", "ann", "--runs", 16)
REPLAY = ("trial", "lane.csv", "--walks", 3, "--runs", 16, "--directions", 8)


def lane():
    """Every 8 s someone sets off along the same 8 m, so a straight walk the other way always meets one."""
    rows = [f"{(20 * who + k) * 0.4:.1f},{who},{0.4 * k:.1f},0" for who in range(8) for k in range(21)]
    return "\n".join(["time,id,x,y", *rows, ""])


def by_rule(document):
    return {rule["rule"]: rule for rule in document["rules"]}


class Trial(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("head_on.yaml", HEAD_ON)
        self.write("lane.csv", lane())

    def test_advice_avoids_what_a_straight_walk_runs_into(self):
        document = self.answer(*SCENE, "--walks", 4)
        planner, straight = by_rule(document)["planner"], by_rule(document)["straight"]
        self.assertEqual(list(by_rule(document)), ["planner", "social-force", "straight"])
        self.assertEqual((document["walks"], document["speed"], document["stopped"]), (4, 1, None))
        self.assertEqual((planner["contacts"], planner["arrived"], straight["contact_share"]), (0, 4, 1))
        self.assertAlmostEqual(planner["interval"][1], 1 - 0.025 ** (1 / 4))
        self.assertAlmostEqual(straight["interval"][0], 0.025 ** (1 / 4))
        self.assertAlmostEqual(straight["time_ratio"], 1, delta=0.05)
        latency = document["timing"]["decision_milliseconds"]
        self.assertTrue(0 < latency["median"] <= latency["p95"] <= latency["most"])
        self.assertRegex(self.call(*SCENE, "--walks", 4).stdout, r"\nstraight +100.0% +\[39.8%, 100.0%\] +100.0% ")

    def test_the_planner_knows_only_what_it_is_shown_and_told(self):
        for words in (["--misses", 1], ["-p", "true"]):
            self.assertEqual(by_rule(self.answer(*SCENE, "--walks", 1, *words))["planner"]["contacts"], 1)

    def test_the_forecast_does_not_change_the_true_crowd(self):
        words = ("trial", "hall.yaml", "--user", "ann", "--walks", 2, "--runs", 16, "--directions", 4)
        default, other = self.answer(*words), self.answer(*words, "--model", "sfm")
        self.assertEqual([one["model"]["kind"] for one in (default, other)], ["constant-velocity", "sfm"])
        self.assertEqual((default["party_size"], default["rules"][1:]), (2, other["rules"][1:]))

    def test_a_replay_is_the_same_on_any_number_of_threads(self):
        words = (*REPLAY, "--party", 2, "--anonymous", "--noise", 0.03, "--misses", 0.05)
        one, two = (self.answer(*words, "--threads", threads) for threads in (1, 2))
        self.assertEqual((one["rules"], one["decisions"]), (two["rules"], two["decisions"]))
        self.assertEqual((one["party_size"], by_rule(one)["straight"]["contacts"]), (2, 3))
        self.assertLess(by_rule(one)["planner"]["contacts"], 3)
        self.assertGreater(self.answer(*words, "--every", 0.2)["decisions"], 1.5 * one["decisions"])

    def test_ctrl_c_reports_the_first_walks(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        process = self.start(*SCENE, "--walks", "1e5", "--threads", 1, "--json", stderr=theirs, env={"TERM": "xterm"})
        self.assertTrue(select.select([ours], [], [], TIMEOUT)[0])
        self.assertIn(b"walks  ETA", os.read(ours, 4096))
        process.send_signal(signal.SIGINT)
        document = json.loads(process.communicate(timeout=TIMEOUT)[0])
        self.assertEqual((process.returncode, document["stopped"]), (130, "interrupted"))
        self.assertTrue(0 < document["walks"] == by_rule(document)["straight"]["contacts"] < 1e5)

    def test_bad_usage(self):
        self.assert_refused(SCENE[:2], "--user")
        self.assert_refused([*SCENE, "--party", 2], "--party")
        self.assert_refused([*SCENE, "-p", "G<=1 sped(user) < 1"], "did you mean 'speed'?")
        self.assert_refused([*REPLAY, "--goal", "1,2"], "--user")
        self.assert_refused(["trial", self.write("short.csv", "time,id,x,y\n0,1,0,0\n1,1,1,0\n")], "nobody")
        for option, value in (("--party", 0), ("--walks", 0), ("--every", 0), ("--noise", -1), ("--misses", 2)):
            self.assert_refused([*REPLAY[:2], option, value], option)


if __name__ == "__main__":
    unittest.main()

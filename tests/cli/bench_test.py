"""Tests what `bench` counts and prints. Nothing here depends on how fast the machine is."""

import json
import os
import pty
import re
import select
import signal
import unittest

from program import ROOT, TIMEOUT, ProgramTest

QUICK = ("bench", "--seconds", 0.01)


class Bench(ProgramTest):
    def instruction_sets(self):
        return re.findall(r"One of (.*) \(all\)", self.call("bench", "--help").stdout)[0].split(", ")

    def test_the_built_in_corridor_on_every_instruction_set(self):
        document = self.answer(*QUICK, "--threads", 3)
        sets = self.instruction_sets()
        self.assertEqual((document["format"], document["scene"], document["stopped"]), (1, None, None))
        self.assertEqual([(row["instruction_set"], row["threads"]) for row in document["rows"]],
                         [(name, threads) for name in sets for threads in (1, 2, 3)])
        self.assertEqual([profile["instruction_set"] for profile in document["profiles"]], sets)
        for row in document["rows"]:
            # 20 people take 100 steps, and the monitor reads 101 states.
            self.assertEqual(row["agent_steps"], 2000 * row["runs"])
            self.assertAlmostEqual(row["runs_per_second"] * row["seconds"] / row["runs"], 1)
            self.assertAlmostEqual(row["agent_steps_per_second"] / row["runs_per_second"], 2000)
            self.assertAlmostEqual(row["monitor_steps_per_second"] / row["runs_per_second"], 101)
        for profile in document["profiles"]:
            self.assertAlmostEqual(sum(profile["shares"].values()), 1)
            self.assertGreaterEqual(min(profile["shares"].values()), 0)

    def test_a_row_is_the_work_of_a_check(self):
        self.write("hall.bltl", '"far": P>=0.5 [ F<=4 x(ann) > 4 ]')
        name = self.instruction_sets()[-1]
        job = ("hall.yaml", "hall.bltl", "-p", "G<=1 gap(bob) > 0", "--seed", 4, "--instruction-set", name.lower())
        document = self.answer(*QUICK, *job, "--threads", 1)
        (row,) = document["rows"]
        self.assertEqual((document["scene"], document["properties"][0]), ("hall.yaml", "far"))
        self.assertEqual(row["instruction_set"], name)
        checked = self.answer("check", *job, "--runs", row["runs"], exits=(0, 1, 3))
        self.assertEqual(row["agent_steps"], checked["timing"]["agent_steps"])

    def test_the_built_in_scene_takes_overrides(self):
        document = self.answer(*QUICK, "--threads", 1, "--model", "constant-velocity", "--set", "step=0.1")
        self.assertEqual(document["model"]["kind"], "constant-velocity")
        self.assertEqual(document["profiles"][0]["monitor_steps"], 51 * document["profiles"][0]["runs"])

    def test_text(self):
        text = self.call(*QUICK, "walker.yaml", "--threads", 2).stdout
        self.assertRegex(text, r"runs/s +agent-steps/s +monitor steps/s +speed-up\n\w+ +1( +[\d.]+[kMG]?){3}\n")
        self.assertRegex(text, r"simulation +observables +monitors\n\w+( +[\d.]+%){3}\n")

    def test_ctrl_c_prints_the_rows_so_far(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        process = self.start("bench", "--json", "--threads", 64, stderr=theirs, env={"TERM": "xterm"})
        seen = b""
        while not re.search(rb" [1-9]\d*%", seen):
            self.assertTrue(select.select([ours], [], [], TIMEOUT)[0])
            seen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        document = json.loads(process.communicate(timeout=TIMEOUT)[0])
        self.assertEqual((process.returncode, document["stopped"]), (130, "interrupted"))
        self.assertEqual(document["rows"][0]["threads"], 1)

    def test_bad_input(self):
        for seconds in ("0", "-1", "nan", "soon"):
            self.assert_refused(["bench", "--seconds", seconds], "--seconds")
        self.assert_refused([*QUICK, "--threads", 0], "--threads")
        self.assert_refused([*QUICK, "--instruction-set", "MMX"], "MMX")
        self.assert_refused([*QUICK, "nowhere.yaml"], "nowhere.yaml")
        self.assert_refused([*QUICK, "safety.bltl"], "the scene comes first")
        self.assert_refused([*QUICK, "hall.yaml", "-p", "G speed(ann) < 3"], "duration")

    def test_every_option_is_in_the_reference(self):
        reference = (ROOT / "docs/reference/commands.md").read_text(encoding="utf-8")
        for option in set(re.findall(r"--[a-z-]+", self.call("bench", "--help").stdout)):
            self.assertRegex(reference, rf"{option}\b")


if __name__ == "__main__":
    unittest.main()

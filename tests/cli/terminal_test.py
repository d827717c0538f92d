"""Tests how the program behaves on a terminal, and after Ctrl-C."""

import json
import os
import pty
import select
import signal
import unittest

from program import TIMEOUT, ProgramTest, with_chance

ENDLESS = ("check", "walker.yaml", "-p", with_chance(0.7), "--runs", "1e12", "--threads", 1)
ENVIRONMENT = {"TERM": "xterm"}


class Terminal(ProgramTest):
    def open_terminal(self):
        """Returns the program's end of a terminal, and a function that reads the other end until a text appears."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)

        def read_until(wanted):
            seen = ""
            while wanted not in seen:
                self.assertTrue(select.select([ours], [], [], TIMEOUT)[0], f"no {wanted!r} in {seen!r}")
                seen += os.read(ours, 4096).decode()
            return seen

        return theirs, read_until

    def interrupt_when_under_way(self, *words):
        terminal, read_until = self.open_terminal()
        process = self.start(*words, "--json", stderr=terminal, env=ENVIRONMENT)
        self.assertRegex(read_until("ETA"), r"\[[#.]+\] +\d+%  \d+ runs  ETA")
        process.send_signal(signal.SIGINT)
        document = json.loads(process.communicate(timeout=TIMEOUT)[0])
        self.assertEqual((process.returncode, document["stopped"]), (130, "interrupted"))
        return document["results"][0]

    def test_ctrl_c_prints_what_the_first_runs_show(self):
        result = self.interrupt_when_under_way(*ENDLESS)
        (fixed,) = self.answer(*ENDLESS[:4], "--runs", result["runs"])["results"]
        self.assertEqual(result["successes"], fixed["successes"])
        self.assertTrue(result["interval"][0] < fixed["interval"][0] < fixed["interval"][1] < result["interval"][1])

    def test_ctrl_c_is_noticed_inside_a_run(self):
        result = self.interrupt_when_under_way("check", "walker.yaml", "-p", "G<=1e8 speed(ann) < 3", "--threads", 1)
        self.assertEqual(result["runs"], 0)

    def test_no_progress_bar_without_a_terminal(self):
        self.assertEqual(self.call(*ENDLESS, "--time-limit", 1.3, exits=3, env=ENVIRONMENT).stderr, "")

    def test_colour_on_a_terminal_unless_it_is_declined(self):
        for extra, coloured in (({}, True), ({"NO_COLOR": "1"}, False)):
            terminal, read_until = self.open_terminal()
            self.call("check", "walker.yaml", "-p", "P>=0.5 [ true ]", stdout=terminal, env=ENVIRONMENT | extra)
            self.assertEqual("\x1b[32mholds" in read_until("seed"), coloured)


if __name__ == "__main__":
    unittest.main()

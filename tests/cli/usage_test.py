"""Tests the help, and that each kind of bad input gets one clear message."""

import unittest

from program import HALL, ProgramTest

CHECK = ("check", "hall.yaml", "-p", "G<=1 speed(ann) < 3")


class Help(ProgramTest):
    def test_version(self):
        self.assertRegex(self.call("--version").stdout, r"^crowdcheck \d+\.\d+\.\d+\n$")

    def test_every_command_is_listed_and_has_examples(self):
        for command in ("check", "simulate", "monitor"):
            self.assertIn(f"crowdcheck {command} ", self.call("--help").stdout)
            self.assertIn(f"Examples:\n  crowdcheck {command} ", self.call(command, "--help").stdout)

    def test_no_arguments_is_wrong_usage(self):
        self.assertIn("Usage:", self.call(exits=2).stderr)


class BadUsage(ProgramTest):
    def test_misspelt_command_and_option(self):
        self.assert_refused(["chekc"], "did you mean 'check'?")
        self.assert_refused([*CHECK, "--epsilom", "0.1"], "did you mean '--epsilon'?")
        self.assert_refused([*CHECK, "--thread=2"], "did you mean '--threads'?")
        self.assert_refused(["simulate", "--durtion"], "did you mean '--duration'?")

    def test_missing_and_surplus_arguments(self):
        self.assert_refused(["check"], "SCENE")
        self.assert_refused(["check", "hall.yaml"], "no properties")
        self.assert_refused(["monitor", "run.csv"], "no properties")
        self.assert_refused(["check", "hall.yaml", self.write("none.bltl", "const a = 1;")], "no properties in none")
        self.assert_refused([*CHECK, "--seed"], "--seed needs a value")
        self.assert_refused([*CHECK, "--seed", 1, "--seed", 2], "--seed is given 2 times")
        self.assert_refused(["simulate", "hall.yaml"], "--duration")
        self.assert_refused(["simulate", "hall.yaml", "extra", "--duration", 1], "'extra'")
        self.assert_refused(["simulate", "hall.yaml", "--duration", 1, "--json"], "-o FILE")

    def test_values_out_of_range(self):
        for option, values in {
            "--epsilon": ["0", "-0.1", "nan", "1", "1e-12", "0.1x", ""],
            "--alpha": ["0", "1"],
            "--beta": ["0", "inf"],
            "--indifference": ["0"],
            "--runs": ["0", "-1", "1.5", "1e30"],
            "--threads": ["0", "-2", "99999999999"],
            "--seed": ["-1", "18446744073709551616", "abc"],
            "--time-limit": ["0"],
            "--method": ["magic"],
            "--relative-error": ["0", "1"],
            "--particles": ["1", "1e9"],
            "--const": ["a", "=1", "a=b", "a=0:1:2"],
        }.items():
            for value in values:
                with self.subTest(option=option, value=value):
                    self.assert_refused([*CHECK, option, value], option)
        self.assert_refused([*CHECK, "--instruction-set", "MMX"], "MMX")
        self.assert_refused(["simulate", "hall.yaml", "--duration", "-1"], "--duration")


class BadFiles(ProgramTest):
    def refuse_scene(self, text, *fragments):
        self.assert_refused(["check", self.write("bad.yaml", text), "-p", "true"], "bad.yaml:", *fragments)

    def test_missing_file(self):
        self.assert_refused(["check", "nowhere.yaml", "-p", "true"], "nowhere.yaml")
        self.assert_refused(["check", "hall.yaml", "nowhere.bltl"], "nowhere.bltl")
        self.assert_refused(["monitor", "nowhere.csv", "-p", "true"], "nowhere.csv")
        self.assert_refused(["simulate", "hall.yaml", "--duration", 1, "-o", "nowhere/run.csv"], "nowhere/run.csv")

    def test_misspelt_key(self):
        self.refuse_scene(HALL.replace("crowds:", "crowsd:"), "bad.yaml:10:", "did you mean 'crowds'?")
        self.assert_refused([*CHECK, "--set", "model.tua=1"], "tau")
        self.assert_refused([*CHECK, "--model", "smf"], "sfm")

    def test_misspelt_name(self):
        self.write("bad.bltl", "true;\nG<=1 inside(ann, eats)")
        self.assert_refused(["check", "hall.yaml", "bad.bltl"], "bad.bltl:2:18:", "did you mean 'east'?", "^")

    def test_unbounded_operator_without_a_duration(self):
        self.assert_refused(["check", "hall.yaml", "-p", "G speed(ann) < 3"], "duration")

    def test_person_inside_a_pillar(self):
        self.refuse_scene(HALL + "obstacles: [{circle: [2.5, 1.1, 0.3]}]", "ann")

    def test_unreachable_goal(self):
        self.refuse_scene(
            "walls: [[[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]]\npeople: [{name: ann, at: [2, 2], goal: [9, 2]}]",
            "ann",
            "reach",
        )

    def test_crowd_that_does_not_fit(self):
        self.refuse_scene(HALL.replace("count: 4", "count: 400"), "east")


if __name__ == "__main__":
    unittest.main()

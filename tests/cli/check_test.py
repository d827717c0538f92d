"""Tests what `check` prints and how it exits."""

import json
import re
import unittest

from program import DATA, ProgramTest, with_chance

LIKELY = with_chance(0.9)


class Json(ProgramTest):
    def test_shape(self):
        query = f"P>=0.5 [ {LIKELY} ]"
        document = self.answer("check", "walker.yaml", "-p", f'"far": {query}', "-p", LIKELY, "--seed", 2**64 - 1)
        self.assertEqual(
            list(document),
            ["format", "version", "seed", "model", "accuracy", "results", "stopped", "warnings", "timing"],
        )
        self.assertEqual((document["format"], document["seed"], document["stopped"]), (1, 2**64 - 1, None))
        self.assertEqual(list(document["timing"]), ["seconds", "agent_steps", "threads", "instruction_set"])
        test, estimate = document["results"]
        expected = dict(name="far", query=query, method="sprt", guarantee="exact", verdict="holds", warnings=[])
        self.assertEqual({key: test[key] for key in expected}, expected)
        self.assertEqual(test["bound"], dict(relation=">", probability=0.49, risk=0.05))
        self.assertEqual((estimate["method"], estimate["runs"], estimate["verdict"]), ("okamoto", 18445, None))
        self.assertEqual(estimate["estimate"], estimate["successes"] / 18445)
        self.assertAlmostEqual(estimate["estimate"], 0.9, delta=0.01)
        self.assertEqual(min(estimate["witness"], estimate["counterexample"]), 0)

    def test_the_model_that_it_records_gives_the_same_runs(self):
        words = ("check", "-p", "G<=3 gap(ann) > 0.1", "--runs", 64)
        first = self.answer(*words, "hall.yaml", "--set", "model.law=moussaid", "--set", "model.noise.force=0.4")
        self.assertEqual((first["model"]["law"], first["model"]["noise"]["force"]), ("moussaid", 0.4))
        self.write("again.yaml", (self.folder / "hall.yaml").read_text() + "model: " + json.dumps(first["model"]))
        again = self.answer(*words, "again.yaml")
        self.assertEqual((again["model"], again["results"]), (first["model"], first["results"]))

    def test_threads_change_nothing(self):
        self.write("two.bltl", "P>=0.5 [ F<=4 arrived(ann) ]; P=? [ G<=3 gap(bob, others) > 0.2 ]")
        documents = []
        for threads in (1, 2, 7):
            document = self.answer("check", "hall.yaml", "two.bltl", "--epsilon", 0.04, "--threads", threads,
                                   exits=(0, 1))
            self.assertEqual(document["timing"].pop("threads"), threads)
            del document["timing"]["seconds"]
            documents.append(document)
        self.assertEqual(documents[1:], documents[:1] * 2)

    def test_instruction_set_is_chosen_and_recorded(self):
        offered = re.search(r"--instruction-set NAME\s+One of (.*) \(", self.call("check", "--help").stdout)[1]
        for name in offered.split(", "):
            document = self.answer("check", "walker.yaml", "-p", LIKELY, "--runs", 9, "--instruction-set", name.lower())
            self.assertEqual(document["timing"]["instruction_set"], name)

    def test_constants(self):
        self.write("far.bltl", "const far = 0.5; F<=1 x(ann) > far")
        for options, estimate in (([], 1), (["--const", "far=3"], 0)):
            document = self.answer("check", "walker.yaml", "far.bltl", "--runs", "1e2", *options)
            self.assertEqual(document["results"][0]["estimate"], estimate)

    def test_warnings_go_to_both_outputs(self):
        done = self.call("check", "walker.yaml", "-p", '"void": x(ann) / 0 > 1', "--runs", 10, "--json")
        (warning,) = json.loads(done.stdout)["results"][0]["warnings"]
        self.assertEqual(done.stderr, f"warning: void: {warning}\n")

    def test_an_observed_person_in_a_wall_is_a_warning(self):
        self.write("tracks.csv", "time,id,x,y\n0,7,1,0.05\n0.4,7,1.4,0.05\n")
        self.write("seen.yaml", "walls: [[[0, 0], [8, 0]]]\nobserved: {tracks: tracks.csv, groups: none}")
        done = self.call("check", "seen.yaml", "-p", "wall_gap(person(7)) > -0.01", "--runs", 50, "--json")
        (warning,) = json.loads(done.stdout)["warnings"]
        self.assertIn(warning, done.stderr)

    @unittest.skipUnless((DATA / "biwi/hotel").is_dir(), "the recordings are absent")
    def test_a_real_recording(self):
        hotel = DATA / "biwi/hotel"
        document = self.answer("check", hotel / "obsmat.txt", "--at", 647, "--map", hotel / "map.xml", "--runs", 16,
                               "-p", "size(everyone) = 18")
        self.assertEqual(document["results"][0]["estimate"], 1)


class ExitCodes(ProgramTest):
    def verdicts(self, *words, exits):
        return [result["verdict"] for result in self.answer("check", "walker.yaml", *words, exits=exits)["results"]]

    def test_a_failure_outranks_what_is_undecided(self):
        holds, undecided, fails = (("-p", f"P>={theta} [ {LIKELY} ]") for theta in (0.2, 0.9, 1))
        fixed = ("--runs", 200, "--alpha", 0.001)
        self.assertEqual(self.verdicts(*holds, *fixed, exits=0), ["holds"])
        self.assertEqual(self.verdicts(*holds, *undecided, *fixed, exits=3), ["holds", "undecided"])
        self.assertEqual(self.verdicts(*undecided, *fails, *fixed, exits=1), ["undecided", "fails"])

    def test_time_limit(self):
        document = self.answer("check", "walker.yaml", "-p", LIKELY, "--runs", "1e12", "--time-limit", 0.1, exits=3)
        self.assertEqual((document["stopped"], document["results"][0]["complete"]), ("time-limit", False))

    def test_time_limit_inside_the_first_run(self):
        words = ("check", "walker.yaml", "-p", "P>=0.5 [ G<=1e8 speed(ann) < 3 ]", "--time-limit", 0.1)
        (result,) = self.answer(*words, exits=3)["results"]
        self.assertEqual([result[key] for key in ("runs", "estimate", "interval", "verdict")],
                         [0, None, [0, 1], "undecided"])
        self.assertIn("time limit", self.call(*words, exits=3).stdout)


class Text(ProgramTest):
    def test_columns_line_up_by_characters(self):
        self.write("two.bltl", f'"Zoë ≥ Åsa": P>=0.5 [ {LIKELY} ]; "plain": P>=1 [ {LIKELY} ]')
        done = self.call("check", "walker.yaml", "two.bltl", exits=1)
        heading, first, second = done.stdout.splitlines()[:3]
        self.assertEqual({first.index("holds"), second.index("fails")}, {heading.index("verdict")})
        self.assertEqual({first.index("["), second.index("[")}, {heading.index("95% interval")})
        self.assertTrue(first.endswith("P>0.49 at 95%") and second.endswith("P<1 for certain"), done.stdout)
        self.assertNotIn("\x1b", done.stdout)
        self.assertEqual(done.stderr, "")

    def test_a_long_name_does_not_widen_the_table(self):
        formula = " & ".join(["x(ann) < 1"] * 20)
        heading, name, rest = self.call("check", "walker.yaml", "-p", formula, "--runs", 5).stdout.splitlines()[:3]
        self.assertEqual(name, formula)
        self.assertEqual(rest.index("P=?"), heading.index("query"))
        self.assertLess(len(heading), 80)

    def test_the_interval_is_rounded_outward(self):
        words = ("check", "walker.yaml", "-p", LIKELY, "--runs", 300)
        low, high = self.answer(*words)["results"][0]["interval"]
        shown = json.loads(re.search(r"\[.*?\]", self.call(*words).stdout)[0])
        self.assertTrue(low - 0.001 < shown[0] <= low and high <= shown[1] < high + 0.001, shown)


if __name__ == "__main__":
    unittest.main()

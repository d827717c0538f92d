"""Tests the program that CMakeLists.txt builds by following docs/guides/adding-a-force-law.md."""

import csv
import difflib
import json
import math
import os
import re
import subprocess
import unittest
from pathlib import Path

from program import ROOT, TIMEOUT, ProgramTest

OVERLAY = Path(os.environ["OVERLAY"])
LAW = (OVERLAY / "simulator/laws/example.cc").read_text(encoding="utf-8")
CHOSEN = ("--set", "model.law=example")


def run(*command, **how):
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=TIMEOUT, **how)


class TheChange(unittest.TestCase):
    def test_is_the_file_and_the_line_of_the_page_and_nothing_else(self):
        page = (ROOT / "docs/guides/adding-a-force-law.md").read_text(encoding="utf-8")
        law, line = re.findall(r"(?s)```cpp\n(.*?)```", page)
        changes = {}
        for path in filter(Path.is_file, OVERLAY.rglob("*")):
            original = ROOT / path.relative_to(OVERLAY)
            before = original.read_text(encoding="utf-8").splitlines(True) if original.exists() else []
            difference = difflib.ndiff(before, path.read_text(encoding="utf-8").splitlines(True))
            changes[path.name] = [row for row in difference if row[0] in "+-"]
        self.assertEqual(changes, {"example.cc": ["+ " + row for row in law.splitlines(True)],
                                   "table.h": ["+ " + line], "table.cc": []})

    def test_passes_the_tests_that_loop_over_the_table(self):
        done = run(os.environ["SIMULATOR_TESTS"], "--gtest_filter=*EveryLaw*")
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertRegex(done.stdout, r"OK \] .*EveryLaw.*/example_")


class TheProgram(ProgramTest):
    def test_people_move_by_the_formula_in_a_small_crowd_and_on_the_cell_grid(self):
        # Pairs stand 1 m apart, and out of the reach of all others.
        for pairs in (1, 350):
            people = [{"name": f"p{k}", "at": [k // 2 % 20 * 5 + k % 2, k // 40 * 5]} for k in range(2 * pairs)]
            model = {"law": "example", "example": {"A": 40, "R": 2}, "noise": "none"}
            self.write("pairs.yaml", json.dumps({"people": people, "model": model}))
            rows = csv.DictReader(self.call("simulate", "pairs.yaml", "--duration", 0.05).stdout.splitlines())
            last = {row["id"]: float(row["x"]) for row in rows}
            self.assertEqual(len(last), len(people))
            for k, person in enumerate(people):
                step = math.copysign(40 * (1 - 1 / 2) * 0.05 ** 2, k % 2 - 0.5)
                self.assertAlmostEqual(last[person["name"]], person["at"][0] + step, delta=1e-3)

    def test_a_value_outside_the_limits_is_refused(self):
        self.write("bad.yaml", "model:\n  example: {R: 0}\n")
        self.assert_refused(["simulate", "bad.yaml", "--duration", 1], "bad.yaml:2", "0.01")

    def test_results_list_the_parameters_only_if_the_law_is_chosen(self):
        check = ("check", "hall.yaml", "-p", "F<=1 x(ann) > 3.3", "--runs", "16")
        self.assertEqual(self.answer(*check, *CHOSEN)["model"]["example"], {"A": 3, "R": 1.5})
        without = run(os.environ["CROWDCHECK_WITHOUT_LAW"], *check, "--json", cwd=self.folder)
        self.assertEqual(list(self.answer(*check)["model"].items()), list(json.loads(without.stdout)["model"].items()))

    def test_the_fit_takes_the_parameter_that_has_a_start(self):
        self.call("simulate", "hall.yaml", "--duration", 12, "--set", "step=0.4", "-o", "run.csv")
        self.call("fit", "run.csv", *CHOSEN, "--steps", 1, "-o", "fitted.yaml")
        fitted = (self.folder / "fitted.yaml").read_text(encoding="utf-8")
        self.assertEqual(re.findall(r"(?:example|helbing)\.\w+", fitted), ["example.A"])
        self.assertIn("law: example", fitted)

    def test_the_law_can_be_plotted(self):
        self.assertIn("The example law", self.call("draw", "hall.yaml", "--potential", *CHOSEN).stdout)


class TheCompiler(unittest.TestCase):
    # Each takes one part away from the law, or spoils it.
    MISTAKES = [("kName", "kOther"), ("kAbilities", "kOther"), ("kParameters", "kOther"), (" reach(", " other("),
                (" acceleration(", " other("), ("Kernel", "Other"), (" one_way(", " other("),
                ("  double range;\n", "  double range;\n  double unset;\n"), ("&Example::range", "&Example::strength"),
                ('"example.R"', '"other.R"'), ('"example.R"', '"example.A"'), ("1.5, 0.01", "0, 0.01")]

    def compile(self, text, *folders):
        includes = [f"-I{folder}" for folder in (*folders, ROOT)]
        return run(os.environ["CXX"], "-std=c++20", "-fsyntax-only", "-DHWY_COMPILE_ONLY_STATIC", *includes, "-xc++",
                   "-", input=text)

    def test_each_mistake_breaks_the_definition_of_a_law(self):
        definition = re.search(r"(?ms)^struct Example \{.*?^\};\n", LAW)[0]
        variants = ""
        for number, (right, wrong) in enumerate(self.MISTAKES):
            self.assertIn(right, definition)
            variants += (f"namespace mistake{number} {{\n{definition.replace(right, wrong)}"
                         "static_assert(!ForceLawDefinition<Example>);\n}\n")
        done = self.compile(LAW.replace(definition, definition + variants), OVERLAY)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_broken_definition_does_not_compile(self):
        done = self.compile(LAW.replace(" acceleration(", " other("), OVERLAY)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("ForceLawDefinition", done.stderr)

    def test_a_law_that_is_not_in_the_table_does_not_compile(self):
        done = self.compile(LAW)
        self.assertNotEqual(done.returncode, 0)
        self.assertRegex(done.stderr, "error: .*example_law")


if __name__ == "__main__":
    unittest.main()

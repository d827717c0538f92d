"""Tests how `monitor` treats the queries that are more than a single formula."""

import unittest

from program import ProgramTest


class MonitorQueries(ProgramTest):
    def monitor(self, queries, exits):
        self.write("signals.csv", "time,a\n0,1\n1,4\n2,2\n")
        return self.answer("monitor", "signals.csv", self.write("f.bltl", queries), exits=exits)

    def test_both_formulas_of_a_comparison_are_evaluated(self):
        results = self.monitor('"c": P [ a > 0 ] >= P [ G a < 3 ]', exits=1)["results"]
        self.assertEqual([(result["name"], result["value"], result["robustness"]) for result in results],
                         [("c (first)", True, 1), ("c (second)", False, -1)])

    def test_a_measure_has_a_value_and_no_verdict(self):
        document = self.monitor("E=? [ average<=1 a ]; Q(0.5)=? [ first a > 9 ]; E=? [ highest<=9 a ];"
                                "E=? [ robustness F a > 5 ]; E=? [ lowest<=1 0 / (a - a) ]; a > 0", exits=0)
        *measures, formula = document["results"]
        self.assertEqual([result["measure"] for result in measures], [2.5, "inf", None, -1, None])
        self.assertEqual({(result["value"], result["robustness"]) for result in measures}, {(None, None)})
        self.assertNotIn("measure", formula)
        self.assertEqual([len(result["warnings"]) for result in measures], [0, 0, 1, 0, 1])
        self.assertIn("too short", measures[2]["warnings"][0])
        self.assertEqual(document["warnings"], [])

    def test_a_measure_has_its_own_column(self):
        self.write("signals.csv", "time,a\n0,1\n1,4\n")
        text = self.call("monitor", "signals.csv", "-p", '"m": E=? [ average a ]', "-p", '"f": a > 3', exits=1).stdout
        self.assertEqual(text.splitlines(), ["property  value  robustness  measure",
                                             "m                                2.5",
                                             "f         false          -2"])


if __name__ == "__main__":
    unittest.main()

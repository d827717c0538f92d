"""What `monitor` makes of the queries that are more than one formula."""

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
                                "E=? [ robustness F a > 1 ]", exits=0)
        self.assertEqual([result["robustness"] for result in document["results"]], [3])
        self.assertEqual(len(document["warnings"]), 3)
        for warning, words in zip(document["warnings"], ["it is 2.5", "never comes", "too short"]):
            self.assertIn(words, warning)


if __name__ == "__main__":
    unittest.main()

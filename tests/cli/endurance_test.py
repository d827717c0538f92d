"""Tests that a run of 10,000 s, with people arriving throughout, stays finite and does not grow in memory."""

import math
import subprocess
import unittest

from program import PROGRAM, ProgramTest

PASSAGE = """\
step: 5
walls: [[[0, 0], [8, 0]], [[0, 4], [8, 4]]]
zones: {west: {rect: [0, 0.5, 2, 3.5]}, east: {rect: [6, 0.5, 8, 3.5]}}
crowds:
  - {name: eastward, rate: 0.5, in: west, goal: east, group_sizes: {1: 0.7, 2: 0.3}}
  - {name: westward, rate: 0.5, in: east, goal: west}
"""


class EnduranceTest(ProgramTest):
    def peak_kilobytes(self, *words):
        """Measures the peak memory with time(1), since a child of Python would start with Python's own peak."""
        command = ["/usr/bin/time", "-f", "%M", PROGRAM, *map(str, words), "--threads", "1"]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=True)
        return int(done.stderr.split()[-1])

    def test_it_stays_finite_in_flat_memory(self):
        self.write("passage.yaml", PASSAGE)
        for words in (["simulate", "passage.yaml", "--duration", "{}", "-o", "run.csv"],
                      ["check", "passage.yaml", "--runs", "2", "-p", "G<={} forall p in everyone: speed(p) < 4"]):
            short, long = (self.peak_kilobytes(*(word.format(time) for word in words)) for time in (1000, 10000))
            # The longer run has 9,000 more arrivals. Keeping a slot for each of them would take 25,000 kB.
            self.assertLess(long - short, 2000, words[0])
        rows = [line.split(",") for line in (self.folder / "run.csv").read_text().splitlines()[1:]]
        self.assertTrue(all(math.isfinite(float(cell)) for row in rows for cell in row[2:6]))
        self.assertGreater(float(rows[-1][0]), 9900)
        self.assertGreater(max(int(row[1].rsplit("-", 1)[1]) for row in rows), 4500)
        self.assertLess(sum(float(row[0]) > 9900 for row in rows), 20 * 30)


if __name__ == "__main__":
    unittest.main()

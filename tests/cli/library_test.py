"""Tests every definition of the property library on a recording where it only just holds or only just fails."""

import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import PROGRAM, ROOT

SCENE = {
    "walls": [[[-9, -0.5], [9, -0.5]]],
    "zones": {"room": {"rect": [-1, 0, 1, 1]}, "seats": {"rect": [0, 3, 1, 4]}},
}
HEADER = "time,id,x,y,vx,vy,group,crowd,tags,radius,arrived,pressure"

# The lists have one entry a second. ann and bob are a couple: bob strays at 2 s, ann arrives at 4 s and bob at 6 s.
# A stranger comes within 0.1 m of ann at 1 s and 2 s, and touches her at 5 s. She bears 3,000 N at 1 s, 5 s and 6 s.
# The room is empty from 4 s.
ANN = [(0, 0.5), (0, 0.5), (0, 0.5), (0, 0.5), (3, 0.5), (3, 0.5), (3, -0.28), (3, 0.5), (3, 0.5), (3, 0.5)]
BOB = [(0, 1.5), (0, 1.5), (0, 5.0), (0, 1.5), (3, 1.5), (3, 1.5), (3, 1.5), (3, 1.5), (3, 1.5), (3, 1.5)]
OTHER = [(-3, 0.5), (0.3, 0.1), (0.3, 0.1), (-3, 0.5), (-3, 0.5), (3.3, 0.5)] + [(-3, 0.5)] * 4

# The first of each pair holds, and the second fails.
CASES = [
    ("no_collision(couple, 4)", "no_collision(couple, 5)"),
    ("keeps_personal_space(couple, 0)", "keeps_personal_space(couple, 1)"),
    ("never_crowded_for(couple, 2, 6)", "never_crowded_for(couple, 1, 6)"),
    ("keeps_wall_clearance(couple, 5)", "keeps_wall_clearance(couple, 6)"),
    ("no_near_miss(couple, 2.5, 0)", "no_near_miss(couple, 2.7, 0)"),
    ("below_density(room, 0)", "below_density(room, 1)"),
    ("below_local_density(couple, 0)", "below_local_density(couple, 1)"),
    ("no_crush(couple, 4)", "no_crush(couple, 5)"),
    ("stays_together(couple, 1)", "stays_together(couple, 2)"),
    ("nobody_left_behind(couple, 1)", "nobody_left_behind(couple, 2)"),
    ("regroups(couple, 1, 6)", "regroups(couple, 0.5, 6)"),
    ("arrive_together(couple, 2, 6)", "arrive_together(couple, 1, 6)"),
    ("near_until_arrival(couple, seats, 2.6, 6)", "near_until_arrival(couple, seats, 2.4, 6)"),
    ("cleared(room, 4)", "cleared(room, 3)"),
    ("nearly_cleared(room, 1, 0)", "nearly_cleared(room, 0, 3)"),
    ("all_arrive(couple, 6)", "all_arrive(couple, 5)"),
    ("cleared_safely(room, 4)", "X<=5 (cleared_safely(everyone, 1))"),
    ("keeps_moving(room, 4, 2)", "keeps_moving(room, 3, 2)"),
]


def recording():
    rows = [HEADER]
    for time, (ann, bob, other) in enumerate(zip(ANN, BOB, OTHER)):
        rows.append(f"{time},ann,{ann[0]},{ann[1]},0,0,couple,,,0.2,{int(time >= 4)},{3000 * (time in (1, 5, 6))}")
        rows.append(f"{time},bob,{bob[0]},{bob[1]},0,0,couple,,,0.2,{int(time >= 6)},0")
        rows.append(f"{time},cy,{other[0]},{other[1]},1,0,,,,0.2,0,0")
    return "\n".join(rows) + "\n"


class LibraryTest(unittest.TestCase):
    def test_each_definition_tells_a_near_miss_from_a_failure(self):
        formulas = [formula for pair in CASES for formula in pair]
        with tempfile.TemporaryDirectory() as folder:
            files = {
                "run.csv": recording(),
                "scene.json": json.dumps(SCENE),
                "all.bltl": 'import "cohesion"; import "evacuation"; const density_limit = 0.7;' + ";".join(formulas),
            }
            for name, text in files.items():
                Path(folder, name).write_text(text)
            command = [PROGRAM, "monitor", "run.csv", "all.bltl", "--scene", "scene.json", "--json"]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 1, done.stderr)
        values = {formula: result["value"] for formula, result in zip(formulas, json.loads(done.stdout)["results"])}
        self.assertEqual(values, {formula: index % 2 == 0 for index, formula in enumerate(formulas)})

    def test_the_manual_lists_every_definition(self):
        manual = (ROOT / "docs/reference/library.md").read_text()
        for source in (ROOT / "properties").glob("*.bltl"):
            for name in re.findall(r"^(?:let|const) (\w+)", source.read_text(), re.MULTILINE):
                self.assertIn(f"`{name}", manual)


if __name__ == "__main__":
    unittest.main()

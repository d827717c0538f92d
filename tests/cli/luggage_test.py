"""Tests objects with owners, and the property library's rule for abandoned bags."""

import csv
import io
import json
import math
import unittest

from program import ROOT, ProgramTest

EXAMPLE = ROOT / "examples/bags.yaml"
BAGS = {"ada": (12, 0), "bo": (12, 10), "cy": (12, 20), "di": (12, 30)}

# ann walks east at 1 m/s from the origin.
PASSER = """\
people:
  - {name: ann, at: [0, 0], velocity: [1, 0]}
model: {noise: none}
"""


class LuggageTest(ProgramTest):
    def values(self, recording, formulas, *words):
        self.write("asked.bltl", 'import "luggage";' + ";".join(formulas))
        results = self.answer("monitor", recording, "asked.bltl", *words, exits=(0, 1))["results"]
        return [result.get("measure", result["value"]) for result in results]

    def record_example(self, run):
        """Writes bare positions, and a table with the time at which each owner came to their bag's place."""
        rows = list(csv.DictReader(io.StringIO(self.call("simulate", EXAMPLE, "--run", run).stdout)))
        self.write("tracks.csv", "time,id,x,y\n" + "".join("{time},{id},{x},{y}\n".format(**row) for row in rows))
        table = "time,id,x,y,owner\n"
        for owner, place in BAGS.items():
            own = (row for row in rows if row["id"] == owner)
            there = (row for row in own if math.dist(place, (float(row["x"]), float(row["y"]))) < 1)
            table += f"{next(there)['time']},{owner}_bag,{place[0]},{place[1]},{owner}\n"
        self.write("bags.csv", table)

    def test_the_four_scenarios_from_the_tracks_alone(self):
        formulas = [f"F<=60 {rule}({owner}_bag, 3, 30)" for rule in ("abandoned", "left_by_owner") for owner in BAGS]
        for run in range(4):
            self.record_example(run)
            self.assertEqual(self.values("tracks.csv", formulas, "--objects", "bags.csv"),
                             [True, False, True, False] + [True] * 4)
        self.assertEqual(self.values("tracks.csv", formulas, "--objects", "bags.csv", "--groups", "none"), [True] * 8)

    def test_the_example_as_a_check(self):
        results = self.answer("check", EXAMPLE, ROOT / "examples/bags.bltl", "--runs", 32)["results"]
        self.assertEqual([result["successes"] for result in results], [32, 0, 32, 0])

    def test_the_alarm_comes_when_the_patience_has_run_out(self):
        self.write("pass.yaml", PASSER + "objects: [{name: bag, owner: ann, at: [5.02, 0], from: passing, until: 30}]")
        self.write("asked.bltl", """import "luggage";
            E=? [ first<=40 present(bag) ]; E=? [ first<=40 abandoned(bag, 3, 10) ];
            E=? [ first[5,40] !present(bag) ]; E=? [ highest[5,20] dist(owner(bag), bag) ]""")
        for kind in ("sfm", "groups"):
            results = self.answer("check", "pass.yaml", "asked.bltl", "--runs", 16, "--model", kind)["results"]
            for result, expected in zip(results, [4.05, 18.05, 30, 14.98]):
                self.assertAlmostEqual(result["estimate"], expected, places=3)

    def test_an_acquaintance_is_remembered_after_the_owner_has_gone(self):
        # They walk side by side until 8 s, when ann is last seen and her friend stops by the bag.
        rows = [f"{t / 2},friend,{min(t, 16) * 0.6},0.7\n" for t in range(61)]
        rows += [f"{t / 2},ann,{t * 0.6},0\n" for t in range(17)]
        self.write("tracks.csv", "time,id,x,y\n" + "".join(rows))
        self.write("bags.csv", "time,id,x,y,owner\n8,bag,9.6,0,ann\n")
        words = ["tracks.csv", ["E=? [ first<=30 abandoned(bag, 3, 10) ]"], "--objects", "bags.csv"]
        self.assertEqual(self.values(*words), ["inf"])
        self.assertEqual(self.values(*words, "--const", "acquaintance_memory=6"), [24.5])

    def test_times_are_on_the_clock_of_the_recording(self):
        rows = [f"{1.7e9 + t},7,{500000 + t},5400000\n" for t in range(20)]
        self.write("tracks.csv", "time,id,x,y\n" + "".join(rows))
        self.write("bags.csv", "Owner;ID;x [cm];y [cm];Time;until\n7.0;bag;50000600;540000000;1700000006;1700000009\n")
        asked = ["E=? [ first<=12 present(bag) ]", "E=? [ highest<=12 dist(person(7), bag) ]"]
        self.assertEqual(self.values("tracks.csv", asked, "--objects", "bags.csv"), [6, 2])
        self.assertEqual(self.values("tracks.csv", asked, "--objects", "bags.csv", "--at", 1700000004), [2, 2])
        check = self.answer("check", "tracks.csv", "--at", 1700000004, "--set", "objects=bags.csv", "-p", asked[0],
                            "--runs", 16)
        self.assertEqual(check["results"][0]["estimate"], 2)

    def test_the_planner_keeps_its_user_by_a_bag(self):
        self.write("wait.yaml", "people: [{name: ann, at: [0, 0], goal: [10, 0]}]\n"
                                "objects: [{name: bag, owner: ann, at: [-0.8, 0]}]")
        self.write("near.bltl", "G<=2 dist(owner(bag), bag) < 1.2")
        free = self.answer("plan", "wait.yaml", "--user", "ann", "--runs", 32)
        tied = self.answer("plan", "wait.yaml", "near.bltl", "--user", "ann", "--runs", 32)
        self.assertGreater(free["advice"]["velocity"][0], 1)
        self.assertLess(tied["advice"]["velocity"][0], 0.5)

    def test_the_stream_keeps_the_clock_of_the_objects(self):
        self.write("place.yaml", "objects: [{name: bag, owner: user, at: [3, 3], from: 5, until: 20}]")
        lines = "".join(f'{{"time": {time}, "user": {{"at": [0, 0]}}, "goal": [9, 0]}}\n' for time in (1, 10, 30))
        done = self.call("plan", "place.yaml", "--stream", "-p", "G<=2 !present(bag)", "--runs", 16, input=lines)
        self.assertEqual([json.loads(line)["probability"] for line in done.stdout.splitlines()], [1, 0, 1])

    def test_a_later_start_knows_of_an_earlier_drop_and_says_what_it_forgets(self):
        self.record_example(0)
        answer = self.answer("monitor", "tracks.csv", "--scene", EXAMPLE, "--at", 20, "-p", "present(cy_bag)")
        self.assertTrue(answer["results"][0]["value"])
        self.assertIn("'cy_bag' was there before --at", " ".join(answer["warnings"]))

    def test_objects_on_another_clock_or_map_are_pointed_out(self):
        self.record_example(0)
        self.write("bags.csv", "time,id,x,y,owner\n1.7e9,late,12,0,ada\n5,far,500000,5400000,ada\n")
        warnings = self.answer("monitor", "tracks.csv", "--objects", "bags.csv", "-p", "true")["warnings"]
        self.assertEqual(len(warnings), 2)
        self.assertIn("'late' is not there at any time", warnings[0])
        self.assertIn("within 100 m of 'far'", warnings[1])

    def test_reports_tell_of_every_sensor(self):
        lobby = ROOT / "examples/lobby.yaml"
        self.call("simulate", lobby, "--duration", 4, "-o", "run.csv")
        asked = ["G<=1 coverage > 0.99", "G<=3 seen(ada)", "G[3,4] anomaly(ada) > 0.999", "G<=1 dist(gus, bag) > 9"]
        asked = [word for formula in asked for word in ("-p", formula)]
        for words in (["monitor", "run.csv", "--scene", lobby], ["check", lobby, "--runs", 2]):
            self.call(*words, *asked, "--report", "page.html", exits=(0, 1))
            page = (self.folder / "page.html").read_text()
            self.assertNotIn("\\u0000", page)
            self.assertNotIn("coverage(", page)
            self.assertGreater(page.count("coverage"), 2)

    def test_a_scene_may_use_the_sensors_names_for_its_own(self):
        self.write("named.yaml", PASSER + "zones: {coverage: {rect: [1, -1, 2, 1]}}")
        result = self.answer("check", "named.yaml", "-p", "F<=2 inside(ann, coverage)", "--runs", 16)["results"][0]
        self.assertEqual(result["estimate"], 1)
        self.assert_refused(["check", "named.yaml", "-p", "people_coverage > 0"], "needs a scene with 'cameras'")

    def test_bad_objects_are_refused(self):
        for objects, fragment in [
            ("[{name: bag, at: [0, 0]}]", "an object needs 'owner'"),
            ("[{name: ann, owner: ann, at: [0, 0]}]", "already names a person"),
            ("[{name: bag, owner: anne, at: [0, 0]}]", "did you mean 'ann'"),
            ("[{name: bag, owner: ann, at: [0, 0], from: 5, until: 5}]", "taken away at 5 s"),
            ("[{name: bag, owner: ann, at: [0, 0], from: soon}]", "bad.yaml:4:"),
            ("table.csv", "table.csv:2:9"),
        ]:
            self.write("table.csv", "time,id,x,y,owner\n0,bag,1,east,ann\n")
            self.write("bad.yaml", f"{PASSER}objects: {objects}")
            self.assert_refused(["check", "bad.yaml", "-p", "present(owner(bag))"], fragment)


if __name__ == "__main__":
    unittest.main()

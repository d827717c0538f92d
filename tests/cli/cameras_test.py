"""Tests camera networks against closed forms and a plain reference, under each kind of model, and in the planner."""

import csv
import io
import json
import math
import unittest
from xml.etree import ElementTree

from plain_cameras import PlainNetwork
from program import ROOT, ProgramTest

# The camera looks straight down, and its view exceeds its range, so confidence falls off in circles round (10, 10).
OVERHEAD = """\
people:
  - {name: ann, at: [10.02, 10.5], velocity: [1, 0]}
model: {noise: none}
cameras:
  area: {rect: [0, 0, 20, 20]}
  devices:
    - {name: eye, at: [10, 10], height: 6, tilt: 90, field_of_view: 170}
"""

WALLS = [[[12.2, 3.1], [12.2, 13.3]], [[3.1, 16.2], [9.3, 18.1]]]
DEVICES = [
    {"type": "fixed", "at": [1.3, 2.1], "height": 5, "pan": 40, "tilt": 45, "field_of_view": 80},
    {"type": "ptz", "at": [17.2, 9.1], "height": 4, "pan": 170, "tilt": 30, "field_of_view": 70, "zoom": [50, 90]},
    {"type": "drone", "at": [6.3, 11.4], "height": 6, "pan": 20, "tilt": 90, "field_of_view": 90},
]


def yard(dx=0, dy=0):
    """Returns a scene with walls, a crowd and a camera of each type."""
    def moved(point):
        return [point[0] + dx, point[1] + dy]

    return json.dumps({
        "step": 0.125,
        "walls": [[moved(end) for end in wall] for wall in WALLS],
        "zones": {"yard": {"rect": moved([0, 0]) + moved([24, 24])}},
        "crowds": [{"name": "all", "count": 60, "in": "yard", "direction": [1, 0.3]}],
        "cameras": {"area": "yard", "devices": [{**device, "at": moved(device["at"])} for device in DEVICES]},
    })


class CamerasTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("overhead.yaml", OVERHEAD)
        self.write("yard.yaml", yard())

    def ask(self, measures):
        return self.write("asked.bltl", "".join(f"E=? [ {measure} ];" for measure in measures))

    def means(self, scene, measures, *words, runs=2):
        results = self.answer("check", scene, self.ask(measures), "--runs", runs, *words)["results"]
        return [result["estimate"] for result in results]

    def monitored(self, measures, *words):
        results = self.answer("monitor", "run.csv", self.ask(measures), "--scene", "yard.yaml", *words)["results"]
        return [result["measure"] for result in results]

    def test_a_disc_is_covered_and_a_wall_cuts_a_segment_off_it(self):
        # Confidence exceeds 0.2 within 8 m of the lens. A cell counts by its nearest point, which adds a rim.
        radius, cell = math.sqrt(8**2 - 6**2), 0.05
        fine = ["--set", f"cameras.cell={cell}"]
        disc = math.pi * radius**2
        [whole] = self.means("overhead.yaml", ["average<=0 coverage"], *fine)
        self.assertAlmostEqual(400 * whole, disc + 4 * radius * cell, delta=0.1)
        [cut] = self.means("overhead.yaml", ["average<=0 coverage"], *fine, "--set", "walls=[[[7, 0], [7, 20]]]")
        segment = radius**2 * math.acos(3 / radius) - 3 * math.sqrt(radius**2 - 9)
        self.assertAlmostEqual(400 * (whole - cut), segment, delta=0.4)

    def test_a_pillar_casts_a_shadow_and_is_no_part_of_the_area(self):
        words = ["--set", "cameras.cell=0.05", "--set", "cameras.devices.eye.range=100"]
        words += ["--set", "obstacles=[{circle: [5, 10, 1]}]"]
        [share] = self.means("overhead.yaml", ["average<=0 coverage"], *words)
        half_angle = math.asin(1 / 5)
        in_front = math.sqrt(24) - (math.pi / 2 - half_angle)  # The kite of the tangents, less the pillar's sector.
        self.assertAlmostEqual(share, (400 - 100 * math.tan(half_angle) + in_front) / (400 - math.pi), delta=0.001)

    def test_a_walker_is_seen_to_the_last_covered_cell_under_every_kind(self):
        # The cell from x = 15 is 7.8 m from the lens, and the next 8.5 m.
        measures = ["first<=9 !seen(ann)", "lowest<=5 people_coverage"]
        for kind in ("sfm", "groups", "constant-velocity", "mdp"):
            lost, share = self.means("overhead.yaml", measures, "--model", kind)
            self.assertAlmostEqual(lost, 6, delta=0.051 if kind != "mdp" else 1.5, msg=kind)
            if kind != "mdp":
                self.assertEqual(share, 1)
        self.write("same.bltl", "P=? [ G<=4 (dist(ann, point(10, 10)) < 5 => seen(ann)) ]")
        self.assertEqual(self.answer("check", "overhead.yaml", "same.bltl", "--model", "lstm", "--runs", 16)
                         ["results"][0]["successes"], 16)

    def test_it_agrees_with_the_plain_reference(self):
        run = self.call("simulate", "yard.yaml", "--duration", 8).stdout
        self.write("run.csv", run)
        states = {}
        for row in csv.DictReader(io.StringIO(run)):
            states.setdefault(float(row["time"]), []).append((float(row["x"]), float(row["y"])))
        measures = [f"average[{time},{time}] {name}" for time in states for name in ("coverage", "people_coverage")]
        for alpha, gap in ((0, "absolute"), (0.5, "absolute"), (1, "absolute"), (0.9, "shortfall")):
            network = PlainNetwork(24, WALLS, DEVICES, alpha, gap)
            found = iter(self.monitored(measures, "--set", f"cameras.alpha={alpha}", "--set", f"cameras.gap={gap}"))
            for time, people in states.items():
                if time % 0.25 == 0:
                    network.update(time, people)
                for expected in (network.coverage(), network.people_coverage(people)):
                    self.assertAlmostEqual(next(found), float(expected), places=6, msg=(alpha, gap, time))

    def test_a_check_is_the_mean_of_its_monitored_runs_on_any_threads(self):
        measures = ["average<=6 coverage", "average<=6 people_coverage", "average<=6 count(p in all: seen(p))"]
        each = []
        for run in range(18):
            self.write("run.csv", self.call("simulate", "yard.yaml", "--duration", 6, "--run", run).stdout)
            each.append(self.monitored(measures))
        self.assertGreater(len({values[0] for values in each}), 9)
        for threads in (1, 2):
            for mean, values in zip(self.means("yard.yaml", measures, "--threads", threads, runs=18), zip(*each)):
                self.assertAlmostEqual(mean, sum(values) / 18, places=9)

    def test_far_from_the_origin(self):
        self.write("far.yaml", yard(500000.3, -6200000.7))
        words = [["average<=10 coverage"], "--set", "cameras.alpha=0"]
        self.assertEqual(self.means("far.yaml", *words), self.means("yard.yaml", *words))
        measures = ["average<=0 people_coverage"]
        [far], [near] = (self.means(scene, measures, runs=16) for scene in ("far.yaml", "yard.yaml"))
        self.assertAlmostEqual(far, near, delta=0.003)

    def test_a_drone_stays_on_its_side_of_a_wall(self):
        words = ["--set", "cameras.devices.eye={type: drone, at: [3, 10], speed: 20}"]
        words += ["--set", "people.ann.velocity=[0, 0]"]
        measures = ["highest<=60 people_coverage"]
        self.assertEqual(self.means("overhead.yaml", measures, *words), [1])
        for x in (8, 8.5):
            wall = f"walls=[[[{x}, 0], [{x}, 20]]]"
            self.assertEqual(self.means("overhead.yaml", measures, *words, "--set", wall), [0])

    def test_the_planner_keeps_its_user_in_view(self):
        # A user who walks straight on is out of view after 1 s.
        words = ["plan", "overhead.yaml", "--user", "ann", "--goal", "30,10.5", "--set", "people.ann.at=[15, 10.5]"]
        free = self.answer(*words, "-p", "G<=3 present(user)")["advice"]
        watched = self.answer(*words, "-p", "G<=3 seen(user)")["advice"]
        self.assertEqual(free["velocity"], [1, 0])
        self.assertLess(watched["velocity"][0], 0.5)
        self.assertEqual(watched["probability"], 1)

    def test_the_example_covers_more_with_moving_cameras(self):
        example = ROOT / "examples/cameras.yaml"
        frozen = [word for k in range(2, 6) for word in ("--set", f"cameras.devices.{k}.type=fixed")]
        asked = [example, ["average<=10 coverage"], "--set", "cameras.threshold=0.01"]
        [moving], [still] = self.means(*asked), self.means(*asked, *frozen)
        self.assertGreater(moving, 1.2 * still)

    def test_the_picture_has_each_view(self):
        self.assertEqual(self.answer("draw", "yard.yaml", "-o", "yard.svg")["cameras"], 3)
        [group] = [g for g in ElementTree.parse(self.folder / "yard.svg").getroot() if g.get("id") == "cameras"]
        self.assertEqual(sum(part.tag.endswith("polygon") for part in group), 4)
        self.assertEqual({part.text for part in group if part.text}, {"camera1", "camera2", "camera3"})

    def test_refusals(self):
        for setting, fragment in [
            ("cameras.alpha=1.5", "alpha"),
            ("cameras.alfa=1", "unknown key 'alfa'"),
            ("cameras.window=4", "odd"),
            ("cameras.area={rect: [0, 0, 1e7, 1e7]}", "the limit is 250000"),
            ("cameras.area=nowhere", "nowhere"),
            ("cameras.devices=[]", "1 to 256"),
            ("cameras.devices.eye.range=5", "cannot see the floor"),
            ("cameras.devices.eye.optics.focal_length=4", "not both"),
            ("cameras.devices.eye={type: ptz, at: [1, 1], zoom: [20, 40]}", "must include"),
            ("cameras.devices.eye={type: drone, at: [-1, 1]}", "must start over"),
            ("cameras.devices=[{name: a, at: [1, 1]}, {name: a, at: [2, 2]}]", "two cameras"),
            ("obstacles=[{circle: [10, 10, 0.1]}]", "in an obstacle"),
            ("cameras.cell=100", "no cell"),
            ("cameras=none", "needs a scene with 'cameras'"),
        ]:
            self.assert_refused(["check", "overhead.yaml", "-p", "F<=1 seen(ann)", "--set", setting], fragment)


if __name__ == "__main__":
    unittest.main()

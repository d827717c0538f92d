"""Tests that a scene or a recording at map coordinates, with Unix times, gives the same answers as at the origin."""

import csv
import json
import math
import unittest
from typing import NamedTuple

from program import ProgramTest


class Origin(NamedTuple):
    x: float
    y: float
    time: float

    def point(self, x, y):
        return [self.x + x, self.y + y]

    def rect(self, x0, y0, x1, y1):
        return {"rect": self.point(x0, y0) + self.point(x1, y1)}


NEAR = Origin(0, 0, 0)
FAR = Origin(500_000, 5_400_000, 1_773_482_400)
MILLIMETRE = 1e-3
KINDS = ("sfm", "groups", "constant-velocity", "mdp", "field", "lstm", "gan", "virtual")


def place(o):
    return {
        "walls": [[o.point(-1, 0), o.point(13, 0)], [o.point(-1, 6), o.point(13, 6)]],
        "obstacles": [{"circle": [*o.point(6.1, 3.3), 0.3]}],
        "zones": {"west": o.rect(0, 0.4, 2, 5.6), "east": o.rect(10, 0.4, 12, 5.6)},
    }


def scene(o):
    camera = {"name": "door", "at": o.point(-0.5, 3), "height": 4, "tilt": 30, "field_of_view": 80, "range": 15}
    camera["optics"] = {"resolution": [320, 200], "detection": {"head": 3, "noise": 0.5}}
    return place(o) | {
        "people": [
            {"name": "ann", "at": o.point(2.53, 2.21), "goal": "east", "group": "pair"},
            {"name": "bob", "at": o.point(2.53, 2.93), "goal": "east", "group": "pair"},
            {"name": "cy", "at": o.point(8.17, 4.41), "goal": o.point(1, 4.7)},
        ],
        "crowds": [{"name": "others", "count": 3, "in": "east", "goal": "west"}],
        "cameras": {"area": o.rect(0, 0, 12, 6), "devices": [camera]},
    }


def sightings(o):
    """Yields the positions of a pair, of someone who comes the other way, and of someone who weaves."""
    for k in range(14):
        t = 0.4 * k
        people = {
            "ann": (0.5 + 1.1 * t, 1.5 + 0.03 * math.sin(k)),
            "bob": (0.6 + 1.1 * t, 2.2 + 0.03 * math.cos(k)),
            "cy": (11.3 - 1.3 * t, 4.2 + 0.02 * t),
            "di": (11 - 0.7 * t, 5.1 + 0.4 * math.sin(2 * t)),
        }
        yield round(o.time + t, 1), {name: [round(v, 3) for v in o.point(*at)] for name, at in people.items()}


def relative_to(value, o, key=None):
    """Returns an answer without its timing, and with its places and times counted from the origin `o`."""
    if isinstance(value, dict):
        return {k: relative_to(v, o, k) for k, v in value.items() if k not in ("timing", "milliseconds")}
    if isinstance(value, list):
        return [relative_to(item, o, key) for item in value]
    if key in Origin._fields and isinstance(value, (int, float)):
        # Forecasts and simulated runs count time from their start.
        return value - getattr(o, key) if key != "time" or value >= o.time else value
    return value


class FarFromTheOrigin(ProgramTest):
    def write_inputs(self, o):
        self.write("scene.json", json.dumps(scene(o)))
        self.write("place.json", json.dumps(place(o)))
        observed = {"tracks": "tracks.csv", "at": o.time + 3.2}
        self.write("observed.json", json.dumps(place(o) | {"observed": observed, "destinations": ["west", "east"]}))
        rows = [(time, name, *at) for time, people in sightings(o) for name, at in people.items()]
        self.write("tracks.csv", "time,id,x,y\n" + "".join(f"{t},{name},{x},{y}\n" for t, name, x, y in rows))
        self.write("detections.csv", "time,x,y\n" + "".join(f"{t},{x},{y}\n" for t, _, x, y in rows))

    def assert_close(self, near, far, path="answer"):
        if isinstance(near, dict):
            self.assertEqual(list(near), list(far), path)
            for key in near:
                self.assert_close(near[key], far[key], f"{path}.{key}")
        elif isinstance(near, list):
            self.assertEqual(len(near), len(far), path)
            for index, pair in enumerate(zip(near, far)):
                self.assert_close(*pair, f"{path}[{index}]")
        elif isinstance(near, float) or isinstance(far, float):
            self.assertAlmostEqual(near, far, delta=MILLIMETRE, msg=path)
        else:
            self.assertEqual(near, far, path)

    def same_at_both(self, ask):
        """Compares what `ask(origin)` gives at the two origins, and returns the first."""
        answers = []
        for o in (NEAR, FAR):
            self.write_inputs(o)
            answers.append(relative_to(ask(o), o))
        self.assert_close(*answers)
        return answers[0]

    def table(self, *words):
        rows = csv.DictReader(self.call(*words).stdout.splitlines())
        numbers = ("time", "x", "y", "vx", "vy")
        return [{key: float(cell) if key in numbers else cell for key, cell in row.items() if key != "pressure"}
                for row in rows]

    def formulas(self, o):
        return ["-p", f"F<=2 x(ann) > {o.x} + 4.3", "-p", "G<=2 nearest(cy) > 1.1", "-p", "G<=2 wall_gap(bob) > 1.3"]

    def test_check(self):
        def counts(o):
            results = self.answer("check", "scene.json", *self.formulas(o), "--runs", 200)["results"]
            return [result["successes"] for result in results]

        self.assertTrue(any(0 < count < 200 for count in self.same_at_both(counts)))

    def test_simulate_then_monitor(self):
        def margins(o):
            self.call("simulate", "scene.json", "--duration", 3, "-o", "run.csv")
            answer = self.answer("monitor", "run.csv", "--scene", "scene.json", *self.formulas(o), exits=(0, 1))
            return [result["robustness"] for result in answer["results"]]

        self.assertNotIn(None, self.same_at_both(margins))

    def test_monitor_on_a_recording(self):
        def margins(o):
            words = ["--scene", "place.json", "--at", o.time + 1.2, *self.formulas(o), "-p", "F[0.4,0.4] speed(di) > 1"]
            return [result["robustness"] for result in self.answer("monitor", "tracks.csv", *words, exits=1)["results"]]

        self.assertNotIn(None, self.same_at_both(margins))

    def test_track(self):
        self.assertEqual(len(self.same_at_both(lambda o: self.answer("track", "detections.csv"))["tracks"]), 4)

    def test_groups(self):
        for method in ("auto", "kmeans", "social-force", "coherent"):
            with self.subTest(method):
                words = ["groups", "tracks.csv", "--method", method]
                self.assertEqual(self.same_at_both(lambda o: self.answer(*words, "--at", o.time + 4))["people"], 4)

    def test_anomalies(self):
        self.assertEqual(self.same_at_both(lambda o: self.answer("anomalies", "tracks.csv"))["judged"], 4)

    def test_every_kind_simulates_a_scene(self):
        for kind in KINDS:
            with self.subTest(kind):
                words = ["--set", "examples.tracks=tracks.csv"] if kind == "field" else []
                words += ["--model", kind, "--duration", 2]
                self.assertGreater(len(self.same_at_both(lambda o: self.table("simulate", "scene.json", *words))), 200)

    def test_every_kind_predicts_from_a_recording(self):
        for kind in KINDS:
            with self.subTest(kind):
                words = ["--set", "examples.tracks=tracks.csv"] if kind == "field" else []
                words += ["--model", kind, "--horizon", 2, "--samples", 2]
                self.assertEqual(len(self.same_at_both(lambda o: self.table("predict", "observed.json", *words))), 40)

    def test_modes_and_occupancy(self):
        words = ["predict", "observed.json", "--horizon", 0.8, "--modes", 2, "--runs", 32, "--occupancy", "maps.csv"]
        self.assertEqual(len(self.same_at_both(lambda o: self.answer(*words))["occupancy"]["maps"]), 2)

    def test_plan(self):
        for file in ("scene.json", "observed.json"):
            with self.subTest(file):
                words = ["plan", file, "--user", "ann", "--runs", 32, "--goal"]
                answer = self.same_at_both(lambda o: self.answer(*words, "{},{}".format(*o.point(11, 4))))
                self.assertGreater(len(answer["moves"]), 1)

    def test_plan_on_a_stream(self):
        def advice(o):
            views = [{"time": time, "user": {"at": people.pop("ann")}, "goal": o.point(11, 4),
                      "people": [{"at": at} for at in people.values()]} for time, people in sightings(o)]
            lines = "".join(json.dumps(view) + "\n" for view in views)
            done = self.call("plan", "place.json", "--stream", "--runs", 16, input=lines)
            return [json.loads(line) for line in done.stdout.splitlines()]

        self.assertEqual(sum("velocity" in answer for answer in self.same_at_both(advice)), 14)

    def test_rendered_detections(self):
        words = ["render", "scene.json", "--format", "detections", "--duration", 1]
        self.assertGreater(len(self.same_at_both(lambda o: self.table(*words))), 10)


if __name__ == "__main__":
    unittest.main()

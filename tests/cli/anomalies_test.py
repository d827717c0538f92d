"""Tests `anomalies`, the observable anomaly(p), and the warning that a scene is unfamiliar."""

import json
import math
import unittest
from pathlib import Path

from program import DATA, PROGRAM, ROOT, ProgramTest

WAYS = {
    "walker": lambda t: (1.1 * t, 0.05 * math.sin(t)),
    "hasty": lambda t: (1.2 * t + 0.06 * t * t, 5),
    "runner": lambda t: (4 * t, 10),
    "weaver": lambda t: (0.8 * t, 15 + 0.5 * math.sin(4 * t)),
}


class AnomaliesTest(ProgramTest):
    def tracks(self, names=tuple(WAYS), seconds=8, file="tracks.csv"):
        rows = [(k / 10, name, *WAYS[name](k / 10)) for k in range(10 * seconds + 1) for name in names]
        return self.write(file, "time,id,x,y\n" + "".join("{},{},{:.4f},{:.4f}\n".format(*row) for row in rows))

    def scores(self, *words):
        return {one["id"]: one["anomaly"] for one in self.answer("anomalies", *words)["ranking"]}


class BuiltInDetector(AnomaliesTest):
    def test_the_unfamiliar_come_first(self):
        document = self.answer("anomalies", self.tracks(("walker", "runner", "weaver")))
        self.assertEqual([(one["flagged"], one["windows"]) for one in document["ranking"]], [(53, 53)] * 2 + [(0, 53)])
        self.assertEqual(document["ranking"][-1]["id"], "walker")
        self.assertEqual(document["weights"][0]["name"], "library:detector")
        text = self.call("anomalies", "tracks.csv", "--top", 2).stdout
        self.assertIn("and 1 more", text)
        self.assertNotIn("walker", text)

    def test_the_future_does_not_count(self):
        self.assertEqual(self.scores(self.tracks(), "--at", 5),
                         self.scores(self.tracks(seconds=5, file="short.csv"), "--at", 5))

    def test_check_monitor_and_anomalies_agree(self):
        now, peaks = self.scores(self.tracks(), "--at", 5), self.scores("tracks.csv")
        self.assertEqual(set(now), set(WAYS))

        def monitored(formula, *words):
            return self.answer("monitor", "tracks.csv", "-p", formula, *words)["results"][0]["measure"]

        for name in WAYS:
            self.assertAlmostEqual(monitored(f"E=? [ highest<=8 anomaly({name}) ]"), peaks[name], delta=2e-3)
            query = f"E=? [ highest<=0 anomaly({name}) ]"
            self.assertAlmostEqual(monitored(query, "--at", 5), now[name], delta=2e-3)
            near = f"P=? [ abs(anomaly({name}) - {now[name]:.6f}) < 0.002 ]"
            for kind in ("sfm", "lstm", "constant-velocity"):
                checked = self.answer("check", "tracks.csv", "--at", 5, "-p", near, "--runs", 20, "--model", kind)
                self.assertEqual(checked["results"][0]["estimate"], 1, (name, kind))

    def test_check_and_plan_warn_only_if_asked_and_unfamiliar(self):
        self.tracks()
        self.tracks(("walker",), file="calm.csv")
        for words in (["check", "-p", "P=? [ x(walker) > 0 ]"], ["plan", "--user", "walker"]):
            def warnings(file, *more):
                return " ".join(self.answer(words[0], file, *words[1:], "--runs", 16, *more)["warnings"])

            self.assertRegex(warnings("tracks.csv", "--warn-unfamiliar"), "unfamiliar.*runner")
            self.assertNotIn("familiar", warnings("tracks.csv") + warnings("calm.csv", "--warn-unfamiliar"))
            self.assertIn("cannot be told", warnings("tracks.csv", "--warn-unfamiliar", "--at", 1))

    def test_the_stream_names_the_unfamiliar(self):
        views = [{"time": k / 5, "user": {"at": [0, -5]}, "goal": [9, -5], "reset": k == 25,
                  "people": [{"id": name, "at": WAYS[name](k / 5)} for name in ("walker", "runner")]}
                 for k in range(26)]

        def answers(*words):
            lines = "".join(json.dumps(view) + "\n" for view in views)
            done = self.call("plan", "--stream", "--runs", 16, *words, input=lines)
            return [json.loads(line) for line in done.stdout.splitlines()]

        told = [answer["unfamiliar"] for answer in answers("--warn-unfamiliar")]
        self.assertEqual([one["judged"] for one in told], [0] * 14 + [2] * 11 + [0])
        self.assertEqual(told[24], {"scene": True, "people": ["runner"], "judged": 2})
        self.assertNotIn("unfamiliar", answers()[24])

    def test_bad_input(self):
        self.assert_refused(["anomalies", self.tracks(), "--threshold", 1], "--threshold")
        self.assert_refused(["anomalies", "tracks.csv", "--detector", "library:lstm"], "library:lstm", "detector")
        self.write("scene.yaml", "people: [{name: ann, at: [0, 0]}]\ndetector: library:gan\n")
        self.assert_refused(["check", "scene.yaml", "-p", "P=? [ true ]"], "scene.yaml:2", "library:gan")
        self.assertIn("nobody has been in view", self.call("anomalies", self.tracks(seconds=2)).stderr)

    @unittest.skipUnless(DATA.exists(), "the recordings are absent")
    def test_few_windows_of_an_unseen_recording_are_flagged(self):
        document = self.answer("anomalies", DATA / "eth-ucy/crowds_zara01.txt", "--interval", 0.4)
        self.assertGreater(document["windows"], 4000)
        self.assertLess(document["flagged"], 0.02 * document["windows"])


@unittest.skipUnless(Path(PROGRAM).with_name("crowdcheck-train").exists(), "there is no trainer")
class TrainedDetector(AnomaliesTest):
    def test_runners_are_familiar_to_a_detector_that_learned_from_them(self):
        square = ROOT / "bench/anomaly/runners.yaml"
        self.call("simulate", square, "--duration", 200, "--set", "step=0.4", "-o", "a.csv")
        self.call("train", "detector", "a.csv", "--epochs", 2, "-o", "own.safetensors")
        own = self.scores(self.tracks(), "--detector", "own.safetensors")
        self.assertLess(own["runner"], 0.99)
        self.assertGreater(own["weaver"], 0.99)
        checked = self.answer("check", "tracks.csv", "--set", "detector=own.safetensors", "--runs", 16,
                              "-p", "P=? [ anomaly(runner) < 0.99 ]")
        self.assertEqual(checked["results"][0]["estimate"], 1)
        self.assertEqual([one["name"] for one in checked["weights"]], ["own.safetensors"])


if __name__ == "__main__":
    unittest.main()

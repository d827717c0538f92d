"""Tests `evaluate` and `fit` on made-up recordings, and against the published figures for ETH and UCY."""

import random
import signal
import unittest

from program import DATA, ROOT, TIMEOUT, ProgramTest

QUICK = ("--model", "constant-velocity", "--runs", 32)


def recording(place, people=3, samples=22):
    rows = [(k, who, place(who, 0.4 * k)) for k in range(samples) for who in range(people)]
    return "time,id,x,y\n" + "".join(f"{0.4 * k:.1f},{who},{at.real:.6f},{at.imag:.6f}\n" for k, who, at in rows)


def curved_recording(seed):
    rng = random.Random(seed)
    bends = [rng.gauss(0, 0.1) for _ in range(4)]
    return recording(lambda who, t: complex(t, 20 * who + bends[who] * t * t), people=4)


class RecordingsTest(ProgramTest):
    def setUp(self):
        super().setUp()
        for seed, name in enumerate("abc"):
            self.write(f"{name}.csv", curved_recording(seed))


class Evaluate(RecordingsTest):
    def test_a_line_falls_behind_a_steady_acceleration(self):
        self.write("curve.csv", recording(lambda who, t: complex(0.05 * t * t, 10 * who)))
        answer = self.answer("evaluate", "curve.csv", *QUICK, "--set", "model.noise=none")
        scene = answer["scenes"][0]
        self.assertEqual((scene["moments"], scene["windows"]), (3, 9))
        misses = [0.05 * 0.16 * k * (k + 1) for k in range(1, 13)]
        for scores in (scene["scores"], scene["straight_line"]):
            for k, horizon in enumerate(scores["horizons"], 1):
                self.assertAlmostEqual(horizon["time"], 0.4 * k)
                self.assertAlmostEqual(horizon["fde"], misses[k - 1], 3)
                self.assertAlmostEqual(horizon["ade"], sum(misses[:k]) / k, 3)
            for key in ("ade", "samples_ade", "modes_ade", "energy"):
                self.assertAlmostEqual(scores[key], sum(misses) / 12, 3)
            self.assertAlmostEqual(scores["end_point"]["brier_score"], 2 / 3)
        self.assertEqual(answer["warnings"], [])

    def test_collisions_and_close_passes_of_two_who_meet(self):
        self.write("meet.csv", recording(lambda who, t: (t - 5, 5 - t + 0.1j, 30j)[who], samples=20))
        line = self.answer("evaluate", "meet.csv", *QUICK)["mean"]["straight_line"]
        for key in ("collision_rate", "samples_collision_rate", "true_collision_rate"):
            self.assertAlmostEqual(line[key], 2 / 3)
        self.assertAlmostEqual(line["close_pass"]["base_rate"], 2 / 3)
        self.assertEqual(line["close_pass"]["brier_skill"], 1)
        self.assertAlmostEqual(line["density_distance"], 0)

    def test_scenes_are_joined_thinned_and_averaged_whatever_the_threads(self):
        one, two = (self.answer("evaluate", "a.csv+b.csv", "c.csv", "--runs", 32, "--moments", 4, "--threads", n)
                    for n in (1, 2))
        self.assertEqual((one["scenes"], one["mean"]), (two["scenes"], two["mean"]))
        self.assertEqual([(s["name"], s["windows"]) for s in one["scenes"]], [("a+b", 16), ("c", 12)])
        self.assertAlmostEqual(one["mean"]["scores"]["nlp"], sum(s["scores"]["nlp"] for s in one["scenes"]) / 2)
        self.assertEqual(len(one["warnings"]), 1)
        self.assertIn("ETH, UCY", one["warnings"][0])
        text = self.call("evaluate", "a.csv", "b.csv", *QUICK).stdout
        for label in ("20 samples", "20 modes", "\nmean ", "\nstraight line ", "within 0.2 m", "Reliability"):
            self.assertIn(label, text)

    def test_leaving_one_out_is_a_fresh_fit_to_the_others(self):
        fitting = ("--steps", 2, "--keys", "noise.intent")
        answer = self.answer("evaluate", "a.csv", "b.csv", "--also-fit", "c.csv", "--leave-one-out", *QUICK, *fitting)
        self.assertEqual([s["fitted_to"] for s in answer["scenes"]], [["b.csv", "c.csv"], ["a.csv", "c.csv"]])
        self.call("fit", "b.csv", "c.csv", "--afresh", "-o", "fit.yaml", *QUICK[:2], *fitting)
        alone = self.answer("evaluate", "a.csv", "--set", "model.fitted=fit.yaml", *QUICK)
        self.assertEqual(alone["scenes"][0]["scores"], answer["scenes"][0]["scores"])
        self.assertEqual(alone["warnings"] + answer["warnings"], [])
        self.assertIn("named b.csv", self.call("evaluate", "b.csv", "--set", "model.fitted=fit.yaml", *QUICK).stderr)

    def test_bad_requests(self):
        self.write("copy.csv", curved_recording(0))
        for words, fragment in (
            ("", "no recording"),
            ("a.csv+", "each side"),
            ("a.csv+none.csv", "none.csv"),
            ("a.csv --predicted 50", "a.csv: nobody stays in view"),
            ("a.csv --seen 1", "--seen"),
            ("a.csv --runs 19", "--runs"),
            ("a.csv --moments 0", "--moments"),
            ("a.csv --leave-one-out", "something to fit to"),
            ("a.csv --also-fit b.csv", "need --leave-one-out"),
            ("a.csv --also-fit copy.csv --leave-one-out", "the same recording"),
            ("a.csv --groups none --groups none", "once for each"),
        ):
            with self.subTest(words):
                self.assert_refused(["evaluate", *words.split()], fragment)


@unittest.skipUnless((DATA / "eth-ucy").is_dir(), "the recordings are absent")
class PublishedFigures(ProgramTest):
    def test_the_standard_benchmark(self):
        scenes = ("biwi_eth", "biwi_hotel", "students001+students003", "crowds_zara01", "crowds_zara02")
        files = ["+".join(f"{DATA}/eth-ucy/{name}.txt" for name in scene.split("+")) for scene in scenes]
        answer = self.answer("evaluate", *files, "--interval", 0.4, "--groups", "none", "--runs", 20, *QUICK[:2],
                             "--set", "step=0.4", "--set", "model.noise=none")
        self.assertEqual([scene["windows"] for scene in answer["scenes"]], [364, 1197, 24334, 2356, 5910])
        line = answer["mean"]["straight_line"]
        self.assertEqual((round(line["ade"], 3), round(line["fde"], 3)), (0.534, 1.148))


class Fit(RecordingsTest):
    def test_too_little_noise_is_raised_and_a_scene_takes_the_result(self):
        answer = self.answer("fit", "a.csv", "-o", "fit.yaml", "--steps", 8, "--keys", "model.noise.intent", *QUICK[:2])
        (change,) = answer["parameters"]
        self.assertGreater(change["after"], change["before"])
        self.assertLess(answer["training_score"]["after"], answer["training_score"]["before"])
        used = self.answer("predict", "b.csv", "--samples", 1, "--set", "model.fitted=fit.yaml")["model"]
        self.assertEqual(used, answer["model"])
        self.assertEqual(used["noise"]["intent"], change["after"])

    def test_a_fit_remembers_the_recordings_of_the_fit_that_it_starts_from(self):
        start = QUICK[:2]
        for name in "ab":
            self.call("fit", f"{name}.csv", "-o", f"{name}.yaml", "--steps", 1, "--keys", "noise.intent", *start)
            start = ("--set", f"model.fitted={name}.yaml")
        warnings = self.answer("evaluate", "a.csv", "c.csv", "--runs", 20, *start)["warnings"]
        self.assertEqual(len(warnings), 1)
        self.assertIn("named a.csv", warnings[0])

    def test_keys_that_make_no_difference_are_named(self):
        answer = self.answer("fit", "a.csv", "-o", "fit.yaml", "--steps", 2, "--keys", "mdp.alpha,noise.intent,wall.A")
        self.assertEqual([warning.split(": ")[-1] for warning in answer["warnings"]], ["mdp.alpha, wall.A"])

    def test_a_stored_fit_of_format_1_opens_with_every_value(self):
        """The file must never be regenerated, because it stands for the files that users have."""
        path = ROOT / "tests/cli/stored/fit.yaml"
        answer = self.answer("evaluate", "a.csv", "--runs", 20, "--set", f"model.fitted={path}")
        self.assertIn("named a.csv", answer["warnings"][-1])
        model = section = answer["scenes"][0]["model"]
        lines = path.read_text(encoding="utf-8").split("\nmodel:\n")[1].splitlines()
        self.assertGreater(len(lines), 50)
        for line in lines:
            key, value = (part.strip() for part in line.split(":"))
            if not value:
                section = model[key]
                continue
            used = (section if line.startswith("    ") else model)[key]
            self.assertEqual(used, value if isinstance(used, str) else float(value), line)

    def test_bad_requests_are_refused_before_the_work(self):
        for words, fragment in (
            ("", "-o FILE"),
            ("-o nowhere/fit.yaml", "nowhere/fit.yaml"),
            ("-o a.csv", "a.csv"),
            ("-o fit.yaml --model constant-velocity", "start --afresh"),
            ("-o fit.yaml --keys noise.intnet", "did you mean 'noise.intent'"),
        ):
            with self.subTest(words):
                self.assert_refused(["fit", "a.csv", "--steps", 1000000, *words.split()], fragment)

    def test_nothing_is_written_after_ctrl_c(self):
        before = set(self.folder.iterdir())
        process = self.start("fit", "a.csv", "-o", "fit.yaml", "--steps", 1000000, "--keys", "noise.intent")
        self.wait_until_writing(process)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(TIMEOUT), 130)
        self.assertEqual(set(self.folder.iterdir()), before)


if __name__ == "__main__":
    unittest.main()

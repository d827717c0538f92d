"""Tests that `check --checkpoint` resumes a check, and refuses the checkpoint of another one."""

import json
import resource
import signal
import unittest

from long_runs import CHECKS, ENDLESS, HALF, VERDICTS, LongRunTest, reproducible_part
from program import TIMEOUT, WALKER

KEPT = ("--checkpoint", "c")


def crc64(data):
    crc = 2**64 - 1
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xC96C5795D7870F42 if crc & 1 else 0)
    return crc ^ 2**64 - 1


class Resuming(LongRunTest):
    def test_every_kind_of_check_ends_as_if_unbroken(self):
        for name, words in CHECKS.items():
            with self.subTest(name):
                unbroken = self.answer("check", *words, exits=VERDICTS)
                limit, calls, answer = unbroken["timing"]["seconds"] / 50, 0, {"stopped": "not begun"}
                while answer["stopped"]:
                    calls += 1
                    answer = self.answer("check", *words, "--checkpoint", name, "--threads", calls % 3 + 1,
                                         "--time-limit", limit * 2**calls, exits=VERDICTS)
                self.assertEqual(reproducible_part(answer), reproducible_part(unbroken))
                finished = (self.folder / name).stat()
                again = self.answer("check", *words, "--checkpoint", name, "--time-limit", 1e-9, exits=VERDICTS)
                self.assertEqual(reproducible_part(again), reproducible_part(unbroken))
                self.assertEqual((self.folder / name).stat().st_mtime_ns, finished.st_mtime_ns)

    def test_after_a_kill_it_goes_on_and_meanwhile_is_not_shared(self):
        process = self.start(*ENDLESS, *KEPT, "--threads", 1)
        self.wait_for_stored_runs(process)
        self.assert_refused([*ENDLESS, *KEPT], "in use")
        process.kill()
        process.wait()
        saved = self.stored_runs()
        (resumed,) = self.answer(*ENDLESS, *KEPT, "--time-limit", 0.05, exits=3)["results"]
        self.assertGreaterEqual(resumed["runs"], saved)
        (unbroken,) = self.answer(*ENDLESS[:-1], resumed["runs"])["results"]
        self.assertEqual(resumed["successes"], unbroken["successes"])
        self.assertEqual(list(self.folder.glob(".*.lock")), [])

    def test_a_signal_saves_what_is_reported(self):
        for stop in (signal.SIGINT, signal.SIGTERM):
            process = self.start(*ENDLESS, "--checkpoint", stop.name, "--json", "--threads", 1)
            self.wait_for_stored_runs(process, stop.name)
            process.send_signal(stop)
            answer = json.loads(process.communicate(timeout=TIMEOUT)[0])
            self.assertEqual((process.returncode, answer["stopped"]), (130, "interrupted"))
            self.assertEqual(self.stored_runs(stop.name), answer["results"][0]["runs"])

    def test_a_failed_save_keeps_the_last_file_and_the_results(self):
        self.call(*ENDLESS, *KEPT, "--time-limit", 0.01, exits=3)
        before = (self.folder / "c").read_bytes()
        done = self.call(*ENDLESS, *KEPT, "--time-limit", 0.2, exits=3,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual(done.stderr.count("the checkpoint is not up to date"), 1)
        self.assertIn("runs", done.stdout)
        self.assertEqual((self.folder / "c").read_bytes(), before)


class Identity(LongRunTest):
    WORDS = ["check", "seen.yaml", "main.bltl", "--runs", 50, *KEPT]

    def setUp(self):
        super().setUp()
        self.write("tracks.csv", "time,id,x,y\n0,7,5,5\n0.4,7,5.4,5\n")
        self.write("seen.yaml", WALKER + "observed: {tracks: tracks.csv}\n")
        self.write("part.bltl", "const far = 1.5;")
        self.write("main.bltl", 'import "part"; F<=1 x(ann) > far')
        self.first = self.answer(*self.WORDS)
        self.before = (self.folder / "c").read_bytes()

    def assert_untouched_by(self, words, *fragments):
        self.assert_refused(words, *fragments)
        self.assertEqual((self.folder / "c").read_bytes(), self.before)

    def test_other_arguments_are_named(self):
        for extra, fragment in {
            ("--seed", 1): "--seed is 0 there and 1 here",
            ("--alpha", 0.01): "--alpha is 0.05 there and 0.01 here",
            ("--set", "model.tau=0.1"): "--set is not given there and model.tau=0.1 here",
            ("--const", "far=1"): "--const",
            ("-p", HALF): "--property",
            ("--baseline", "walker.yaml"): "--baseline",
        }.items():
            self.assert_untouched_by([*self.WORDS, *extra], fragment)

    def test_an_edited_file_is_named(self):
        for name, old, new, fragment in (("seen.yaml", "0.05", "0.06", "the scene differs"),
                                         ("tracks.csv", "5.4", "5.5", "the file tracks.csv differs"),
                                         ("main.bltl", ">", "<", "a file of properties differs"),
                                         ("part.bltl", "1.5", "1.6", "the file part.bltl differs")):
            text = (self.folder / name).read_text()
            self.write(name, text.replace(old, new))
            self.assert_untouched_by(self.WORDS, fragment)
            self.write(name, text)

    def test_paths_outputs_and_spelt_out_defaults_are_no_difference(self):
        moved = self.folder / "moved"
        files = list(self.folder.iterdir())
        moved.mkdir()
        for file in files:
            file.rename(moved / file.name)
        again = self.answer("check", moved / "seen.yaml", "moved/main.bltl", "--runs", "5e1", "--checkpoint", "moved/c",
                            "--seed", 0, "--alpha", 0.05, "--threads", 3, "--time-limit", 1e-9, "-o", "out.csv")
        self.assertEqual(again["results"], self.first["results"])

    def test_what_cannot_be_a_checkpoint_is_refused_before_sampling(self):
        self.assert_untouched_by([*self.WORDS, "-o", "./c"], "both name")
        self.before = self.before.replace(b'"runs":50', b'"runs":40')
        (self.folder / "c").write_bytes(self.before)
        self.assert_untouched_by(self.WORDS, "damaged")
        self.assert_refused([*ENDLESS, "--checkpoint", "walker.yaml"], "not a checkpoint")
        self.assertEqual((self.folder / "walker.yaml").read_text(), WALKER)
        self.assert_refused([*ENDLESS, "--checkpoint", "nowhere/c"], "cannot write 'nowhere/c'")


class OtherReleases(LongRunTest):
    def as_if_made_with(self, **fields):
        self.call(*ENDLESS, *KEPT, "--time-limit", 0.05, exits=3)
        stored = self.stored()
        stored["entries"][0] |= fields
        document = json.dumps(stored)
        self.write("c", f"crowdcheck checkpoint 1 crc64:{crc64(document.encode()):016x}\n{document}")
        return self.stored_runs()

    def test_an_unchanged_model_goes_on(self):
        runs = self.as_if_made_with(release="0.0.1")
        (result,) = self.answer(*ENDLESS, *KEPT, "--time-limit", 0.2, exits=3)["results"]
        self.assertGreater(result["runs"], runs)
        self.assertEqual(result["warnings"], [])

    def test_a_changed_model_is_reported_and_gets_no_runs(self):
        runs = self.as_if_made_with(release="0.0.1", model="crc64:0")
        before = (self.folder / "c").read_bytes()
        answer = self.answer(*ENDLESS, *KEPT, exits=3)
        self.assertEqual(answer["stopped"], "model-changed")
        self.assertIn("A change of the model ended the work", self.call(*ENDLESS, *KEPT, exits=3).stdout)
        self.assertEqual(answer["results"][0]["runs"], runs)
        self.assertRegex(answer["results"][0]["warnings"][0], "crowdcheck 0.0.1 .* no runs are added")
        self.assertEqual((self.folder / "c").read_bytes(), before)


if __name__ == "__main__":
    unittest.main()

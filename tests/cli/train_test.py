"""Tests `train`, and how the other commands load and report weights."""

import fcntl
import json
import os
import shutil
import signal
import struct
import subprocess
import tempfile
import time
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from program import HALL, PROGRAM, TIMEOUT, ProgramTest

HAS_TRAINER = Path(PROGRAM).with_name("crowdcheck-train").exists()
PLAZA = """\
zones:
  west: {rect: [0, 0, 12, 5]}
  east: {rect: [48, 0, 60, 5]}
crowds:
  - {name: there, count: 4, in: west, goal: east}
  - {name: back, count: 4, in: east, goal: west}
"""
LAWN = HALL + "semi_obstacles:\n  - {rect: [3.5, 0, 5, 1]}\n"
TINY = ("--hidden", 4, "--epochs", 2)
QUERY = ("-p", "P=? [ F<=1 sum(p in everyone: speed(p)) > 1 ]", "--runs", 16)


def header_of(data):
    return json.loads(data[8:8 + struct.unpack("<Q", data[:8])[0]])


class WithoutTorch(ProgramTest):
    def call_without_trainer(self, *words, path):
        """Calls a copy of the program that has no trainer beside it."""
        program = shutil.copy(PROGRAM, self.folder / "copy")
        return subprocess.run([program, *words], cwd=self.folder, env={"PATH": str(path)}, capture_output=True,
                              text=True, timeout=TIMEOUT)

    def test_the_main_program_does_not_link_torch(self):
        libraries = subprocess.check_output(["ldd", PROGRAM], text=True)
        self.assertIn("libc.so", libraries)
        self.assertNotRegex(libraries, "libtorch|libc10|blas")

    def test_it_says_how_to_get_a_missing_trainer(self):
        done = self.call_without_trainer("train", "lstm", "a.csv", "-o", "w", path=self.folder)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertRegex(done.stderr, "crowdcheck-train.*scripts/run train.*libtorch-dev")
        self.assertIn("--pooling", self.call_without_trainer("train", "--help", path=self.folder).stdout)

    def test_a_trainer_on_the_path_gets_the_words_and_gives_the_exit_code(self):
        (self.folder / "bin").mkdir()
        self.write("bin/crowdcheck-train", '#!/bin/sh\nprintf "<%s>" "$@"; exit 7\n')
        (self.folder / "bin/crowdcheck-train").chmod(0o755)
        done = self.call_without_trainer("train", "gan", "a b.csv", "--map", "", "-o", "w", path=self.folder / "bin")
        self.assertEqual((done.returncode, done.stdout), (7, "<train><gan><a b.csv><--map><><-o><w>"))

    def test_bad_options(self):
        self.assert_refused(["train", "a.csv", "-o", "w"], "must be one of lstm, gan")
        self.assert_refused(["train", "lstm", "a.csv"], "-o FILE")
        for option, value in (("--epochs", 0), ("--epochs", 10001), ("--learning-rate", 0),
                              ("--pooling", "some"), ("--attention", "yes"), ("--threads", 0), ("--seen", 3)):
            self.assert_refused(["train", "lstm", "a.csv", "-o", "w", option, value], option)

    def test_semi_obstacles_are_drawn_and_are_said_to_be_ignored(self):
        done = self.call("draw", self.write("lawn.yaml", LAWN))
        self.assertRegex(done.stderr, "'semi_obstacles' are for .* sfm does not use them")
        self.assertEqual(len(ElementTree.fromstring(done.stdout).find("*[@id='semi-obstacles']")), 1)

    def test_info_refuses_what_only_has_the_name_of_weights(self):
        self.assert_refused(["info", self.write("a.safetensors", HALL)], "a.safetensors: this is not a weights file")


@unittest.skipUnless(HAS_TRAINER, "there is no LibTorch here")
class Trained(ProgramTest):
    """Each test starts with two recordings, and the weights `w` of a tiny LSTM that was trained on the first."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.made = Path(scratch.name)
        (cls.made / "plaza.yaml").write_text(PLAZA)

        def call(*words):
            return subprocess.check_output([PROGRAM, *map(str, words)], cwd=cls.made, timeout=TIMEOUT)

        for run, name in enumerate(("a.csv", "b.csv")):
            call("simulate", "plaza.yaml", "--run", run, "--duration", 40, "-o", name)
        cls.report = json.loads(call("train", "lstm", cls.made / "a.csv", "-o", "w", *TINY, "--json"))

    def setUp(self):
        super().setUp()
        shutil.copytree(self.made, self.folder, dirs_exist_ok=True)
        self.lstm = ("--model", "lstm", "--set", "model.weights=w")

    def read(self, name):
        return (self.folder / name).read_bytes()

    def change_a_weight(self, name):
        (self.folder / name).write_bytes(self.read("w")[:-4] + struct.pack("<f", 0.125))

    def test_the_seed_alone_decides_the_file(self):
        done = self.call("train", "lstm", "a.csv", "-o", "same", *TINY)
        self.assertRegex(done.stderr, r"epoch 1 of 2 .*\(best\)\nepoch 2 of 2 ")
        self.assertIn("--model lstm --set model.weights=same", done.stdout)
        self.assertEqual(self.read("same"), self.read("w"))
        self.call("train", "lstm", "a.csv", "-o", "other", *TINY, "--seed", 1)
        self.assertNotEqual(self.read("other")[-64:], self.read("w")[-64:])

    def test_the_file_and_info_say_how_it_was_made(self):
        metadata = header_of(self.read("w"))["__metadata__"]
        losses = [epoch["validation_loss"] for epoch in self.report["epochs"]]
        self.assertEqual((float(metadata["validation_loss"]), int(metadata["best_epoch"])),
                         (min(losses), losses.index(min(losses)) + 1))
        self.assertRegex(metadata["recordings"], r"^crc64:[0-9a-f]{16} a\.csv\n$")
        info = self.answer("info", "w")
        self.assertEqual({**info["metadata"], "format": "1"}, metadata)
        self.assertEqual((info["kind"], info["network"], info["metadata"]["hidden"]), ("weights", "lstm", "4"))
        self.assertTrue(self.read("w")[:-4 * info["numbers"]].rstrip().endswith(b"}"))
        self.assertRegex(self.call("info", "w").stdout, r"trained on +a\.csv")

    def stop_after_an_epoch(self, words, name, stop):
        """Standard error is a full pipe, so the trainer cannot get past the line of its first epoch."""
        reader, writer = os.pipe()
        os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)))
        process = self.start(*words, name, stderr=writer)
        os.close(writer)
        deadline = time.monotonic() + TIMEOUT
        while not (self.folder / f"{name}.resume").exists():
            self.assertTrue(process.poll() is None and time.monotonic() < deadline)
            time.sleep(0.01)
        process.send_signal(stop)
        with open(reader, "rb") as pipe:
            pipe.read()
        return process.wait(TIMEOUT)

    def test_a_stopped_training_ends_as_an_unbroken_one(self):
        words = ("train", "lstm", "a.csv+b.csv", "--hidden", 4, "--epochs", 3, "-o")
        self.call(*words, "whole")
        for stop, code in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
            self.assertEqual(self.stop_after_an_epoch(words, stop.name, stop), code)
            self.assertEqual(self.answer(*words, stop.name, "--resume")["resumed_epochs"], 1)
            self.assertEqual(self.read(stop.name), self.read("whole"))
            self.assertEqual(self.read(f"{stop.name}.resume"), self.read("whole.resume"))

    def test_only_the_same_training_is_resumed(self):
        before = self.read("w")
        words = ("train", "lstm", "-o", "w", "--hidden", 4)
        self.assert_refused([*words, "a.csv"], "--resume")
        self.assert_refused([*words, "b.csv", "--resume"], "other recordings")
        self.assert_refused([*words, "a.csv", "--resume", "--scene", "hall.yaml"], "other scenes")
        self.assertEqual(self.read("w"), before)
        os.rename(self.folder / "a.csv", self.folder / "moved.csv")
        longer = self.answer(*words, "moved.csv", "--resume", "--epochs", 3)
        self.assertEqual((longer["epochs"][:2], len(longer["epochs"])), (self.report["epochs"], 3))

    def test_each_recording_may_have_its_own_scene_or_none(self):
        report = self.answer("train", "gan", "a.csv", "b.csv", "--scene", self.write("lawn.yaml", LAWN), "--scene", "",
                             "--hidden", 4, "--epochs", 1, "--attention", "off", "-o", "gan")
        self.assertEqual((report["switches"], report["warnings"]), ({"hidden": "4", "attention": "off"}, []))
        self.assertEqual([one["name"] for one in report["recordings"]], ["a.csv", "b.csv"])

    def test_what_the_trainer_refuses_leaves_no_file(self):
        before = sorted(os.listdir(self.folder))
        self.assert_refused(["train", "lstm", "a.csv", "-o", "new", "--attention", "on"], "--attention")
        self.assert_refused(["train", "lstm", "a.csv", "-o", "a.csv"], "one of the inputs")
        self.assert_refused(["train", "lstm", "a.csv", "-o", "-"], "regular file")
        self.assertEqual(sorted(os.listdir(self.folder)), before)

    def test_results_name_the_weights(self):
        named = [{"name": "w", "digest": self.answer("info", "w")["digest"]}]
        start = ("b.csv", "--at", 10, *self.lstm)
        checked = self.answer("check", *start, *QUERY)
        self.assertEqual((checked["weights"], checked["model"]["weights"]), (named, "w"))
        self.assertEqual(self.answer("predict", *start, "--samples", 2)["weights"], named)
        self.write("two.yaml", "people:\n  - {name: ann, at: [0, 0]}\n  - {name: bob, at: [5, 3]}\n")
        planned = self.answer("plan", "two.yaml", "--user", "ann", "--goal", "9,0", *self.lstm)
        self.assertEqual(planned["weights"], named)
        self.assertNotIn("does not use", str(planned["warnings"]))

    def test_results_name_built_in_weights_and_those_of_a_person(self):
        self.write("own.yaml", "people:\n  - {at: [0, 0], weights: w}\n  - {at: [3, 0]}\n")
        named = [{"name": name, "digest": self.answer("info", name)["digest"]} for name in ("w", "library:lstm")]
        self.assertEqual(self.answer("check", "own.yaml", "--model", "lstm", *QUERY)["weights"], named)
        unused = self.answer("check", "own.yaml", "--set", "model.weights=w", *QUERY)
        self.assertNotIn("weights", unused)
        self.assertEqual(sum("'weights'" in warning for warning in unused["warnings"]), 2)

    def test_a_checkpoint_notices_changed_weights(self):
        self.write("own.yaml", "people:\n  - {at: [0, 0]}\n  - {at: [3, 0]}\nmodel: {kind: lstm, weights: w}\n")
        words = ("check", "own.yaml", *QUERY, "--checkpoint", "saved")
        self.call(*words)
        self.call(*words)
        self.change_a_weight("w")
        self.assert_refused(words, "the file w differs")

    def test_evaluate_warns_of_what_was_trained_on(self):
        def scored(name):
            report = self.answer("evaluate", name, *self.lstm, "--moments", 1, "--runs", 20)
            self.assertEqual(report["scenes"][0]["weights"][0]["name"], "w")
            return report["warnings"]

        self.assertEqual(scored("b.csv"), [])
        os.rename(self.folder / "a.csv", self.folder / "renamed.csv")
        self.assertRegex(*scored("renamed.csv"), "w was trained on renamed.csv")
        os.rename(self.folder / "b.csv", self.folder / "a.csv")
        self.assertRegex(*scored("a.csv"), "a recording named a.csv")

    def test_the_other_commands_point_the_way(self):
        self.assert_refused(["fit", "a.csv", *self.lstm, "-o", "fit.yaml"], "crowdcheck train lstm")
        self.assert_refused(["evaluate", "a.csv", "b.csv", *self.lstm, "--leave-one-out"], "crowdcheck train lstm")
        self.assert_refused(["check", "w", *QUERY], "model.weights=")
        self.assert_refused(["check", "a.csv", "--model", "lstm", "--set", "model.weights=w.resume", *QUERY],
                            "training-state")
        self.write("goals.txt", "0 0\n60 0\n")
        warnings = self.answer("check", "a.csv", "--at", 10, *self.lstm, "--destinations", "goals.txt", *QUERY)
        self.assertIn("lstm does not use them", str(warnings["warnings"]))


if __name__ == "__main__":
    unittest.main()

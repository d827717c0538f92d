"""Helpers for the end-to-end tests: the built program, a scratch folder, and some small scenes."""

import contextlib
import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = str(Path(os.environ.get("CROWDCHECK", ROOT / "build/release/crowdcheck")).resolve())
DATA = (ROOT / os.environ.get("CROWDCHECK_DATA", "../shared/data")).resolve()
TIMEOUT = 120  # Seconds after which a call counts as hung.

# One person walks along x at a steady speed, which is drawn uniformly from 1 to 2 m/s.
WALKER = """\
people:
  - {name: ann, at: [0, 0], direction: [1, 0], speed: {uniform: [1, 2]}}
model: {tau: 0.05, noise: none}
"""

HALL = """\
walls:
  - [[0, 0], [8, 0]]
  - [[0, 3], [8, 3]]
zones:
  west: {rect: [0, 0.3, 2, 2.7]}
  east: {rect: [6, 0.3, 8, 2.7]}
people:
  - {name: ann, at: [2.5, 1.2], goal: east, group: pair}
  - {name: bob, at: [2.5, 1.9], goal: east, group: pair}
crowds:
  - {name: others, count: 4, in: east, goal: west}
"""


def with_chance(p):
    """Returns a formula that WALKER satisfies with probability p."""
    return f"F<=1 x(ann) > {2 - p}"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.write("walker.yaml", WALKER)
        self.write("hall.yaml", HALL)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def call(self, *words, exits=0, **how):
        """Runs the program in the scratch folder. `exits` is the expected code, or a tuple of them."""
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
        done = subprocess.run([PROGRAM, *map(str, words)], cwd=self.folder, encoding="utf-8", timeout=TIMEOUT, **how)
        self.assertIn(done.returncode, exits if isinstance(exits, tuple) else (exits,), f"{words}: {done.stderr}")
        return done

    def start(self, *words, **how):
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
        process = subprocess.Popen([PROGRAM, *map(str, words)], cwd=self.folder, encoding="utf-8", **how)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def wait_until_writing(self, process, least_bytes=0):
        """Waits until the process has an unfinished output file of at least that size. The file may be unnamed."""
        deadline = time.monotonic() + TIMEOUT
        while process.poll() is None and time.monotonic() < deadline:
            for descriptor in Path(f"/proc/{process.pid}/fd").iterdir():
                with contextlib.suppress(FileNotFoundError):
                    target = os.readlink(descriptor)
                    is_ours = target.startswith(str(self.folder.resolve())) and target.endswith((" (deleted)", ".part"))
                    if is_ours and descriptor.stat().st_size >= least_bytes:
                        return
            time.sleep(0.002)
        self.fail(f"{process.args} was never seen writing")

    def answer(self, *words, exits=0):
        return json.loads(self.call(*words, "--json", exits=exits).stdout)

    def assert_refused(self, words, *fragments):
        """Asserts that the call exits with 2, and prints no result and one error that contains the fragments."""
        done = self.call(*words, exits=2)
        self.assertEqual(done.stdout, "")
        self.assertEqual(done.stderr.count("error: "), 1, done.stderr)
        for fragment in fragments:
            self.assertIn(fragment, done.stderr)

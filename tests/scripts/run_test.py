"""Tests scripts/run, with stand-ins for the package manager and the build."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"

STAND_INS = {
    "tools/dpkg-query": """for name in "${@:3}"; do
        [[ " $ABSENT " == *" $name "* ]] && echo -n "<$name not-installed>" || echo -n "<$name installed>"
    done""",
    "tools/sudo": 'exec "$@"',
    "tools/apt-get": 'echo "apt-get $*"',
    "tools/cmake": """echo "[0/2] Re-checking globbed directories..."
        echo "$*" >> cmake.log
        echo "${BUILD_SAYS:-ninja: no work to do.}"
        exit "${BUILD_EXITS:-0}" """,
    "my project/build/release/crowdcheck": 'printf "%s\\n" "$PWD" "$@" "$(cat)"; exit 3',
    "my project/build/release/build.ninja": "",
}


class Run(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()
        shutil.copytree(SCRIPTS, self.folder / "my project/scripts")
        for name, body in STAND_INS.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"#!/bin/bash\n{body}\n")
            path.chmod(0o755)

    def run_script(self, words=("check", "a b"), **variables):
        environment = {"PATH": f"{self.folder / 'tools'}:{os.defpath}", **variables}
        return subprocess.run(["my project/scripts/run", *words], cwd=self.folder, env=environment,
                              input="typed", capture_output=True, text=True)

    def test_passes_everything_through_and_adds_nothing(self):
        done = self.run_script()
        self.assertEqual((done.returncode, done.stdout, done.stderr), (3, f"{self.folder}\ncheck\na b\ntyped\n", ""))

    def test_installs_only_what_the_core_lacks_and_talks_on_standard_error(self):
        done = self.run_script(ABSENT="g++ libtbb-dev libgtest-dev libtorch-dev", BUILD_SAYS="[1/9] Building")
        self.assertEqual(done.stdout, self.run_script().stdout)
        self.assertRegex(done.stderr, r"apt-get .* install --yes --no-install-recommends g\+\+ libtbb-dev\n\[1/9\]")

    def test_only_training_gets_libtorch_and_the_trainer(self):
        absent = "libtorch-dev libopenblas0-openmp"
        log = self.folder / "cmake.log"
        for words in (["check", "train"], ["train", "--help"], []):
            self.assertEqual(self.run_script(words, ABSENT=absent).stderr, "")
        self.assertNotRegex(log.read_text(), "crowdcheck-train|--preset")
        self.assertIn(f"--no-install-recommends {absent}\n", self.run_script(["train", "lstm"], ABSENT=absent).stderr)
        self.assertRegex(log.read_text(), "--preset release.*\n.*--target crowdcheck crowdcheck-train ")
        (self.folder / "my project/build/release/build.ninja").write_text("build crowdcheck-train: link\n")
        self.run_script(["train", "lstm"])
        self.assertEqual(log.read_text().count("--preset"), 1)

    def test_does_not_run_a_stale_program_after_a_failed_build(self):
        done = self.run_script(BUILD_SAYS="FAILED", BUILD_EXITS="1")
        self.assertEqual((done.returncode, done.stdout, done.stderr), (2, "", "FAILED\n"))


if __name__ == "__main__":
    unittest.main()

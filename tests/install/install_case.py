"""Helpers for the tests of installation. Each test works in a scratch folder outside the checkout."""

import functools
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from reuse_object import flags_of, key_of

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PROGRAM = Path(os.environ.get("CROWDCHECK", ROOT / "build/release/crowdcheck")).resolve()
BUILD = PROGRAM.parent
README_FILES = re.search(r"^\$ scripts/run check (\S+) (\S+)$", (ROOT / "README.md").read_text(), re.MULTILINE).groups()


def run(*command, **options):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=280, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} exits with {done.returncode}:\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
    return done.stdout


def without_timing(text):
    return {key: value for key, value in json.loads(text).items() if key != "timing"}


@functools.cache
def readme_check():
    return without_timing(run(PROGRAM, "check", *README_FILES, "--json", cwd=ROOT))


def cmake_cache_value(name):
    return re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)[1]


class InstallTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name).resolve()

    def assert_gives_readme_check(self, *command, cwd):
        self.assertEqual(without_timing(run(*command, cwd=cwd)), readme_check())

    @classmethod
    def make_repository(cls):
        """Commits a copy of the working tree to a new repository, and returns its folder."""
        copy = cls.folder / "repository"
        shutil.copytree(ROOT, copy, ignore=lambda folder, _: [".git", "build"] if folder == str(ROOT) else [])
        git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for words in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--no-verify", "--message=test"]):
            run(*git, *words)
        return copy

    @classmethod
    def object_reuse_settings(cls):
        """Returns the environment and CMake's arguments with which a build takes its objects from the main one."""
        entries = cls.folder / "objects"
        entries.mkdir(exist_ok=True)
        for entry in json.loads((BUILD / "compile_commands.json").read_text()):
            words = shlex.split(entry["command"])
            output = words[words.index("-o") + 1]
            (entries / key_of(output)).write_text("\n".join([str(Path(entry["directory"], output)), *flags_of(words)]))
        return os.environ | {"REUSED": str(entries)}, [
            f"-DCMAKE_CXX_COMPILER_LAUNCHER={sys.executable};-SIB;{HERE / 'reuse_object.py'}",
            f"-DCROWDCHECK_JOIN={cmake_cache_value('CROWDCHECK_JOIN')}"]

    def build_consumer(self, name, *arguments, env=None):
        shutil.copytree(HERE / "consumer", self.folder / name)
        build = self.folder / name / "build"
        run("cmake", "-S", self.folder / name, "-B", build, "-G", "Ninja", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
            *arguments, env=env)
        run("cmake", "--build", build, "--parallel", "2", env=env)
        return build

    def assert_consumer_works(self, build, examples_in):
        self.assert_gives_readme_check(build / "consumer", *README_FILES, cwd=examples_in)
        self.assertAlmostEqual(json.loads(run(build / "consumer"))["results"][0]["estimate"], 0.7**3, delta=0.01)
        refused = subprocess.run([build / "consumer", "absent.yaml", "safety"], capture_output=True, text=True)
        self.assertEqual((refused.returncode, refused.stderr[:32]), (2, "error: cannot read 'absent.yaml'"))
        [own] = [entry["command"] for entry in json.loads((build / "compile_commands.json").read_text())
                 if "consumer.dir" in entry["command"]]
        self.assertLessEqual(set(flags_of(shlex.split(own))), {"-c", "-o", "-std=c++17"})
        self.assertNotIn("-Werror", own)

"""Tests that CTest reports a test that does not run as skipped, and that with the recordings it fails CI."""

import os
import re
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

PASSES = "def test_passes(self): pass\n"
SKIPS = "def test_skips(self): self.skipTest('why')\n"
# Each file's test methods, and what CTest must report for it.
PYTHON_TESTS = {
    "passes": (PASSES, "Passed"),
    "one_skips": (PASSES + SKIPS, "Skipped"),
    "subtest_skips": ("def test_parts(self):\n    with self.subTest(): self.skipTest('why')\n" + PASSES, "Skipped"),
    "class_skips": ("@classmethod\ndef setUpClass(cls): raise unittest.SkipTest('why')\n" + PASSES, "Skipped"),
    "module_skips": ("raise unittest.SkipTest('why')", "Skipped"),
    "expects_failure": ("@unittest.expectedFailure\ndef test_fails(self): self.fail()", "Skipped"),
    "skips_and_fails": (SKIPS + "def test_fails(self): self.fail()", "Failed"),
    "empty": ("pass", "Failed"),
}

GOOGLETEST_CASES = """\
#include <gtest/gtest.h>
TEST(Suite, Passes) {}
TEST(Suite, Skips) { GTEST_SKIP(); }
TEST(Suite, DISABLED_IsOff) {}
using Each = testing::TestWithParam<int>;
TEST_P(Each, Passes) {}
INSTANTIATE_TEST_SUITE_P(Small, Each, testing::Values(1, 2));
#if 0
TEST(Suite, IsCompiledOut) {}
#endif
"""

PROJECT = f"""\
cmake_minimum_required(VERSION 3.25)
project(planted CXX)
enable_testing()
find_package(GTest REQUIRED)
include(GoogleTest)
include("{ROOT}/cmake/python_tests.cmake")
add_executable(unit tests/unit/cases_test.cc)
target_link_libraries(unit GTest::gtest_main)
gtest_discover_tests(unit TEST_PREFIX unit. DISCOVERY_MODE PRE_TEST)
foreach(name {" ".join(PYTHON_TESTS)})
  crowdcheck_python_test(cli.${{name}} ${{PROJECT_SOURCE_DIR}}/tests/cli/${{name}}_test.py)
endforeach()
"""


class SkippedTests(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.root = Path(scratch.name) / "project"
        files = {"CMakeLists.txt": PROJECT, "tests/unit/cases_test.cc": GOOGLETEST_CASES,
                 "tests/torch/absent_test.cc": "TEST_F(Torch,\n       Learns) {}", "tests/cli/unlisted_test.py": ""}
        for name, (methods, _) in PYTHON_TESTS.items():
            body = textwrap.indent(methods, "    ")
            files[f"tests/cli/{name}_test.py"] = f"import unittest\nclass Case(unittest.TestCase):\n{body}\n"
        for name, text in files.items():
            (cls.root / name).parent.mkdir(parents=True, exist_ok=True)
            (cls.root / name).write_text(text)
        (cls.root.parent / "shared/data").mkdir(parents=True)
        for words in (["-G", "Ninja", "-B", "build"], ["--build", "build"]):
            subprocess.run(["cmake", *words], cwd=cls.root, check=True, stdout=subprocess.DEVNULL)

    def ctest(self, *words):
        return subprocess.run(["ctest", "--test-dir", "build", "--output-junit", "report.xml", *words], cwd=self.root,
                              capture_output=True, text=True).stdout

    def check_report(self, *words, **variables):
        environment = {name: value for name, value in os.environ.items() if name != "CROWDCHECK_DATA"} | variables
        done = subprocess.run([sys.executable, ROOT / "scripts/check_tests_ran.py", "build/report.xml", *words],
                              cwd=self.root, env=environment, capture_output=True, text=True)
        return done.returncode, set(done.stdout.splitlines())

    def test_ctest_shows_a_partly_skipped_file_as_skipped_unless_it_fails(self):
        reported = dict(re.findall(r"Test +#\d+: cli\.(\w+) [ .*]+(\w+)", self.ctest("-R", "cli")))
        self.assertEqual(reported, {name: status for name, (_, status) in PYTHON_TESTS.items()})

    def test_with_the_recordings_every_test_that_did_not_run_is_an_error(self):
        self.ctest()
        self.assertEqual(self.check_report(), (1, {
            *(f"cli.{name} was skipped" for name, (_, status) in PYTHON_TESTS.items() if status == "Skipped"),
            "unit.Suite.Skips was skipped",
            "unit.Suite.IsOff was disabled",
            "tests/unit/cases_test.cc: Suite.IsCompiledOut is not part of the build",
            "tests/torch/absent_test.cc: Torch.Learns is not part of the build",
            "tests/cli/unlisted_test.py is not part of the build",
        }))

    def test_without_the_recordings_they_are_only_listed(self):
        self.ctest("-R", "Skips")
        code, lines = self.check_report(CROWDCHECK_DATA="absent")
        self.assertEqual(code, 0)
        self.assertIn("unit.Suite.Skips was skipped", lines)

    def test_a_partial_build_may_leave_tests_out_but_not_skip_them(self):
        self.ctest("-R", "Passes")
        self.assertEqual(self.check_report("--partial"), (0, set()))
        self.ctest("-R", "Passes|Skips")
        self.assertEqual(self.check_report("--partial"), (1, {"unit.Suite.Skips was skipped"}))


if __name__ == "__main__":
    unittest.main()

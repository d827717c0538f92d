"""Runs one file of Python tests for CTest: run_unittest.py FILE [CLASS...].

The exit code is 1 if a test failed or if there is no test. Otherwise it is 77, which CTest reports as skipped, if any
test or subtest was skipped or is expected to fail. It is 0 only if every test ran and passed.
"""

import importlib
import sys
import unittest
from pathlib import Path

SKIPPED = 77


def main(path, names):
    sys.path[0] = str(path.resolve().parent)
    try:
        module = importlib.import_module(path.stem)
    except unittest.SkipTest as reason:
        print(f"skipped: {reason}")
        return SKIPPED
    result = unittest.main(module, argv=[str(path), "--verbose", *names], exit=False).result
    if not result.wasSuccessful():
        return 1
    if result.skipped or result.expectedFailures:
        return SKIPPED
    if result.testsRun == 0:
        print(f"{path} has no test")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))

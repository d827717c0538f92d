"""Checks, from a report of `ctest --output-junit`, that no test was skipped, disabled or left out of the build.

Such tests are always listed. They are an error if the public recordings are present, since then nothing has a reason
not to run. The working directory is the project's root.
"""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

GOOGLETEST_CASE = re.compile(r"^(?:TYPED_)?TEST(?:_[FP])?\(\s*(\w+),\s*(\w+)\s*\)", re.MULTILINE)
# CTest calls a case FOLDER.SUITE.NAME, or with parameters FOLDER.PREFIX/SUITE.NAME/VALUE.
REPORTED_CASE = re.compile(r"\w+\.(?:\w+/)?(\w+)(?:/\w+)?\.(\w+)")


def not_run(report: ElementTree.ElementTree) -> Iterator[str]:
    for case in report.iter("testcase"):
        if case.get("status") not in ("run", "fail"):
            yield f"{case.get('name')} was {'disabled' if case.get('status') == 'disabled' else 'skipped'}"


def not_built(report: ElementTree.ElementTree) -> Iterator[str]:
    """Finds the tests that are in the source but not in the report, as happens when CMake lacks an optional library."""
    names = {case.get("name", "") for case in report.iter("testcase")}
    for path in sorted(Path("tests").rglob("*_test.py")):
        if ".".join(path.parts[1:]).removesuffix("_test.py") not in names:
            yield f"{path} is not part of the build"
    cases = {match.groups() for name in names if (match := REPORTED_CASE.match(name))}
    for path in sorted(Path("tests").rglob("*.cc")):
        for suite, name in GOOGLETEST_CASE.findall(path.read_text(encoding="utf-8")):
            # CTest drops this prefix from the names of disabled cases.
            if (suite.removeprefix("DISABLED_"), name.removeprefix("DISABLED_")) not in cases:
                yield f"{path}: {suite}.{name} is not part of the build"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path)
    parser.add_argument("--partial", action="store_true", help="the build is meant to hold only some of the tests")
    arguments = parser.parse_args()
    report = ElementTree.parse(arguments.report)
    problems = [*not_run(report), *(() if arguments.partial else not_built(report))]
    for problem in problems:
        print(problem)
    if not problems:
        return 0
    data = Path(os.environ.get("CROWDCHECK_DATA", "../shared/data"))
    if data.is_dir():
        print(f"error: the recordings are present in {data}, so every test must run", file=sys.stderr)
        return 1
    print(f"These are allowed, because there are no recordings in {data}")
    return 0


if __name__ == "__main__":
    sys.exit(main())

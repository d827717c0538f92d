"""Checks that includes follow the architecture's arrows, that only io/ opens files, and only cli/mpi/ sees MPI.

Takes C++ files by their paths from the project's root, which is the working directory.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may include these, and whatever they may.
ARROWS: dict[str, list[str]] = {
    "base": [],
    "logic": ["base"],
    "simulator": ["base"],
    "checker": ["logic"],
    "models": ["checker", "simulator"],
    "planner": ["models"],
    "io": ["planner"],
    "cli": ["io"],
    "include": [],
    "api": ["cli", "include"],
    "python": ["cli"],
    "packaging": ["cli"],
}
UNRESTRICTED = ("tests", "bench")

INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')
STANDARD_HEADER = re.compile(r"[a-z_]+")
COMMENT_OR_STRING = re.compile(r'//.*|"(?:\\.|[^"\\])*"')
OPENS_A_FILE = re.compile(
    r"<(fstream|fcntl\.h|fmt/os\.h)>|\b([io]?fstream|filebuf)\b|(\b(f|fre|p)open|(?<!\w)::open(at)?)\s*\("
    r"|\b(LoadFile|load_file|save_file)\b"
)


def reachable(folder: str) -> set[str]:
    return {folder}.union(*(reachable(other) for other in ARROWS[folder]))


def line_problems(folder: str, line: str, may_use_mpi: bool) -> Iterator[str]:
    if include := INCLUDE.match(line):
        quote, header = include.groups()
        # The public headers are named as a consumer names them.
        parts = re.sub("^crowdcheck/", "include/", header).split("/")
        if folder == "include" and parts[0] != "include" and not STANDARD_HEADER.fullmatch(header):
            yield f"a public header may not include {header}"
        elif header == "mpi.h" and not may_use_mpi:
            yield "only cli/mpi/ includes mpi.h"
        elif parts[0] in (*ARROWS, *UNRESTRICTED) and ".." not in parts:
            if parts[0] not in reachable(folder):
                yield f"{folder}/ may not include {header}"
        elif quote == '"' and parts[0] != "hwy":
            yield f"name {header} by its path from the project's root"
    if folder != "io" and OPENS_A_FILE.search(COMMENT_OR_STRING.sub("", line)):
        yield "only io/ opens files"


def problems(path: Path, text: str) -> list[str]:
    folder = path.parts[0]
    if folder in UNRESTRICTED:
        return []
    if folder not in ARROWS:
        return [f"{path}: {folder}/ has no place among the arrows of scripts/check_includes.py"]
    return [
        f"{path}:{number}: {problem}"
        for number, line in enumerate(text.splitlines(), 1)
        for problem in line_problems(folder, line, may_use_mpi=path.is_relative_to("cli/mpi"))
    ]


def main() -> int:
    found = [problem for path in map(Path, sys.argv[1:]) for problem in problems(path, path.read_text())]
    for problem in found:
        print(problem)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

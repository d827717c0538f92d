"""Checks that includes follow the architecture's arrows, that only io/ opens files, and who sees MPI and Torch.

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
    "training": ["models"],
    "io": ["planner"],
    "report": ["io"],
    "app": ["report"],
    "options": ["app"],
    "cli": ["options"],
    "include": [],
    "api": ["options", "include"],
    "python": ["options"],
    "packaging": ["cli"],
}
UNRESTRICTED = ("tests", "bench")
TORCH_FOLDERS = ("torch", "ATen", "c10", "caffe2")
# The one header of training/ that shows no Torch, and that cli/train/ alone may include.
TRAINING_FRONT = "training/learners.h"

INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')
STANDARD_HEADER = re.compile(r"[a-z_]+")
COMMENT_OR_STRING = re.compile(r'//.*|"(?:\\.|[^"\\])*"')
OPENS_A_FILE = re.compile(
    r"<(fstream|fcntl\.h|fmt/os\.h)>|\b([io]?fstream|filebuf)\b|(\b(f|fre|p)open|(?<!\w)::open(at)?)\s*\("
    r"|\b(LoadFile|load_file|save_file)\b"
)


def reachable(folder: str) -> set[str]:
    return {folder}.union(*(reachable(other) for other in ARROWS[folder]))


def line_problems(path: Path, line: str) -> Iterator[str]:
    folder = path.parts[0]
    if include := INCLUDE.match(line):
        quote, header = include.groups()
        # The public headers are named as a consumer names them.
        parts = re.sub("^crowdcheck/", "include/", header).split("/")
        if folder == "include" and parts[0] != "include" and not STANDARD_HEADER.fullmatch(header):
            yield f"a public header may not include {header}"
        elif header == "mpi.h" and not path.is_relative_to("cli/mpi"):
            yield "only cli/mpi/ includes mpi.h"
        elif parts[0] in TORCH_FOLDERS and folder != "training":
            yield "only training/ includes Torch"
        elif parts[0] in (*ARROWS, *UNRESTRICTED) and ".." not in parts:
            if parts[0] not in reachable(folder) and not (header == TRAINING_FRONT and path.match("cli/train/*")):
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
        for problem in line_problems(path, line)
    ]


def main() -> int:
    found = [problem for path in map(Path, sys.argv[1:]) for problem in problems(path, path.read_text())]
    for problem in found:
        print(problem)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

"""Checks that each C++ source compiles alone. Sources are given by their paths from the project's root.

In a joined unit, a source that lacks an include can still compile, because a neighbour has it. To save time, sources
with the same heavy headers share a precompiled header. It holds only system headers that every one of them includes
anyway, so it cannot supply a missing one.
"""

import functools
import os
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from tidy import ROOT, compile_flags

COMPILER = ["c++", "-w"]
INCLUDE = re.compile(r'^#include ([<"])([^>"]+)', re.MULTILINE)
HEAVY_HEADER = re.compile(r"(gtest|gmock|nlohmann|Eigen|ATen|torch|CLI)/.*|algorithm|memory")
# Precompiling takes about as long as it then saves on three sources.
FEWEST_TO_PRECOMPILE = 4


@functools.cache
def system_headers(path: Path, root: Path) -> frozenset[str]:
    """Returns the system headers that a file includes, directly or through headers of the project."""
    found: set[str] = set()
    for bracket, name in INCLUDE.findall(path.read_text(encoding="utf-8")):
        if bracket == "<":
            found.add(name)
        elif (root / name).is_file():
            found |= system_headers(root / name, root)
    return frozenset(found)


def errors_of(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    return "" if done.returncode == 0 else done.stderr or f"{command} exits with {done.returncode}\n"


def errors_of_group(sources: list[Path], flags: tuple[str, ...], root: Path) -> str:
    command = [*COMPILER, *flags]
    with TemporaryDirectory() as scratch:
        if len(sources) >= FEWEST_TO_PRECOMPILE:
            shared = frozenset.intersection(*(system_headers(source, root) for source in sources))
            header = Path(scratch) / "shared.h"
            header.write_text("".join(f"#include <{name}>\n" for name in sorted(shared)))
            if errors := errors_of([*command, "-x", "c++-header", str(header), "-o", f"{header}.gch"]):
                return errors
            command += ["-include", str(header)]
        return "".join(errors_of([*command, "-fsyntax-only", str(source)]) for source in sources)


def errors_alone(flags: dict[Path, list[str]], root: Path) -> str:
    """Compiles each source in `flags` with its flags, and returns the compiler's errors."""
    groups = defaultdict(list)
    for source, its_flags in flags.items():
        heavy = frozenset(filter(HEAVY_HEADER.fullmatch, system_headers(source, root)))
        groups[tuple(its_flags), heavy].append(source)
    largest_first = sorted(groups, key=lambda key: -len(groups[key]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return "".join(pool.map(lambda key: errors_of_group(groups[key], key[0], root), largest_first))


def main() -> int:
    flags = compile_flags()
    # A Highway source includes itself, and is compiled alone in every build.
    sources = [ROOT / name for name in sys.argv[1:] if "hwy/foreach_target.h" not in (ROOT / name).read_text()]
    if strays := [str(source) for source in sources if source not in flags]:
        print("not part of any target:", *strays)
        return 1
    errors = errors_alone({source: flags[source] for source in sources}, ROOT)
    print(errors, end="")
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main())

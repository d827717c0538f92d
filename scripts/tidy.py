"""Runs clang-tidy on C++ sources, given by their paths from the project's root.

Most of clang-tidy's time goes into system headers, so each folder's sources are joined into as few translation units as
cmake/joined_units.cmake allows. They are pasted, not included, because several checks look at the main file alone. A
Highway source includes itself once for each instruction set; it is linted on its own, for the static target only.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "lint"
# The build reports the compiler's warnings, so they are turned off here.
EXTRA_FLAGS = ["-w", "-DHWY_COMPILE_ONLY_STATIC"]
# LibTorch's headers hold vectors of incomplete types. Clang 14 refuses those unless std::vector is not constexpr.
BEFORE_TORCH = """#include <memory>
#include <string>
#pragma push_macro("_GLIBCXX20_CONSTEXPR")
#undef _GLIBCXX20_CONSTEXPR
#define _GLIBCXX20_CONSTEXPR
#define __fill_a1 fill_bits  // One overload in <vector> is declared elsewhere, as constexpr.
#include <vector>
#undef __fill_a1
#pragma pop_macro("_GLIBCXX20_CONSTEXPR")
"""


@dataclass
class Unit:
    name: str
    sources: list[Path]
    flags: list[str]


def compile_flags() -> dict[Path, list[str]]:
    """Returns, for each source, the compiler's flags that affect its meaning."""
    subprocess.run(["cmake", "--preset", "lint"], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        flags[Path(entry["file"])] = [word for word in words if word.startswith(("-D", "-I", "-isystem", "-std"))]
    return flags


def uses_torch(flags: list[str]) -> bool:
    return any("torch" in flag for flag in flags)


def joinable_groups(sources: list[Path]) -> list[list[Path]]:
    """Splits the sources into groups within which no private names clash."""
    command = ["cmake", f"-DROOT={ROOT}", f"-DSOURCES={';'.join(map(str, sources))}", "-DSIZE=0",
               "-P", str(ROOT / "cmake" / "joined_units.cmake")]
    lines = subprocess.check_output(command, text=True).splitlines()
    return [[Path(path) for path in line.removeprefix("-- ").split("|")] for line in lines]


def units_of(sources: list[Path], flags: dict[Path, list[str]]) -> list[Unit]:
    folders = defaultdict(list)
    for source in sources:
        parts = source.relative_to(ROOT).parts
        folders["/".join(parts[:2 if parts[0] == "tests" else 1]), uses_torch(flags[source])].append(source)
    return [
        Unit(f"{folder} ({len(members)} files)" if members[1:] else str(members[0].relative_to(ROOT)),
             members, list(dict.fromkeys(flag for member in members for flag in flags[member])))
        for (folder, _), folder_sources in folders.items()
        for members in joinable_groups(folder_sources)
    ]


def tidy(unit: Unit) -> bool:
    lines: list[str] = []
    origins: list[str] = []
    for source in unit.sources:
        text = source.read_text().splitlines()
        lines += text
        origins += [f"{source.relative_to(ROOT)}:{number + 1}" for number in range(len(text))]

    start = time.monotonic()
    with TemporaryDirectory(dir=BUILD) as scratch:
        joined = Path(scratch) / "joined.cc"
        joined.write_text("\n".join(lines) + "\n")
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(joined), "--"]
        flags = unit.flags + EXTRA_FLAGS
        if uses_torch(flags):
            (Path(scratch) / "before_torch").write_text("#pragma GCC system_header\n" + BEFORE_TORCH)
            flags += ["-Wno-invalid-constexpr", "-include", f"{scratch}/before_torch"]
        done = subprocess.run(command + flags, capture_output=True, text=True)
    findings = re.sub(rf"{re.escape(str(joined))}:(\d+)", lambda match: origins[int(match[1]) - 1], done.stdout)
    if done.returncode != 0 and not findings:
        findings = done.stderr
    outcome = "ok" if done.returncode == 0 else "FAILED"
    print(f"{findings}{unit.name}: {outcome} in {time.monotonic() - start:.0f} s", flush=True)
    return done.returncode == 0


def main() -> int:
    flags = compile_flags()
    sources = [ROOT / name for name in sys.argv[1:]]
    if strays := [str(source) for source in sources if source not in flags]:
        print("not part of any target:", *strays)
        return 1
    # The largest units go first, so that the cores finish together.
    units = sorted(units_of(sources, flags), key=lambda unit: -len(unit.sources))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(tidy, units))) else 1


if __name__ == "__main__":
    sys.exit(main())

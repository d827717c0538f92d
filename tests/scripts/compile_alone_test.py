"""Tests the check that no source relies on the includes of a neighbour."""

import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
from compile_alone import FEWEST_TO_PRECOMPILE, errors_alone  # noqa: E402

COMPLETE = '#include <cstddef>\n#include "part.h"\nPart part;\nstd::jmp_buf buffer;\n'


def errors_beside_complete_sources(text):
    """Checks `text` as last.cc, among enough other sources that they share a precompiled header."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        (root / "part.h").write_text("#include <csetjmp>\nstruct Part {};\n")
        sources = {root / f"{number}.cc": COMPLETE for number in range(FEWEST_TO_PRECOMPILE)} | {root / "last.cc": text}
        for path, content in sources.items():
            path.write_text(content)
        return errors_alone(dict.fromkeys(sources, [f"-I{root}"]), root)


class CompileAlone(unittest.TestCase):
    def test_complete_sources_pass(self):
        self.assertEqual(errors_beside_complete_sources(COMPLETE), "")

    def test_a_missing_header_of_the_project_is_reported(self):
        self.assertRegex(errors_beside_complete_sources("#include <csetjmp>\nPart part;\n"), "last.cc:2:.*Part")

    def test_a_missing_system_header_is_reported(self):
        errors = errors_beside_complete_sources("#include <cstddef>\nstd::jmp_buf buffer;\n")
        self.assertRegex(errors, "last.cc:2:.*jmp_buf")


if __name__ == "__main__":
    unittest.main()

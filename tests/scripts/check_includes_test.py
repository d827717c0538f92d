"""The check that includes follow the arrows and that only io/ opens files."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "check_includes.py"


def complaints(path, text):
    with tempfile.TemporaryDirectory() as root:
        file = Path(root, path)
        file.parent.mkdir(parents=True)
        file.write_text(text)
        done = subprocess.run([sys.executable, SCRIPT, path], cwd=root, capture_output=True, text=True)
    assert done.returncode == (1 if done.stdout else 0) and not done.stderr, done
    return done.stdout


class CheckIncludes(unittest.TestCase):
    def test_accepts_includes_along_the_arrows(self):
        text = '#include <vector>\n#include "base/error.h"\n#include "logic/state.h"\n#include "models/sfm/a.h"\n'
        for path in ("models/sfm/a.cc", "io/a.cc", "cli/a.cc", "tests/base/a.cc"):
            self.assertEqual(complaints(path, text), "")

    def test_names_the_line_of_an_include_against_them(self):
        self.assertEqual(
            complaints("logic/a.h", '#pragma once\n#include "checker/model.h"\n'),
            "logic/a.h:2: logic/ may not include checker/model.h\n",
        )

    def test_keeps_the_checker_and_the_simulator_apart(self):
        self.assertIn("may not", complaints("checker/a.cc", "#include <simulator/scene/scene.h>"))
        self.assertIn("may not", complaints("simulator/a.cc", '  # include "logic/state.h"'))

    def test_keeps_the_libraries_and_the_jobs_from_the_command_line(self):
        for path in ("api/a.cc", "python/native/a.cc", "options/a.cc", "app/a.cc"):
            self.assertIn("may not", complaints(path, '#include "cli/console.h"'))
        self.assertIn("may not", complaints("app/a.cc", '#include "options/option_table.h"'))
        self.assertIn("may not", complaints("io/a.cc", '#include "report/common/json.h"'))

    def test_refuses_relative_includes(self):
        for header in ("../io/files.h", "base/../io/files.h", "error.h"):
            self.assertIn("project's root", complaints("base/a.cc", f'#include "{header}"'))

    def test_refuses_a_folder_that_has_no_place(self):
        self.assertIn("no place", complaints("extras/a.cc", ""))

    def test_keeps_the_public_headers_to_the_standard_library(self):
        self.assertEqual(complaints("include/crowdcheck/a.h", '#include <string>\n#include "crowdcheck/b.h"'), "")
        self.assertEqual(complaints("api/a.cc", '#include "crowdcheck/a.h"\n#include "io/files/files.h"'), "")
        for header in ('"base/error.h"', "<fmt/core.h>"):
            self.assertIn("may not", complaints("include/crowdcheck/a.h", f"#include {header}"))
        self.assertIn("may not", complaints("io/a.cc", '#include "crowdcheck/a.h"'))

    def test_lets_only_io_open_files(self):
        for line in ("#include <fstream>", "std::ifstream in(path);", 'std::fopen(p, "r");', "fd = ::open(p, 0);"):
            self.assertIn("only io/", complaints("models/a.cc", line))
            self.assertEqual(complaints("io/a.cc", line), "")

    def test_keeps_mpi_to_its_own_program(self):
        self.assertIn("only cli/mpi/", complaints("cli/a.cc", "#include <mpi.h>"))
        self.assertEqual(complaints("cli/mpi/a.cc", "#include <mpi.h>"), "")

    def test_keeps_torch_to_training_and_training_to_its_own_program(self):
        self.assertEqual(complaints("training/a.cc", '#include <ATen/ATen.h>\n#include "models/crowd_model.h"'), "")
        self.assertEqual(complaints("cli/train/a.cc", '#include "training/learners.h"'), "")
        self.assertIn("may not", complaints("cli/train/a.cc", '#include "training/trainable_parameters.h"'))
        self.assertIn("may not", complaints("training/a.cc", '#include "io/files/files.h"'))
        for path in ("cli/a.cc", "models/a.cc"):
            self.assertIn("may not", complaints(path, '#include "training/learners.h"'))
        for path in ("cli/train/a.cc", "models/learned/a.cc"):
            self.assertIn("only training/", complaints(path, "#include <torch/torch.h>"))

    def test_is_not_misled_by_comments_strings_and_members(self):
        self.assertEqual(complaints("models/a.cc", '// no ifstream\nsay("fopen(x)");\nvoid Door::open() {}'), "")


if __name__ == "__main__":
    unittest.main()

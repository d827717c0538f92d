"""Tests that pip installs the Python package without a network."""

import os
import shlex
import subprocess
import sys
import unittest

from install_case import README_FILES, ROOT, InstallTest, run

CHECK = """
import importlib.resources, json, sys, crowdcheck
assert crowdcheck.__file__.startswith(sys.prefix)
assert all((importlib.resources.files(crowdcheck) / name).is_file() for name in ("py.typed", "_native.pyi"))
print(json.dumps(crowdcheck.check(*sys.argv[1:]).json))
"""


class Pip(InstallTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.repository = cls.make_repository()

    def pip_in_new_venv(self, name):
        run(sys.executable, "-m", "venv", "--system-site-packages", self.folder / name)
        return [self.folder / name / "bin/python", "-m", "pip", "--isolated", "install", "--no-index", "--no-cache-dir"]

    def assert_installs(self, name, source):
        environment, arguments = self.object_reuse_settings()
        pip = self.pip_in_new_venv(name)
        run(*pip, source, cwd=self.folder, env=environment | {"CMAKE_ARGS": shlex.join(arguments)})
        files = [ROOT / one for one in README_FILES]
        self.assert_gives_readme_check(pip[0], "-I", "-c", CHECK, *files, cwd=self.folder)

    def test_from_a_checkout(self):
        self.assert_installs("from-path", self.repository)
        self.assertEqual(run("git", "-C", self.repository, "status", "--porcelain"), "")

    def test_from_a_git_url(self):
        self.assert_installs("from-git", f"git+{self.repository.as_uri()}")

    def test_a_missing_library_is_explained(self):
        done = subprocess.run([*self.pip_in_new_venv("lacking"), self.repository], capture_output=True, text=True,
                              env=os.environ | {"CMAKE_ARGS": "-DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON"})
        self.assertNotEqual(done.returncode, 0)
        self.assertRegex(done.stderr, r"apt-get install .*libhwy-dev.*pybind11-dev")


if __name__ == "__main__":
    unittest.main()

"""Tests a consumer that fetches crowdcheck from a git URL."""

import unittest

from install_case import InstallTest, run


class Fetch(InstallTest):
    def test_a_consumer_gets_the_library_and_nothing_else(self):
        repository = self.make_repository()
        environment, arguments = self.object_reuse_settings()
        build = self.build_consumer("consumer", f"-DREPOSITORY={repository.as_uri()}", *arguments, env=environment)
        self.assert_consumer_works(build, repository)

        self.assertNotIn("-Werror", (build / "compile_commands.json").read_text())
        self.assertNotRegex((build / "CMakeCache.txt").read_text(), "MPI_CXX|TORCH|GTest|pybind11|BUILD_TYPE:STRING=.")
        self.assertFalse((build / "CPackConfig.cmake").exists())
        self.assertFalse((build / "_deps/crowdcheck-build/crowdcheck").exists())
        run("cmake", "--install", build, "--prefix", self.folder / "prefix")
        self.assertFalse((self.folder / "prefix").exists())


if __name__ == "__main__":
    unittest.main()

"""Tests the contents of the Debian packages, and `cmake --install`."""

import re
import unittest

from install_case import BUILD, PROGRAM, README_FILES, ROOT, InstallTest, run


def commands():
    return re.findall(r"(?m)^  (\w+)  ", run(PROGRAM, "--help"))


def options_of(command):
    names = re.findall(r"(?m)^  (-[\w,-]+)", run(PROGRAM, command, "--help"))
    return {name for both in names for name in both.split(",")} - {"-h"}


class Package(InstallTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", cls.folder, cwd=cls.folder)
        [cls.deb] = cls.folder.glob("crowdcheck_*.deb")
        run("dpkg-deb", "-x", cls.deb, cls.folder / "root")
        cls.usr = cls.folder / "root/usr"
        cls.data = cls.usr / "share/crowdcheck"

    def assert_depends_on_its_libraries(self, deb, binaries):
        depends = {one.split()[0] for one in re.split("[,|]", run("dpkg-deb", "-f", deb, "Depends"))}
        for binary in binaries:
            headers = run("objdump", "-p", binary)
            self.assertNotRegex(headers, "RUNPATH|RPATH")
            for library in re.findall(r"NEEDED +(\S+)", headers):
                owners = re.findall(r"(?m)^([^:\s]+):", run("dpkg-query", "-S", f"*/{library}"))
                self.assertTrue(depends & set(owners), f"{library} is in {owners}, and the package needs {depends}")
        return depends

    def test_the_program_runs_the_check_of_the_readme(self):
        self.assert_gives_readme_check(self.usr / "bin/crowdcheck", "check", *README_FILES, "--json", cwd=self.data)
        self.assertEqual((self.data / "properties/safety.bltl").read_text(),
                         (ROOT / "properties/safety.bltl").read_text())

    def test_it_depends_on_what_it_loads_and_not_on_mpi_or_torch(self):
        binaries = [self.usr / "bin/crowdcheck", *self.usr.glob("lib/**/libcrowdcheck.so")]
        self.assertEqual(len(binaries), 2)
        self.assertNotRegex(" ".join(self.assert_depends_on_its_libraries(self.deb, binaries)), "mpi|python|torch")

    @unittest.skipUnless((BUILD / "crowdcheck-mpi").exists(), "there is no MPI here")
    def test_mpi_has_a_package_of_its_own(self):
        [deb] = self.folder.glob("crowdcheck-mpi_*.deb")
        run("dpkg-deb", "-x", deb, self.folder / "mpi")
        depends = self.assert_depends_on_its_libraries(deb, [self.folder / "mpi/usr/bin/crowdcheck-mpi"])
        self.assertIn("crowdcheck", depends)

    @unittest.skipUnless((BUILD / "crowdcheck-train").exists(), "there is no LibTorch here")
    def test_the_trainer_has_a_package_of_its_own(self):
        [deb] = self.folder.glob("crowdcheck-train_*.deb")
        run("dpkg-deb", "-x", deb, self.folder / "train")
        depends = self.assert_depends_on_its_libraries(deb, [self.folder / "train/usr/bin/crowdcheck-train"])
        self.assertLessEqual({"crowdcheck", "libopenblas0-openmp"}, depends)
        self.assertFalse((self.usr / "bin/crowdcheck-train").exists())

    def test_the_library_exports_only_the_public_names(self):
        [library] = self.usr.glob("lib/**/libcrowdcheck.so")
        names = run("nm", "--dynamic", "--defined-only", "--demangle", library)
        self.assertIn("crowdcheck::v1::check", names)
        self.assertEqual(re.findall(r"(?m)^\w+ T (?!crowdcheck::v1::).*", names), [])

    def test_a_consumer_finds_an_installation_that_was_moved(self):
        run("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved here")
        build = self.build_consumer("consumer", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.assert_consumer_works(build, prefix / "share/crowdcheck")
        for name in ("crowdcheck-mpi", "crowdcheck-train"):
            self.assertEqual((prefix / "bin" / name).exists(), (BUILD / name).exists())

    def test_the_man_page_has_every_option(self):
        page = run("bash", "-c", 'MANWIDTH=200 man --warnings -l "$0" 2>&1', self.usr / "share/man/man1/crowdcheck.1")
        self.assertNotIn("warning:", page)
        sections = dict(re.findall(r"(?ms)^crowdcheck (\w+)\n(.*?)(?=^\S)", page))
        self.assertEqual(list(sections), commands())
        for command, text in sections.items():
            self.assertLessEqual(options_of(command) - {"--help"}, set(re.findall(r"-[\w-]+", text)))

    def test_bash_completes_commands_and_options(self):
        def offers(*words):
            script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _crowdcheck; echo "${COMPREPLY[*]}"'
            file = self.usr / "share/bash-completion/completions/crowdcheck"
            return set(run("bash", "-c", script, file, "crowdcheck", *words).split())

        self.assertEqual(offers("che"), {"check"})
        self.assertEqual(offers("check", "exa"), set())
        for command in commands():
            self.assertEqual(offers(command, "-"), options_of(command))

    def test_zsh_is_told_every_option(self):
        script = '_arguments() { print -l -- "$@" }; words=(crowdcheck $1 -); CURRENT=3; source "$0"'
        for command in commands():
            told = run("zsh", "-fc", script, self.usr / "share/zsh/vendor-completions/_crowdcheck", command)
            self.assertEqual(set(re.findall(r"(?m)^\*?(-[\w-]+)\[", told)), options_of(command))


if __name__ == "__main__":
    unittest.main()

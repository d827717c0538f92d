"""Tests the choice of the sources that are compiled as one translation unit."""

import subprocess
import tempfile
import time
import unittest
from pathlib import Path

CMAKE = Path(__file__).resolve().parents[2] / "cmake"

# Each declares `item` for its own file.
PRIVATE_DECLARATIONS = [
    "namespace { int item(int x) { return x; } }",
    "namespace {\n[[nodiscard]] std::map<int, std::pair<int, int>> item(\n    int x) noexcept { return {}; }\n}",
    "namespace { template <typename T = int> requires(sizeof(T) > 1) auto item(T x) -> T { return x; } }",
    "namespace { constexpr int first = 1 << 3, item = 2; }",
    "namespace { const int item[] = {1, 2}; }",
    "namespace { std::atomic<bool> item; }",
    "namespace { const Point item{1, 2}; }",
    "namespace { const auto item = [](int x) { return x; }; }",
    "namespace { class item final : public Base { int x; }; }",
    "namespace { enum class item : char { kOne }; }",
    "namespace { enum Kind { first, item }; }",
    "namespace { template <typename T> concept item = true; }",
    "namespace project::part { static int item() { return 1; } }",
    "struct item { int x; };",
    "int item() { return 1; }",
    "using item = int;",
    "using other::item;",
    "namespace item = other;",
    "Box& Box::operator=(const Box&) { return *this; }\nstatic int item() { return 1; }",
    'const char* text = R"(}" // {)"; const char* more = R"x(a)" {)x"; char q = \'"\'; /* { */ static int item;',
]

# What these declare cannot be told from their text, or is found without being named.
UNBOUNDED_DECLARATIONS = [
    "#define item 1",
    "using namespace other;",
    "namespace { bool operator<(Point a, Point b) { return a.x < b.x; } }",
    "template <> struct fmt::formatter<Point> {};",
    "DECLARE_SOMETHING(item);",
    "static int (*item)(int);",
]


class JoinedUnits(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(suffix=" with a space")
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name).resolve()

    def write(self, files):
        for name, text in files.items():
            (self.root / name).write_text(text + "\n")

    def run_command(self, *words):
        done = subprocess.run(words, cwd=self.root, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def units(self, files, size=0):
        """Returns each unit as the stems of its sources, such as "ab" for a.cc and b.cc."""
        self.write(files)
        sources = ";".join(str(self.root / name) for name in files if name.endswith(".cc"))
        printed = self.run_command("cmake", f"-DROOT={self.root}", f"-DSOURCES={sources}", f"-DSIZE={size}",
                                   "-P", CMAKE / "joined_units.cmake")
        return sorted("".join(Path(path).stem for path in line.split("|")) for line in printed.splitlines())

    def test_a_private_name_keeps_out_only_the_files_that_look_it_up(self):
        user, bystander = "void use() { item(1); }", "void pass() { a.item(b->item, c::item, \"item\"); }  // item"
        for declaration in PRIVATE_DECLARATIONS:
            with self.subTest(declaration):
                self.assertEqual(self.units({"a.cc": declaration, "b.cc": user, "c.cc": bystander}), ["ac", "b"])
                self.assertEqual(self.units({"a.cc": user, "b.cc": declaration}), ["a", "b"])

    def test_a_file_is_alone_if_its_names_do_not_describe_it(self):
        for declaration in UNBOUNDED_DECLARATIONS:
            with self.subTest(declaration):
                self.assertEqual(self.units({"a.cc": "int a;", "b.cc": declaration, "c.cc": "int c;"}), ["ac", "b"])

    def test_a_header_counts_unless_the_owner_of_the_name_includes_it(self):
        files = {"inner.h": "int item(int);", "outer.h": '#include "inner.h"', "b.cc": '#include "outer.h"'}
        private = "static int item(double) { return 1; }"
        self.assertEqual(self.units({"a.cc": private, **files}), ["a", "b"])
        self.assertEqual(self.units({"a.cc": f'#include "inner.h"\n{private}', **files}), ["ab"])

    def test_public_names_members_and_equal_using_declarations_are_shared(self):
        self.assertEqual(self.units({
            "a.h": "int item();",
            "a.cc": '#include "a.h"\nusing x::y;\nstruct A { int size(); };\nint item() { int local = y; }',
            "b.cc": '#include "a.h"\nusing x::y;\nstruct B { int size(); };\nint b() { int local = item() + y; }',
        }), ["ab"])
        self.assertEqual(self.units({"a.cc": "using x::y;", "b.cc": "using z::y;"}), ["a", "b"])

    def test_test_cases_clash_by_suite_and_name(self):
        cases = {"a.cc": "TEST(Suite, One) {}", "b.cc": "TEST(Suite, Two) {}", "c.cc": "TEST(Suite, One) {}"}
        self.assertEqual(self.units(cases), ["ab", "c"])

    def test_a_clash_moves_no_other_source(self):
        files = {f"{stem}.cc": f"static int {stem};" for stem in "abcdefg"}
        self.assertEqual(self.units(files, size=3), ["abc", "def", "g"])
        self.assertEqual(self.units(files | {"b.cc": "static int a;"}, size=3), ["ac", "b", "def", "g"])

    def test_a_build_does_not_pick_up_an_overload_that_an_edit_adds_to_a_neighbour(self):
        self.write({
            "CMakeLists.txt": "cmake_minimum_required(VERSION 3.25)\nproject(planted CXX)\nset(CROWDCHECK_JOIN ON)\n"
                              f'add_executable(crowdcheck_io a.cc b.cc)\ninclude("{CMAKE}/joined_builds.cmake")',
            "a.cc": "namespace { int third(int x) { return x / 3; } }",
            "b.cc": "namespace { double half(double x) { return x / 2; } }\nint main() { return half(3) != 1.5; }",
        })
        self.run_command("cmake", "-G", "Ninja", "-B", "build")
        self.assertEqual(self.run_command("cmake", "--build", "build").count("Building"), 1)
        self.run_command("build/crowdcheck_io")

        time.sleep(0.05)  # File times advance in ticks of the kernel's clock.
        self.write({"a.cc": "namespace { int half(int x) { return x / 2; } }"})
        self.run_command("c++", "-include", "a.cc", "b.cc", "-o", "naively_joined")
        self.assertEqual(subprocess.run([self.root / "naively_joined"]).returncode, 1)
        self.run_command("cmake", "--build", "build")
        self.run_command("build/crowdcheck_io")


if __name__ == "__main__":
    unittest.main()

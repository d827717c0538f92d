"""Checks the manual: its examples run, its command reference agrees with --help, and its links resolve.

The examples of README.md and of each page under docs/ run in a scratch folder with a copy of examples/.

- A yaml, bltl or csv block whose first line is a comment with a file's name (`# hall.yaml`, `// hall.bltl`) is
  written to that file.
- In a console block, a line that begins `$ crowdcheck` or `$ scripts/run` is run by the shell. It must exit with 0,
  or with N if it ends in `# exits N`. It is skipped if it names ../shared/data and the recordings are absent.
- The output shown under it must have the real output's verdict words in the same order; with `...` in it, only some.

In the command reference, an option is documented by a table row that names it in the first cell. The row is in the
command's own section, or in a section "Options for ..." to which that section links.
"""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import DATA, PROGRAM, ROOT, TIMEOUT

BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|//) *([\w./-]+\.\w+) *\n")
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
# "the formula is false in run 3" depends on the instruction set, and is no verdict.
VERDICT = re.compile(r"(?<!formula is )\b(?:holds|fails|undecided|true|false)\b")
OPTION = re.compile(r"(?<![\w-])--?[a-z][a-z-]*")
HELP_ENTRY = re.compile(r"^  (-[\w,-]+)(.*(?:\n {3,}\S.*)*)", re.MULTILINE)
HELP_DEFAULT = re.compile(r"\((?:default:? )?(\d[\d.,]*)\)$")
LINK = re.compile(r"\]\(([^)\s]+)\)")

INDEX = ROOT / "docs/README.md"
REFERENCE = ROOT / "docs/reference/commands.md"
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks_of(text):
    return [(kind, re.sub(rf"(?m)^{indent}", "", body)) for indent, kind, body in BLOCK.findall(text)]


def write_named_file(folder, kind, body):
    if kind in ("yaml", "bltl", "csv") and (name := FILE_NAME.match(body)):
        (folder / name[1]).parent.mkdir(parents=True, exist_ok=True)
        # CSV has no comments. The others keep theirs, so that messages give the lines that the reader sees.
        (folder / name[1]).write_text(body[name.end():] if kind == "csv" else body, encoding="utf-8")


def keeps_verdicts(shown, real):
    expected, found = VERDICT.findall(shown), VERDICT.findall(real)
    if expected and "..." not in shown:
        return expected == found
    rest = iter(found)
    return all(word in rest for word in expected)


def lay_out_project(scratch):
    folder = scratch / "project"
    shutil.copytree(ROOT / "examples", folder / "examples")
    for link, target in (("project/scripts/run", PROGRAM), ("bin/crowdcheck", PROGRAM), ("shared/data", DATA)):
        (scratch / link).parent.mkdir()
        (scratch / link).symlink_to(target)
    return folder


def prose_of(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchor_of(heading):
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def anchors_of(page):
    text = prose_of(page)
    return {*map(anchor_of, re.findall(r"(?m)^#+ (.*)", text)), *re.findall(r'<a id="([^"]+)">', text)}


def links_of(page):
    """The file and the anchor, which may be empty, of each relative link."""
    targets = [link.partition("#") for link in LINK.findall(prose_of(page)) if "://" not in link]
    return [((page.parent / path if path else page).resolve(), anchor) for path, _, anchor in targets]


def broken_links(page):
    return [(file, anchor) for file, anchor in links_of(page)
            if not file.exists() or (anchor and anchor not in anchors_of(file))]


def help_of(*command):
    return subprocess.check_output([PROGRAM, *command, "--help"], encoding="utf-8", timeout=TIMEOUT)


def listed_commands():
    return re.findall(r"(?m)^  (\w+)  ", help_of().partition("Commands:\n")[2].partition("\n\n")[0])


def options_in_help(command):
    """Maps each option to its default if the help gives that as a number, and otherwise to None."""
    options = {}
    for names, description in HELP_ENTRY.findall(help_of(command)):
        default = HELP_DEFAULT.search(description.strip())
        options |= dict.fromkeys(names.split(","), default and default[1])
    return options


def sections_of(text):
    parts = re.split(r"(?m)^## (.*)\n", text)
    return {anchor_of(heading): body for heading, body in zip(parts[1::2], parts[2::2])}


def documented_options(sections, command):
    """Maps each option to its cell of the column Default. The command's own row wins over a shared one."""
    shared = [sections[anchor] for anchor in re.findall(r"\]\(#(options-for-[\w-]+)\)", sections[command])]
    options = {}
    for row in re.findall(r"(?m)^\| `-.*", "".join([*shared, sections[command]])):
        names, default = re.split(r"(?<!\\)\|", row)[1:3]
        options |= dict.fromkeys(OPTION.findall(names), default.strip())
    return options


class Examples(unittest.TestCase):
    def run_example(self, folder, command, shown):
        if "../shared/data" in command and not DATA.is_dir():
            self.skipTest("the recordings are absent")
        environment = os.environ | {"PATH": f"{folder.parent / 'bin'}:{os.environ['PATH']}"}
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, env=environment,
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=TIMEOUT)
        exits = re.search(r"# exits (\d+)$", command)
        cut_off_by_reader = done.returncode == 128 + signal.SIGPIPE
        self.assertEqual(0 if cut_off_by_reader else done.returncode, int(exits[1]) if exits else 0, done.stderr)
        real = done.stderr + done.stdout
        self.assertTrue(keeps_verdicts(shown, real), f"the manual shows\n{shown}but the program prints\n{real}")

    def run_page(self, page, folder):
        blocks = blocks_of(page.read_text(encoding="utf-8"))
        # A file may be shown after its first use, and shown again when it has changed.
        for kind, body in reversed(blocks):
            write_named_file(folder, kind, body)
        count = 0
        for kind, body in blocks:
            write_named_file(folder, kind, body)
            for command, shown in COMMAND.findall(body) if kind == "console" else []:
                if command.startswith(("crowdcheck ", "scripts/run ")):
                    count += 1
                    with self.subTest(page=str(page.relative_to(ROOT)), command=command):
                        self.run_example(folder, command, shown)
        return count

    def test_examples(self):
        count = 0
        for page in PAGES:
            with tempfile.TemporaryDirectory() as scratch:
                count += self.run_page(page, lay_out_project(Path(scratch)))
        self.assertGreater(count, 0)

    def test_a_changed_verdict_is_noticed(self):
        self.assertTrue(keeps_verdicts("a holds 0.9\nb fails 0.1\n", "a holds 0.8\nb fails 0.2\n"))
        self.assertFalse(keeps_verdicts("a holds\nb fails\n", "a fails\nb holds\n"))
        self.assertFalse(keeps_verdicts("a holds\n", "a fails\nb holds\n"))
        self.assertTrue(keeps_verdicts("...\nb holds\n", "a fails\nb holds\n"))
        self.assertFalse(keeps_verdicts("...\nb undecided\n", "a fails\nb holds\n"))


class CommandReference(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.sections = sections_of(prose_of(REFERENCE))
        cls.offered = {command: options_in_help(command) for command in listed_commands()}

    def test_the_overview_lists_the_commands_of_the_program(self):
        self.assertIn("check", self.offered)
        self.assertEqual(re.findall(r"(?m)^\| \[`(\w+)`\]", prose_of(REFERENCE)), list(self.offered))

    def test_each_command_documents_exactly_its_options(self):
        for command, offered in self.offered.items():
            with self.subTest(command=command):
                self.assertIn("--help", offered)
                self.assertEqual(set(documented_options(self.sections, command)), set(offered))

    def test_numeric_defaults_are_those_of_the_help(self):
        self.assertIsNotNone(self.offered["check"]["--epsilon"], "HELP_DEFAULT does not match the form of the help")
        for command, offered in self.offered.items():
            for option, documented in documented_options(self.sections, command).items():
                if default := offered.get(option):
                    with self.subTest(command=command, option=option):
                        self.assertRegex(documented, rf"^{re.escape(default)}(,? |$)")

    def test_usage_lines_name_only_options_of_their_command(self):
        for command, offered in self.offered.items():
            with self.subTest(command=command):
                usage = re.findall(rf"(?m)^    crowdcheck {command} .*", self.sections[command])
                self.assertTrue(usage)
                self.assertLessEqual(set(OPTION.findall(" ".join(usage))), set(offered))

    def test_the_text_names_no_option_that_does_not_exist(self):
        named = set(re.findall(r"--[a-z][a-z-]*", prose_of(REFERENCE)))
        self.assertEqual(named - {"--version"} - set().union(*self.offered.values()), set())

    def test_a_shared_section_counts_only_where_it_is_linked(self):
        sections = sections_of("## a\n| `-o`, `--output F` | | |\nSee [these](#options-for-b).\n"
                               "## c\nThe text mentions `--seed`.\n"
                               "## Options for b\n| `--seed N` | 0 | Unlike `--runs` |\n")
        self.assertEqual(documented_options(sections, "a"), {"-o": "", "--output": "", "--seed": "0"})
        self.assertEqual(documented_options(sections, "c"), {})


class Links(unittest.TestCase):
    def test_every_link_and_anchor_resolves(self):
        for page in PAGES:
            with self.subTest(page=str(page.relative_to(ROOT))):
                self.assertEqual(broken_links(page), [])

    def test_every_page_is_in_the_index(self):
        listed = {file for file, _ in links_of(INDEX)}
        self.assertEqual(set(PAGES) - listed, {ROOT / "README.md", INDEX})

    def test_a_missing_file_or_anchor_is_noticed(self):
        with tempfile.TemporaryDirectory() as scratch:
            page = Path(scratch).resolve() / "page.md"
            page.write_text("# A user's `map`\n```sh\n# comment\n```\n"
                            "[a](#a-users-map) [b](page.md#comment) [c](gone.md) [d](https://example.org/#x)\n")
            self.assertEqual(broken_links(page), [(page, "comment"), (page.parent / "gone.md", "")])


if __name__ == "__main__":
    unittest.main()

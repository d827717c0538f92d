"""Runs the examples of README.md and docs/, each page in a scratch folder with a copy of examples/.

- A yaml, bltl or csv block whose first line is a comment with a file's name (`# hall.yaml`, `// hall.bltl`) is
  written to that file.
- In a console block, a line that begins `$ crowdcheck` or `$ scripts/run` is run by the shell. It must exit with 0,
  or with N if it ends in `# exits N`. It is skipped if it names ../shared/data and the recordings are absent.
- The output shown under it must have the real output's verdict words in the same order; with `...` in it, only some.
"""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import DATA, PATIENCE, PROGRAM, ROOT

BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|//) *([\w./-]+\.\w+) *\n")
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
# "the formula is false in run 3" depends on the instruction set, and is no verdict.
VERDICT = re.compile(r"(?<!formula is )\b(?:holds|fails|undecided|true|false)\b")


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


class Manual(unittest.TestCase):
    def run_example(self, folder, command, shown):
        if "../shared/data" in command and not DATA.is_dir():
            self.skipTest("the recordings are absent")
        environment = os.environ | {"PATH": f"{folder.parent / 'bin'}:{os.environ['PATH']}"}
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, env=environment,
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=PATIENCE)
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
                    with self.subTest(page=page.name, command=command):
                        self.run_example(folder, command, shown)
        return count

    def test_examples(self):
        count = 0
        for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]:
            with tempfile.TemporaryDirectory() as scratch:
                count += self.run_page(page, lay_out_project(Path(scratch)))
        self.assertGreater(count, 0)

    def test_a_changed_verdict_is_noticed(self):
        self.assertTrue(keeps_verdicts("a holds 0.9\nb fails 0.1\n", "a holds 0.8\nb fails 0.2\n"))
        self.assertFalse(keeps_verdicts("a holds\nb fails\n", "a fails\nb holds\n"))
        self.assertFalse(keeps_verdicts("a holds\n", "a fails\nb holds\n"))
        self.assertTrue(keeps_verdicts("...\nb holds\n", "a fails\nb holds\n"))
        self.assertFalse(keeps_verdicts("...\nb undecided\n", "a fails\nb holds\n"))

    def test_every_option_is_in_the_reference(self):
        reference = (ROOT / "docs/reference/commands.md").read_text(encoding="utf-8")
        for command in ("check", "simulate", "monitor", "track", "groups", "predict", "evaluate", "fit", "train",
                        "anomalies", "render"):
            for option in set(re.findall(r"--[a-z-]+", subprocess.check_output([PROGRAM, command, "-h"], text=True))):
                self.assertRegex(reference, rf"{option}\b")


if __name__ == "__main__":
    unittest.main()

"""Every kind of file, in the forms in which people save and paste it, gives the clean file's result."""

import json
import re
import unicodedata
import unittest
from datetime import datetime, timedelta, timezone

from program import ProgramTest

START = datetime(2026, 3, 14, 23, 59, 59, tzinfo=timezone.utc)  # So that the rows pass midnight.
UNIX = int(START.timestamp())

PEOPLE = [(round(0.4 * k, 1), name, 0.5 * k + lane, lane - 1.5)
          for k in range(6) for lane, name in enumerate((7, "Zoë", "ann"))]
TABLES = {
    "tracks": [("time", "id", "x", "y"), *PEOPLE],
    "detections": [("time", "x", "y"), *((time, x, y) for time, _, x, y in PEOPLE)],
    "signals": [("time", "level", "Tür"), *((k / 2, 1.5 * k - 3, k % 2) for k in range(6))],
    "objects": [("time", "id", "x", "y", "owner"), (0.8, "bag", 1.5, -2.5, "Zoë"), (1.2, "box", 2.5, 1.5, 7)],
}
TEXTS = {
    "groups": "7 Zoë\n",
    "scene": """\
# Two walkers
numbers: {back: 1 - 2.5}
people:
  - {name: "Zoë", at: [back, 2e-1], goal: [5, -3.5]}
  - name: ann
    at: [0, -back]  # Out of her way
""",
    "properties": 'const k = -1.5;\n"Zoë’26": F<=1 y(`Zoë`) - 1 > k - 1;\n',
}
QUESTIONS = {
    "tracks": ["monitor", "file", "-p", "F[0.8,1.2] x(`Zoë`) + y(person(7)) > 0.5"],
    "detections": ["monitor", "file", "-p", "F[1.6,2] sum(p in everyone: x(p) + y(p)) > 0.5"],
    "signals": ["monitor", "file", "-p", "F[1,1.5] level + `Tür` > 0.5"],
    "objects": ["monitor", "tracks.csv", "--objects", "file",
                "-p", "F[1.2,1.2] dist(owner(bag), bag) + dist(owner(box), box) > 0"],
    "groups": ["monitor", "tracks.csv", "--groups", "file", "-p", "sum(p in companions(`Zoë`): y(p)) = -1.5"],
    "scene": ["check", "file", "--runs", 16, "-p", "E=? [ highest<=1 x(`Zoë`) + y(`Zoë`) + y(ann) ]"],
    "properties": ["monitor", "tracks.csv", "file"],
}


def written(rows, separator=",", cell=str):
    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def changed(rows, **changes):
    """Each change is a new heading for a column, and a function of its values."""
    pairs = [changes.get(name, (name, lambda value: value)) for name in rows[0]]
    return [[heading for heading, _ in pairs], *([how(v) for (_, how), v in zip(pairs, row)] for row in rows[1:])]


def moment(seconds, hours=None):
    time = START + timedelta(seconds=seconds)
    return time.replace(tzinfo=None) if hours is None else time.astimezone(timezone(timedelta(hours=hours)))


def encodings(text):
    yield from ((name, text.encode(name)) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"))
    yield from ((repr(end), text.replace("\n", end).encode()) for end in ("\r\n", "\r"))
    yield "no last line end", text.rstrip().encode()
    yield "decomposed", unicodedata.normalize("NFD", text).encode()
    yield "fenced", f"```text\n{text}```\n".encode()


def shapes(rows):
    header, *body = rows
    centimetres = {axis: (f"{axis} [cm]", lambda value: 100 * value) for axis in "xy"}
    units = [{"time": "s", "x": "[cm]", "y": "cm"}.get(name, "") for name in header]
    yield "tabs", written(rows, "\t")
    yield "blanks", written(rows, "  ")
    yield "decimal commas", written(rows, ";").replace(".", ",")
    yield "quotes", written(rows, cell='"{}"'.format)
    yield "typography", written(rows, cell="\u00a0“{}”".format).replace("-", "−")
    yield "blank rows", written(rows).replace("\n", "\n\n,,\n")
    yield "title", "Export time\n2026-03-14 10:00:00\n\n" + written(rows)
    yield "upper case", written([[name.upper() if name.isascii() else name for name in header], *body])
    yield "another order", written(row[::-1] for row in rows)
    yield "extra column", written([(*header, "note"), *((*row, "fine") for row in body)])
    yield "units", written(changed(rows, time=("time (ms)", lambda time: round(1000 * time)), **centimetres))
    yield "row of units", written([header, units, *changed(rows, **centimetres)[1:]])
    yield "row of no units", written([header, ["-"] * len(header), *body])
    yield "ids as reals", written(rows, cell=lambda value: "7.0" if value == 7 else str(value))


CLOCKS = {
    "Unix": lambda time: UNIX + time,
    "ISO": lambda time: moment(time).isoformat(),
    "with a blank": lambda time: moment(time).isoformat(" ", "milliseconds"),
    "with a comma and Z": lambda time: '"{}Z"'.format(moment(time).isoformat().replace(".", ",")),
    "with offsets that change": lambda time: moment(time, 5.5 if time < 1 else -8).isoformat(),
    "compact": lambda time: moment(time, 1).strftime("%Y%m%dT%H%M%S.%f%z"),
}


class Text(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("tracks.csv", written(TABLES["tracks"]))

    def save(self, content):
        (self.folder / "file").write_bytes(content if isinstance(content, bytes) else content.encode())

    def result(self, kind, content, *words):
        self.save(content)
        results = self.answer(*QUESTIONS[kind], *words)["results"]
        return [(one["name"] if kind == "properties" and "’" in one["name"] else None,
                 round(one.get("robustness", one.get("estimate")), 5)) for one in results]

    def assert_all_alike(self, kind, clean, forms):
        expected = self.result(kind, clean)
        for name, content in forms:
            with self.subTest(kind=kind, form=name):
                self.assertEqual(self.result(kind, content), expected)

    def assert_file_refused(self, kind, content, *fragments):
        self.save(content)
        self.assert_refused(QUESTIONS[kind], *fragments)

    def test_encodings_and_line_ends(self):
        for kind, text in ({kind: written(rows) for kind, rows in TABLES.items()} | TEXTS).items():
            self.assert_all_alike(kind, text, encodings(text))

    def test_shapes_of_tables(self):
        for kind, rows in TABLES.items():
            self.assert_all_alike(kind, written(rows), shapes(rows))
        forms = ("7,Zoë\n", "7,0;Zoë\n", '\n"7.0"\t“Zoë”\n')
        self.assert_all_alike("groups", TEXTS["groups"], zip(forms, forms))

    def test_clocks(self):
        clocks = CLOCKS | {"time of day": lambda time: f"10:00:{time:04.1f}"}
        for kind in ("tracks", "detections", "signals"):
            forms = [(name, written(changed(TABLES[kind], time=("time", how)))) for name, how in clocks.items()]
            self.assert_all_alike(kind, written(TABLES[kind]), forms)

    def test_dates_are_unix_times_in_every_file_and_option(self):
        objects, tracks = TABLES["objects"], TABLES["tracks"]
        expected = self.result("objects", written(objects)), self.result("tracks", written(tracks), "--at", 0.8)
        start = self.call("simulate", "tracks.csv", "--at", 0.8, "--duration", 0).stdout
        unix_tracks = written(changed(tracks, time=("time", CLOCKS["Unix"])))
        self.write("tracks.csv", unix_tracks)
        for name, how in CLOCKS.items():
            with self.subTest(name):
                found = self.result("objects", written(changed(objects, time=("time", how))))
                at = str(how(0.8)).strip('"')
                self.assertEqual((found, self.result("tracks", unix_tracks, "--at", at)), expected)
                self.write("observed.yaml", f"observed:\n  tracks: tracks.csv\n  at: {how(0.8)}\n")
                self.assertEqual(self.call("simulate", "observed.yaml", "--duration", 0).stdout, start)

    def test_ambiguous_times_are_refused(self):
        for first, second, *fragments in (
            ("01/02/2024 10:00:00", "01/02/2024 10:00:01", "file:2:", "day and month", "year first"),
            ("2024-02-01T10:00:00Z", "2024-02-01T10:00:01", "file:3:", "without a time zone", "line 2"),
            ("2024-02-01T10:00:00", "5", "file:3:", "a number", "in one way"),
            ("2023-02-28T10:00:00", "2023-02-29T10:00:00", "file:3:", "a day that exists"),
            ("1 Feb 2024 10:00:00", "1 Feb 2024 10:00:01", "file:2:", "year first"),
            ("10:30", "10:31", "file:2:", "hours, minutes and seconds"),
            ("23:59:59", "00:00:00", "file:3:", "midnight", "dates"),
        ):
            with self.subTest(second):
                self.assert_file_refused("tracks", f"time,id,x,y\n{first},a,0,0\n{second},a,1,0\n", *fragments)
                self.assert_file_refused("signals", f"time,level\n{first},0\n{second},1\n", *fragments)
        self.assert_refused(["groups", "tracks.csv", "--at", "01/02/2024"], "--at", "year first")
        self.assert_file_refused("scene", "observed: {tracks: tracks.csv, at: 01/02/2024}", "file:1:", "year first")

    def test_a_single_name_in_another_code_page_is_refused(self):
        texts = {kind: written(TABLES[kind]) for kind in ("tracks", "objects")} | TEXTS
        for name, page in (("Иван", "cp1251"), ("田中", "shift_jis"), ("さくら", "shift_jis"), ("王小明", "gbk"),
                           ("Michał", "cp1250"), ("Jiří", "cp1250"), ("Ян", "cp1251"), ("林", "shift_jis")):
            for kind, text in texts.items():
                with self.subTest(kind=kind, name=name):
                    line = text[:text.index("Zoë")].count("\n") + 1
                    content = text.replace("Zoë", name).replace("’", "").encode(page)
                    self.assert_file_refused(kind, content, f"file:{line}:", "code page", "UTF-8")

    def assert_warned_once(self, words, *fragments):
        done = self.call(*words, "--json", exits=(0, 1, 3))
        found = [warning for warning in json.loads(done.stdout)["warnings"] if "Windows-1252" in warning]
        self.assertEqual(len(found), 1, done.stderr)
        self.assertEqual(done.stderr.count(f"warning: {found[0]}\n"), 1, done.stderr)
        for fragment in (*fragments, "UTF-8"):
            self.assertIn(fragment, found[0])

    def test_a_name_with_two_readings_gets_one_warning_in_every_kind_of_file(self):
        for name, page, western in (("Zięba", "cp1250", "Ziêba"), ("А", "cp1251", "À")):
            self.write("tracks.csv", written(TABLES["tracks"]).replace("Zoë", western))
            for kind, text in ({kind: written(TABLES[kind]) for kind in ("tracks", "objects")} | TEXTS).items():
                with self.subTest(kind=kind, name=name):
                    line = text[:text.index("Zoë")].count("\n") + 1
                    self.save(text.replace("Zoë", name).replace("’", "").encode(page))
                    words = [str(word).replace("Zoë", western) for word in QUESTIONS[kind]]
                    self.assert_warned_once(words, f"file:{line}:", f"'{western}'", f"'{name}'", page[2:])

    def test_every_command_warns_of_a_name_with_two_readings(self):
        self.save(written(TABLES["tracks"]).replace("Zoë", "Zięba").encode("cp1250"))
        self.write("observed.yaml", "observed: {tracks: file}\n")
        for words in (
            ["info", "file"], ["convert", "file", "-o", "out.csv"], ["groups", "file"], ["anomalies", "file"],
            ["track", "file"], ["draw", "file", "-o", "out.svg"], ["predict", "observed.yaml", "--modes", 1],
            ["simulate", "observed.yaml", "--duration", 0, "-o", "run.csv"],
            ["monitor", "file", "--scene", "observed.yaml", "-p", "true"],
            ["plan", "observed.yaml", "--user", "ann", "--goal", "9,0"],
            ["check", "observed.yaml", "--runs", 16, "-p", "const k; x(ann) > k", "--const", "k=0:1:2"],
            ["check", "observed.yaml", "--runs", 16, "-p", "x(ann) > 0", "--baseline", "file"],
        ):
            with self.subTest(words):
                self.assert_warned_once(words, "file:3:", "'Zięba'")

    def test_an_imported_file_warns_of_a_name_with_two_readings(self):
        self.save("const k = 1;\n// By Zięba\n".encode("cp1250"))
        self.write("main.bltl", 'import "file";\nk > 0;\n')
        for words in (["check", "walker.yaml", "--runs", 16], ["monitor", "tracks.csv"]):
            with self.subTest(words):
                self.assert_warned_once([*words, "main.bltl"], "file:2:", "'Zięba'")

    def test_names_with_one_reading_get_no_warning(self):
        for names, page in (("Müller José 20°C Søren Muñoz Hélène João", "cp1252"), ("Ziêba Zięba", "utf-8")):
            self.save(written([("time", "id", "x", "y"), *((0, name, 0, 0) for name in names.split())]).encode(page))
            self.assertNotIn("Windows-1252", self.call("convert", "file").stderr)

    def test_other_code_pages_are_read_when_there_are_enough_words(self):
        for page, names in (
            ("cp1250", "Łukasz Michał Paweł Małgorzata Grażyna Błażej Dąbrowski Wiśniewski"),
            ("cp1250", "Jiří Ondřej Zdeněk Kateřina Věra Růžena Dvořák Tomáš"),
            ("cp1251", "Иван Ольга Пётр Анна Сергей Мария Дмитрий Юлия"),
            ("cp932", "田中 佐藤 鈴木 高橋 さくら ひろし ソラ 太郎"),
            ("cp1252", "Jürgen Weiß Hélène François Søren Niccolò Muñoz João"),
        ):
            people = list(enumerate(names.split()))
            files = {
                "names.csv": written([("time", "id", "x", "y"), *((0, name, k, 0) for k, name in people)]),
                "names.yaml": "people:\n" + "".join(f"  - {{name: {name}, at: [{k}, 0]}}\n" for k, name in people),
                "names.bltl": "".join(f'"{name}": x(`{name}`) = {k};\n' for k, name in people),
            }
            with self.subTest(names):
                for name, text in files.items():
                    (self.folder / name).write_bytes(text.encode(page))
                for command in (["convert", "names.csv"], ["simulate", "names.yaml", "--duration", 0]):
                    output = self.call(*command).stdout
                    self.assertEqual([name for _, name in people if f",{name}," not in output], [])
                results = self.answer("monitor", "names.csv", "names.bltl")["results"]
                self.assertEqual([one["name"] for one in results], names.split())

    def test_other_code_pages_do_no_harm_in_what_is_not_read(self):
        header, *body = TABLES["tracks"]
        rows = written([(*header, "NOTE"), *((*row, "NOTE") for row in body)])
        forms = [(page, f"NOTE\n# NOTE\n{rows}".encode().replace(b"NOTE", note.encode(page)))
                 for note, page in (("Всё хорошо", "cp1251"), ("データ、東京", "shift_jis"))]
        self.assert_all_alike("tracks", written(TABLES["tracks"]), forms)

    def test_western_names_are_not_taken_for_another_code_page(self):
        names = ["Conceição", "Þýðing", "jäääär", "ÄÖÜ", "Šiša", "«Éé»", "l’été…", "Größe"]
        self.save(written([("time", "id", "x", "y"), *((0, name, 0, 0) for name in names)]).encode("cp1252"))
        rows = self.call("convert", "file").stdout.splitlines()[1:]
        self.assertCountEqual([row.split(",")[1] for row in rows], names)

    def test_accents_are_composed_as_unicode_does(self):
        letters = map(chr, [*range(0xC0, 0x250), *range(0x386, 0x3CF), *range(0x400, 0x500), *range(0x1E00, 0x1F00)])
        name = "".join(filter(str.isalpha, letters)) + "がパ"
        self.write("file", f"time,id,x,y\n0,{unicodedata.normalize('NFD', name)},0,0\n")
        self.assertIn(f",{name},", self.call("convert", "file").stdout)

    def test_a_scene_finds_a_file_whose_name_is_decomposed(self):
        name = self.write(unicodedata.normalize("NFD", "Zoë.csv"), written(TABLES["tracks"]))
        self.write("observed.yaml", f"observed: {{tracks: {name}}}")
        self.assertIn(",Zoë,", self.call("simulate", "observed.yaml", "--duration", 0).stdout)

    def test_a_heading_in_the_very_case_wins(self):
        self.write("file", "time,Level,LEVEL\n0,1,2\n")
        self.call("monitor", "file", "-p", "Level = 1 & LEVEL = 2")
        self.assert_refused(["monitor", "file", "-p", "level = 1"], "unknown name 'level'")

    def test_the_case_of_accented_letters_in_a_heading_is_ignored(self):
        self.write("file", "time,TÜR\n0,1\n")
        self.call("monitor", "file", "-p", "`tür` = 1")

    def test_typography_in_scenes_and_properties(self):
        for kind in ("scene", "properties"):
            text = TEXTS[kind]
            forms = [(sign, text.replace("-", sign)) for sign in ("–", "−")]
            forms += [(ascii(blank), text.replace(" ", blank)) for blank in ("\u00a0", "\u202f")]
            forms += [(marks, re.sub('"(.*?)"', marks, text)) for marks in (r"“\1”", r"„\1“")]
            self.assert_all_alike(kind, text, forms)
        self.assert_file_refused("scene", "people:\n\u00a0\u00a0– {at:\u00a0[0, 0], sped: 1}\n", "file:2:18:", "'sped'")

    def test_typography_in_options(self):
        def estimates(*words):
            return self.result("scene", TEXTS["scene"], *words)

        query = "const k; E=? [ highest<=1 x(ann) - k ]"
        self.assertEqual(
            estimates("--set", "people.ann.at=[−1,\u00a0–2]", "--const", "k=−3", "--seed", "\u00a04",
                      "-p", query.replace("-", "–").replace(" ", "\u00a0")),
            estimates("--set", "people.ann.at=[-1, -2]", "--const", "k=-3", "--seed", 4, "-p", query))


if __name__ == "__main__":
    unittest.main()

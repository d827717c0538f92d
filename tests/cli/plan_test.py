"""Tests `plan`, both when it is asked once about a scene and when it answers a stream line by line."""

import json
import math
import re
import subprocess
import sys
import unittest

from program import PROGRAM, ROOT, TIMEOUT, ProgramTest

OPEN_FLOOR = """\
zones:
  north: {rect: [-1, 9, 1, 10]}
  puddle: {circle: [1.5, 0, 0.4]}
people:
  - {name: ann, at: [0, 0], goal: [10, 0], speed: 0.9}
"""
HEAD_ON = OPEN_FLOOR + "  - {name: bob, at: [3.5, 0], velocity: [-1, 0]}\n"
CELL = "walls: [[[-2, -2], [3, -2], [3, 2], [-2, 2], [-2, -2]]]\n"
PLAN = ("plan", "floor.yaml", "--user", "ann", "--runs", 32)
DRY = "G<=3 !inside(user, puddle)"


def view(time=0, **more):
    return {"time": time, "user": {"at": [0, 0]}, "goal": [10, 0], **more}


class PlanTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("floor.yaml", OPEN_FLOOR)

    def assert_near(self, vector, expected):
        self.assertLess(math.dist(vector, expected), 0.01, vector)


class Once(PlanTest):
    def test_an_open_floor_is_crossed_at_the_preferred_speed(self):
        document = self.answer(*PLAN)
        advice = document["advice"]
        self.assertEqual((advice["action"], advice["probability"], advice["runs"]), ("walk", 1, 32))
        self.assert_near(advice["velocity"], [0.9, 0])
        self.assertAlmostEqual(advice["interval"][0], 0.025 ** (1 / 32))
        self.assertAlmostEqual(advice["time_to_goal"], 10 / 0.9, delta=0.5)
        self.assertEqual(document["moves"][0], advice)
        self.assertIn("ann: head for the goal at 0.90 m/s.", self.call(*PLAN).stdout)

    def test_speed_and_goal_can_be_given(self):
        self.assert_near(self.answer(*PLAN, "--speed", 0.5, "--goal", "-6,-8")["advice"]["velocity"], [-0.3, -0.4])
        self.assert_near(self.answer(*PLAN, "--goal", "north")["advice"]["velocity"], [0, 0.9])

    def test_the_moves_are_those_asked_for(self):
        moves = self.answer(*PLAN, "--directions", 4, "--speeds", "1,0.5", "--hold", "1,2")["moves"]
        self.assertEqual({round(math.hypot(*move["velocity"]), 3) for move in moves}, {0, 0.45, 0.9})
        self.assertEqual({move["hold"] for move in moves}, {0, 1, 2, "inf"})
        self.assertEqual(len({round(move["turn"]) for move in moves}), 4)

    def test_someone_in_the_way_is_avoided_and_the_words_agree(self):
        self.write("floor.yaml", HEAD_ON)
        advice, *others = self.answer(*PLAN)["moves"]
        (straight,) = [move for move in others if move["hold"] == 0]
        self.assertGreater(advice["interval"][0], straight["interval"][1])
        chances = [move["probability"] for move in others]
        self.assertEqual(chances, sorted(chances, reverse=True))
        side = "left" if advice["velocity"][1] > 0 else "right"
        self.assertIn(f"ann: turn {abs(advice['turn']):.0f}° {side}", self.call(*PLAN).stdout)

    def test_constraints_and_constants(self):
        advice = self.answer(*PLAN, "-p", DRY)["advice"]
        self.assertGreater(advice["probability"], 0.8)
        self.assertNotEqual(advice["hold"], 0)
        self.write("floor.yaml", HEAD_ON)
        self.assertEqual(self.answer(*PLAN, "--const", "clearance=-1")["advice"]["hold"], 0)

    def test_the_group_is_the_party(self):
        self.assertEqual(self.answer("plan", "hall.yaml", *PLAN[2:])["party"], ["bob"])

    def test_no_route_exits_with_3(self):
        self.write("floor.yaml", OPEN_FLOOR + CELL)
        document = self.answer(*PLAN, exits=3)
        self.assertEqual((document["no_route"], document["advice"]["action"]), (True, "stop"))
        self.assertIn("arrived", self.call(*PLAN, "--goal", "0,0.1").stdout)

    def test_a_track_file_and_the_kind_of_model(self):
        self.write("tracks.csv", "time,id,x,y\n0,7,0,0\n0,8,0,9\n1,7,0.7,0\n1,8,0,9\n")
        words = ("plan", "tracks.csv", "--runs", 16, "--user")
        document = self.answer(*words, 7)
        self.assert_near(document["advice"]["velocity"], [0.7, 0])
        self.assertEqual(document["model"]["kind"], "constant-velocity")
        self.assertEqual(self.answer(*words, 8, "--goal", "5,9")["advice"]["action"], "walk")
        self.assertEqual(self.answer(*words, 7, "--model", "sfm")["model"]["kind"], "sfm")
        self.assertEqual(self.answer(*words, 7, "--set", "model.kind=sfm")["model"]["kind"], "sfm")
        self.assertEqual(self.answer(*PLAN)["model"]["kind"], "sfm")

    def test_bad_usage(self):
        self.assert_refused(["plan"], "SCENE")
        self.assert_refused(PLAN[:2], "--user")
        self.assert_refused([*PLAN[:3], "anne"], "did you mean 'ann'?")
        self.assert_refused([*PLAN, "--goal", "nroth"], "did you mean 'north'?")
        self.assert_refused([*PLAN, "--model", "smf"], "did you mean 'sfm'?")
        self.assert_refused([*PLAN, "--const", "clearence=1"], "clearence")
        for option, values in {
            "--goal": ["1,", "1,2,3", "1e99,0"], "--speed": [0], "--radius": [0], "--lag": [-1], "--delay": [-1],
            "--compliance": [2], "--drift": [-1], "--directions": [0], "--speeds": ["1,", "2"], "--hold": ["0", "x"],
            "--step": [0], "--horizon": [0], "--tolerance": [2], "--epsilon": [0], "--alpha": [0], "--deadline": [0],
        }.items():
            for value in values:
                with self.subTest(option=option, value=value):
                    self.assert_refused([*PLAN, option, value], option)

    def test_the_reference_has_every_option_and_its_default(self):
        reference = (ROOT / "docs/reference/commands.md").read_text(encoding="utf-8").partition("\n## plan\n")[2]
        for command in ("plan", "trial"):
            text = self.call(command, "--help").stdout
            for option in set(re.findall(r"--[a-z-]+", text)) - {"--help"}:
                self.assertRegex(reference, rf"{option}\b")
            for option, default in re.findall(r"(?m)^  (--[a-z]+) .*\(([\d.,]+)\)$", text):
                self.assertRegex(reference, rf"`{option} [^|]*\| {re.escape(default)}[ ,]")


class Stream(PlanTest):
    def answers(self, lines, *words, runs=("--runs", "16")):
        data = b"\n".join(line if isinstance(line, bytes) else json.dumps(line).encode() for line in lines)
        done = subprocess.run([PROGRAM, "plan", *words, "--stream", *runs], input=data, cwd=self.folder,
                              capture_output=True, timeout=TIMEOUT)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        answers = [json.loads(line) for line in done.stdout.decode().splitlines()]
        for answer in answers:
            self.assertTrue("error" in answer or answer.pop("milliseconds") > 0)
        return answers

    def test_each_line_is_answered_before_the_next_comes(self):
        process = self.start("plan", "--stream", "--speed", 1, stdin=subprocess.PIPE)
        for time in (0, 0.4):
            print(json.dumps(view(time)), end="\r\n \n", file=process.stdin, flush=True)
            answer = json.loads(process.stdout.readline())
            self.assertEqual(list(answer), ["time", "action", "velocity", "group_velocity", "probability", "interval",
                                            "runs", "party", "arrived", "milliseconds"])
            self.assertEqual((answer["time"], answer["action"], answer["arrived"]), (time, "walk", False))
            self.assert_near(answer["velocity"], [1, 0])
        self.assertEqual((process.communicate(timeout=TIMEOUT), process.returncode), (("", ""), 0))
        self.assertEqual(self.answers([]), [])

    def test_ids_are_numbers_or_strings(self):
        people = [{"id": 7, "at": [0, 0.7]}, {"id": "8", "at": [0, -0.7]}, {"id": 2**63 + 1, "at": [-0.7, 0]},
                  {"id": None, "at": [5, 5], "velocity": None}]
        (answer,) = self.answers([view(people=people, companions=["7", 8.0, 2**63 + 1, "lost"])])
        self.assertEqual(sorted(answer["party"]), ["7", "8", str(2**63 + 1)])
        self.assertIn("'lost'", answer["warnings"][0])

    def test_the_goal_may_be_a_zone_and_is_remembered_until_a_reset(self):
        lines = [view(goal=None), view(goal="north"), {"time": 1, "user": {"at": [0, 1]}},
                 {"time": 9, "user": {"at": [0, 9.5]}}, view(10, goal=None, reset=True), view(10, goal="nroth")]
        answers = self.answers(lines, "floor.yaml", "--speed", "1")
        self.assertIn("no goal", answers[0]["error"])
        self.assert_near(answers[2]["velocity"], [0, 1])
        self.assertEqual((answers[3]["action"], answers[3]["arrived"]), ("stop", True))
        self.assertIn("no goal", answers[4]["error"])
        self.assertIn("did you mean 'north'?", answers[5]["error"])

    def test_walls_count(self):
        (answer,) = self.answers([view()], self.write("cell.yaml", CELL))
        self.assertEqual((answer["action"], answer["no_route"]), ("stop", True))

    def test_a_bad_line_is_answered_and_changes_nothing(self):
        bad = [
            (b"hello", "bad JSON at byte 1"),
            (b'{"time": 1', "bad JSON"),
            (b'{"time": NaN}', "bad JSON"),
            (b'{"time": 1e999}', "too large"),
            (b'{"goal": "\xff"}', "UTF-8"),
            (json.dumps(view(1)).encode() + b" 1", "bad JSON"),
            (json.dumps(view(1)).encode() + b"\0", "zero byte"),
            (b'{"people": ' + b"[" * 100000, "people[0] must be an object"),
            (b"x" * (2**24 + 1), "longer than 16 MiB"),
            (b'{"time": 1, "time": 2}', "time is given twice"),
            ([], "the line must be an object"),
            ({"time": 1}, "needs 'user'"),
            (view("1"), "time must be a number"),
            (view(1, reset=1), "reset must be true or false"),
            (view(1, goal=[1, 2, 3]), "goal must be [x, y]"),
            (view(1, poeple=[]), "did you mean 'people'?"),
            (view(1, user={"at": [0, None]}), "user.at[1] must be a number"),
            (view(1, user={"at": [0, 1e300]}), "out of range"),
            (view(1, companions=[True]), "companions[0] must be"),
            (view(1, people=[{"at": [1, 1]}, {"velocty": 1}]), "people[1] has an unknown key 'velocty'; did you mean"),
            (view(1, people=[{"id": 1}]), "people[0] needs 'at'"),
            (view(1, people=[{"id": "", "at": [1, 1]}]), "people[0].id"),
            (view(1, people=[{"id": 1, "at": [1, 1]}, {"id": "1", "at": [2, 2]}]), "'1'"),
            (view(-0.2), "before the last"),
        ]
        first, last = (view(time, people=[{"at": [4 - time, 0.1]}]) for time in (0, 0.4))
        answers = self.answers([first, *(line for line, _ in bad), last])
        self.assertEqual([answers[0], answers[-1]], self.answers([first, last]))
        for number, ((_, fragment), answer) in enumerate(zip(bad, answers[1:-1], strict=True), 2):
            self.assertRegex(answer["error"], rf"^line {number}: .*{re.escape(fragment)}")

    def test_the_seed_chooses_the_futures(self):
        lines = [view(k / 2, people=[{"at": [3 - k / 2, y / 2]} for y in range(-6, 7, 2)]) for k in range(4)]
        self.assertEqual(self.answers(lines), self.answers(lines))
        self.assertNotEqual(self.answers(lines), self.answers(lines, "--seed", "1"))

    def test_the_farthest_of_a_large_crowd_are_dropped(self):
        people = [{"id": k, "at": [5 + k % 150, k // 150]} for k in range(20000)]
        (answer,) = self.answers([view(people=people)], runs=())
        self.assertTrue(10000 < answer["dropped"] < 20000, answer)

    def test_constraints_without_a_scene_may_name_someone_who_comes_later(self):
        self.write("near.bltl", "G<=1 dist(user, person(7)) < 5")
        absent, present = self.answers([view(), view(1, people=[{"id": 7, "at": [0, 1]}])], "near.bltl")
        self.assertIn("no person with the id '7'", absent["error"])
        self.assertEqual(present["probability"], 1)

    def test_bad_constraints_and_options_are_refused_before_any_line(self):
        for words, fragment in (
            (["-p", "G<=1 sped(user) < 1"], "did you mean 'speed'?"),
            (["-p", "G<=1 dist(person(7), puddle) > 1"], "puddle"),
            (["-p", "G<=1000 speed(person(7)) < 1"], "ahead"),
            (["-p", "const a = 1"], "no constraints"),
            (["--const", "nothing=1"], "nothing"),
            (["--user", "ann"], "--user"),
            (["-"], "standard input"),
        ):
            with self.subTest(words=words):
                done = self.call("plan", "--stream", *words, exits=2, stdin=subprocess.DEVNULL)
                self.assertIn(fragment, done.stderr)

    def test_the_client_of_the_manual_passes_the_stranger_and_arrives(self):
        client = ROOT / "examples/client.py"
        self.assertIn(client.read_text(), (ROOT / "docs/guides/planning.md").read_text(encoding="utf-8"))
        output = subprocess.check_output([sys.executable, client, PROGRAM], text=True, timeout=TIMEOUT)
        steps = [[float(word) for word in line.split()[:3]] for line in output.splitlines()]
        self.assertGreater(min(math.dist(at, [9 - time, 0]) for time, *at in steps), 0.4)
        self.assertLess(math.dist(steps[-1][1:], [8, 0]), 0.31)


if __name__ == "__main__":
    unittest.main()

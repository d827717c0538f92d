"""Tests the virtual camera's frames, and passes its detections through the tracker and the planner."""

import csv
import io
import json
import math
import signal
import struct
import time
import unittest
import zlib

import numpy as np
from program import ROOT, TIMEOUT, ProgramTest

LOBBY = ROOT / "examples/lobby.yaml"

# ann walks east along y = 0 in front of two cameras, and bob comes at her.
WATCHED = """\
duration: 2
people:
  - {name: ann, at: [3, 0], goal: [9, 0], speed: 1}
  - {name: bob, at: [7, 0.5], goal: [0, 0.5], speed: 1}
objects:
  - {name: bag, owner: ann, at: [5, -1], from: 0.5}
cameras:
  devices:
    - {name: small, at: [0, 0], height: 3, tilt: 25, optics: {resolution: [64, 48], noise: {deviation: 0.02}}}
    - {name: left, at: [5, 4], height: 4, pan: -90, tilt: 35}
    - {name: right, at: [5, -4], height: 4, pan: 90, tilt: 35, optics: {detection: {noise: 1}}}
"""


def read_png(path):
    data = path.read_bytes()
    width, height, depth, kind = struct.unpack(">IIBB", data[16:26])
    assert (data[:4], depth, kind) == (b"\x89PNG", 8, 2)
    packed = zlib.decompress(data[data.index(b"IDAT") + 4:-16])
    rows = [[0] * (3 * width + 3)]
    for start in range(0, len(packed), 3 * width + 1):
        row = [0, 0, 0]
        for value, up, corner in zip(packed[start + 1:start + 1 + 3 * width], rows[-1][3:], rows[-1]):
            left = row[-3]
            paeth = min((left, up, corner), key=lambda near: abs(left + up - corner - near))
            row.append((value + (0, left, up, (left + up) // 2, paeth)[packed[start]]) % 256)
        rows.append(row)
    return np.array(rows, float)[1:, 3:].reshape(height, width, 3)


def saddle_points(grey):
    """Finds where four squares meet, to a fraction of a pixel, measured from the middle of the picture."""
    bell = np.exp(-np.arange(-4, 5) ** 2 / 4.5)
    for axis in (0, 1):
        grey = np.apply_along_axis(np.convolve, axis, grey, bell, "same")
    dy, dx = np.gradient(grey)
    (dyy, dxy), dxx = np.gradient(dy), np.gradient(dx, axis=1)
    strength = (dxy**2 - dxx * dyy)[8:-8, 8:-8]
    points = []
    for y, x in np.argwhere(strength > strength.max() / 3) + 8:
        shift = -np.linalg.solve([[dxx[y, x], dxy[y, x]], [dxy[y, x], dyy[y, x]]], [dx[y, x], dy[y, x]])
        point = np.array([x, y]) + 0.5 + shift - np.array(grey.shape[::-1]) / 2
        if abs(shift).max() < 0.7 and all(math.dist(point, other) > 3 for other in points):
            points.append(point)
    return np.array(points)


def homography(board, points):
    rows = [row for (a, b), (x, y) in zip(board, points)
            for row in ([a, b, 1, 0, 0, 0, -x * a, -x * b, -x], [0, 0, 0, a, b, 1, -y * a, -y * b, -y])]
    return np.linalg.svd(np.array(rows))[2][-1].reshape(3, 3)


def focal_length_in_pixels(points):
    """Numbers the corners outwards from the middle, and takes Zhang's two constraints on their homography."""
    def nearest(place):
        return points[np.linalg.norm(points - place, axis=1).argmin()]

    first = nearest([0, 0])
    offsets = sorted(points - first, key=np.linalg.norm)[1:]
    right = next(offset for offset in offsets if offset[0] > 2 * abs(offset[1]))
    down = next(offset for offset in offsets if offset[1] > 2 * abs(offset[0]))
    mapping = homography([(0, 0), (1, 0), (0, 1), (1, 1)],
                         [first, first + right, first + down, nearest(first + right + down)])
    for reach in (1.5, 2.5, 4.5, 99):
        board = np.linalg.solve(mapping, np.c_[points, np.ones(len(points))].T).T
        board = board[:, :2] / board[:, 2:]
        known = (abs(board - board.round()).max(axis=1) < 0.2) & (abs(board).max(axis=1) < reach)
        mapping = homography(board[known].round(), points[known])
    u, v = mapping[:, 0], mapping[:, 1]
    across = np.array([2 * u[:2] @ v[:2], u[:2] @ u[:2] - v[:2] @ v[:2]])
    along = np.array([2 * u[2] * v[2], u[2] ** 2 - v[2] ** 2])
    return math.sqrt(-(across @ along) / (along @ along))


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def place_of(row):
    return float(row["x"]), float(row["y"])


class RenderTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("watched.yaml", WATCHED)

    def frames(self, folder, *words):
        self.call("render", "watched.yaml", "--camera", "small", "-o", folder, *words)
        return json.loads((self.folder / folder / "boxes.json").read_text())["frames"]

    def detections(self, scene, *words):
        return self.call("render", scene, "--format", "detections", *words).stdout

    def truth(self, scene, *words):
        """Returns everyone's true position, by time and id."""
        places = {}
        for row in rows_of(self.call("simulate", scene, *words).stdout):
            places.setdefault(float(row["time"]), {})[row["id"]] = place_of(row)
        return places

    def test_a_checkerboard_gives_the_focal_length_back(self):
        for millimetres, height, pan, tilt in ((16, 6, 8, 62), (25, 8, -12, 55), (40, 12, 15, 50)):
            self.write("board.yaml", f"""
                people: [{{at: [-50, 0]}}]
                cameras:
                  devices:
                    - {{at: [0.3, 0.2], height: {height}, pan: {pan}, tilt: {tilt}, range: 20, optics: {{
                        resolution: [240, 180], sensor_width: 22.3, focal_length: {millimetres}}}}}
                """)
            self.call("render", "board.yaml", "--duration", 0, "-o", millimetres)
            corners = saddle_points(read_png(self.folder / f"{millimetres}/frame-000000.png")[:, :, 1])
            found = focal_length_in_pixels(corners) * 22.3 / 240
            print(f"{millimetres} mm comes back as {found:.3f} mm, from {len(corners)} corners")
            self.assertAlmostEqual(found / millimetres, 1, delta=0.01)

    def test_frames_show_the_run_that_simulate_writes(self):
        for kind in ("sfm", "constant-velocity", "groups", "lstm"):
            words = ("--run", 3, "--model", kind)
            frames, truth = self.frames(kind, "--frame-rate", 1.25, *words), self.truth("watched.yaml", *words)
            self.assertEqual([frame["time"] for frame in frames], [0, 0.8, 1.6])
            self.assertEqual([len(frame["boxes"]) for frame in frames], [2, 3, 3])
            for frame in frames:
                self.assertEqual(read_png(self.folder / kind / frame["file"]).shape, (48, 64, 3))
                for box in frame["boxes"][:2]:
                    self.assertLess(math.dist(box["at"], truth[frame["time"]][box["id"]]), 1e-3)

    def test_a_frame_depends_on_the_run_alone(self):
        self.frames("a", "--frame-rate", 1)
        self.frames("b", "--frame-rate", 2, "--threads", 1)
        self.frames("c", "--frame-rate", 1, "--seed", 1)
        self.assertEqual(*((self.folder / name).read_bytes() for name in ("a/frame-000001.png", "b/frame-000002.png")))
        one, other = (read_png(self.folder / name / "frame-000000.png") for name in "ac")
        self.assertAlmostEqual((one - other).std() / 255, 0.02 * math.sqrt(2), delta=0.002)

    def test_boxes_can_be_drawn(self):
        left, top, _, _ = self.frames("drawn", "--duration", 0, "--draw-boxes")[0]["boxes"][0]["box"]
        self.assertEqual(list(read_png(self.folder / "drawn/frame-000000.png")[int(top), int(left)]), [255, 0, 0])

    def test_a_moving_camera_keeps_to_its_slew(self):
        self.write("lobby.yaml", LOBBY.read_text().replace("[640, 400]", "[16, 16]"))
        self.call("render", "lobby.yaml", "--camera", "dome", "--duration", 3, "-o", "dome")
        frames = json.loads((self.folder / "dome/boxes.json").read_text())["frames"]
        steps = abs(np.diff([[frame[key] for key in ("pan", "tilt", "field_of_view")] for frame in frames], axis=0))
        self.assertTrue((steps <= np.array([3, 2, 1]) + 1e-3).all())
        self.assertGreater(steps.sum(), 5)

    def test_ideal_detections_are_exact(self):
        truth = self.truth("watched.yaml")
        rows = rows_of(self.detections("watched.yaml", "--camera", "left", "--camera", "small"))
        self.assertEqual([row["sensor"] for row in rows], ["left"] * 42)
        for row in rows:
            self.assertLess(min(math.dist(place_of(row), at) for at in truth[float(row["time"])].values()), 1e-3)

    def test_detections_give_the_groups_back(self):
        for run, cameras in ((0, ("--camera", "door")), (1, ("--camera", "door")), (0, ()), (1, ())):
            with self.subTest(run=run, cameras=cameras):
                self.write("seen.csv", self.detections(LOBBY, "--run", run, *cameras))
                self.call("track", "seen.csv", "-o", "tracks.csv")
                truth, votes = self.truth(LOBBY, "--run", run), {}
                for row in rows_of((self.folder / "tracks.csv").read_text()):
                    places = truth[float(row["time"])]
                    nearest = min(places, key=lambda name: math.dist(places[name], place_of(row)))
                    votes.setdefault(row["id"], []).append(nearest)
                names = {track: max(whose, key=whose.count) for track, whose in votes.items()}
                groups = self.answer("groups", "tracks.csv")["groups"]
                self.assertEqual({frozenset(names[track] for track in group) for group in groups},
                                 {frozenset(["ada", "bo"]), frozenset(["cy", "di", "eli"])})

    def test_the_planner_answers_the_stream(self):
        lines = self.call("render", "watched.yaml", "--format", "stream", "--user", "ann", "--frame-rate", 5).stdout
        truth = self.truth("watched.yaml")
        for view in map(json.loads, lines.splitlines()):
            [other] = view["people"]
            self.assertLess(math.dist(other["at"], truth[view["time"]]["bob"]), 0.05)
        answers = [json.loads(line) for line in self.call("plan", "--stream", input=lines).stdout.splitlines()]
        self.assertEqual([answer.get("time") for answer in answers], [k / 5 for k in range(11)])
        self.assertGreater(answers[0]["velocity"][0], 0)

    def test_json_and_warnings(self):
        answer = self.answer("render", "watched.yaml", "--camera", "small", "--format", "detections",
                             "--frame-rate", 30, "-o", "none.csv")
        self.assertEqual([answer[key] for key in ("fps", "frames", "detections", "cameras")], [20, 41, 0, ["small"]])
        self.assertRegex(" ".join(answer["warnings"]), "allows 20 frames a second.*nobody was detected")

    def test_an_interrupt_leaves_whole_frames_with_their_boxes(self):
        process = self.start("render", "watched.yaml", "--camera", "small", "--duration", 9000, "-o", "cut")
        deadline = time.monotonic() + TIMEOUT
        second = self.folder / "cut/frame-000001.png"
        while not second.exists() and process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(TIMEOUT), 130)
        listed = [frame["file"] for frame in json.loads((self.folder / "cut/boxes.json").read_text())["frames"]]
        self.assertEqual(sorted(path.name for path in (self.folder / "cut").iterdir()), ["boxes.json", *listed])

    def test_refusals(self):
        self.frames("used", "--duration", 0)
        for words, cause in (("-o out", "--camera NAME"), ("--camera smal -o out", "only small, left, right"),
                             ("--camera small", "-o FOLDER"), ("--camera small -o used", "has frames in it"),
                             ("--camera small -o hall.yaml", "cannot make the folder"),
                             ("--frame-rate 0", "--frame-rate must"),
                             ("--camera small -o out --duration 1e5", "the most is 100000"),
                             ("--format stream", "--user"), ("--format stream --user zoe", "'zoe'"),
                             ("--format detection", "did you mean")):
            self.assert_refused(["render", "watched.yaml", *words.split()], cause)
        self.assert_refused(["render", "hall.yaml", "-o", "out"], "no 'cameras'")
        self.assertFalse((self.folder / "out").exists())
        for old, new, cause in (("[64, 48]", "[64, 5000]", "4096"), ("noise: {dev", "nose: {dev", "'noise'"),
                                ("resolution", "focus: 3, resolution", "'f_number'"),
                                ("height: 3", "height: 1.6", "level with people's heads"),
                                ("optics: {res", "field_of_view: 60, optics: {focal_length: 4, res", "not both")):
            self.write("bad.yaml", WATCHED.replace(old, new))
            self.assert_refused(["render", "bad.yaml", "--format", "detections"], "bad.yaml:9:", cause)


if __name__ == "__main__":
    unittest.main()

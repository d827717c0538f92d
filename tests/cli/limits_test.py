"""Tests that input past each limit of docs/reference/limits.md is refused clearly, in little memory and time."""

import json
import resource
import struct
import unittest
import zlib

from program import WALKER, ProgramTest

MIB = 1 << 20
CPU_SECONDS = 20
SIMULATE = ("--duration", 1)


def resource_limiter(memory):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    return cap


def zigzag(corners):
    """Returns a walkable area in WKT, one side of which is a zigzag with that many corners."""
    teeth = ",".join(f"{k} {k % 2}" for k in range(corners))
    return f"POLYGON (({teeth}, {corners} 9, 0 9, 0 0))"


class Limits(ProgramTest):
    def refused(self, words, *fragments, memory=512 * MIB):
        done = self.call(*words, "--threads", 1, exits=2, preexec_fn=resource_limiter(memory))
        self.assertEqual((done.stdout, done.stderr.count("error: ")), ("", 1), done.stderr[:500])
        self.assertLess(len(done.stderr), 1000)
        for fragment in fragments:
            self.assertIn(fragment, done.stderr)

    def scene_refused(self, text, *fragments):
        self.refused(["simulate", self.write("big.yaml", text), *SIMULATE], *fragments)

    def properties_refused(self, text, *fragments, scene="walker.yaml", **how):
        self.refused(["check", scene, self.write("big.bltl", text), "--runs", 1], *fragments, **how)

    def test_file_size(self):
        with open(self.folder / "big.csv", "w") as sparse:
            sparse.truncate(2048 * MIB + 1)
        self.refused(["info", "big.csv"], "big.csv", "2 GiB")
        self.scene_refused(WALKER + "# padding\n" * (32 * MIB // 10), "big.yaml", "32 MiB")

    def test_people(self):
        hall = "zones: {z: {rect: [0, 0, 900, 900]}}\ncrowds:\n"
        self.scene_refused(hall + "- {count: 200001, in: z}", "big.yaml:3", "200000")
        self.scene_refused(hall + "- {count: 150000, in: z}\n" * 2, "big.yaml", "200000")
        self.scene_refused(hall + "- {count: 1, in: z}\n" * 2001, "big.yaml", "2000 crowds")
        self.write("busy.yaml", hall + "- {rate: 1000, in: z}")
        self.properties_refused("G<=1e6 time >= 0", "busy.yaml:3", "200000", scene="busy.yaml")

    def test_wall_pieces(self):
        self.write("saw.wkt", zigzag(1_000_000))
        self.refused(["simulate", "walker.yaml", "--map", "saw.wkt", *SIMULATE], "saw.wkt", "limit is 1000000")

    def test_wall_pieces_of_two_maps_count_together(self):
        self.write("saw.wkt", zigzag(500_000))
        self.write("both.yaml", WALKER + "map: saw.wkt\n")
        self.refused(["simulate", "both.yaml", "--map", "saw.wkt", *SIMULATE], "the scene has", "limit is 1000000")

    def test_corners_count_only_for_routes(self):
        self.write("saw.wkt", zigzag(70_000))
        scene = "map: saw.wkt\npeople: [{at: [1, 5], %s: [9, 5]}]"
        self.scene_refused(scene % "goal", "corners", "200000")
        self.call("simulate", self.write("free.yaml", scene % "direction"), *SIMULATE, "--threads", 1,
                  preexec_fn=resource_limiter(512 * MIB))

    def test_nesting(self):
        deep = 100_000
        self.properties_refused("(" * deep + "true" + ")" * deep, "big.bltl:1", "200")
        self.properties_refused("!" * deep + "true", "big.bltl:1", "200")
        self.properties_refused("".join(f"forall p{k} in everyone: " for k in range(65)) + "true", "big.bltl:1", "64")
        self.scene_refused("walls: " + "[" * deep + "]" * deep, "big.yaml:1", "32")
        self.scene_refused("duration: " + "(" * deep + "1" + ")" * deep, "big.yaml:1", "32")

    def test_definitions_that_expand(self):
        doubling = "".join(f"let d{k + 1} = d{k} + d{k};\n" for k in range(60))
        self.properties_refused(f"let d0 = x(ann);\n{doubling}d60 > 0", "big.bltl:", "too large once its definitions")
        chain = "".join(f"let d{k + 1} = sqrt(d{k});\n" for k in range(20_000))
        self.properties_refused(f"let d0 = x(ann);\n{chain}d20000 > 0", "big.bltl:", "too deep")

    def test_aliases_that_expand(self):
        levels = "".join(f"  - &a{k + 1} [{', '.join([f'*a{k}'] * 10)}]\n" for k in range(20))
        self.scene_refused("walls:\n  - &a0 [0, 0]\n" + levels, "big.yaml:", "128 MiB")

    def test_imports(self):
        self.write("other.bltl", 'import "big.bltl"')
        self.properties_refused('import "other.bltl"; true', "other.bltl:1", "cycle")
        for k in range(250):
            self.write(f"part{k}.bltl", f'import "part{k + 1}.bltl"')
        self.properties_refused('import "part0.bltl"; true', ".bltl:1", "200")

    def test_window_length(self):
        self.write("many.yaml", "zones: {z: {rect: [0, 0, 99, 99]}}\ncrowds: [{count: 2000, in: z}]")
        self.properties_refused("forall p in everyone: forall q in everyone: G<=1 dist(p, q) >= 0", "big.bltl:1",
                                "fewer quantifiers", scene="many.yaml")
        # The monitor's unit tests cover its limit of 1 GiB, which is slow to reach. Here the memory cap comes first.
        self.properties_refused("G<=1e9 forall p in everyone: x(p) > -1e9 & F<=1e9 x(p) < -1e9", "out of memory",
                                scene="many.yaml", memory=128 * MIB)
        self.refused(["plan", "walker.yaml", "--user", "ann", "-p", "G<=601 speed(ann) < 9"], "600")

    def test_grid_cells(self):
        cameras = "cameras: {cell: 0.05, area: {rect: [0, 0, 25, 26]}, devices: [{at: [0, 1]}]}"
        self.scene_refused(WALKER + cameras, "big.yaml:4", "250000")
        self.refused(["predict", "hall.yaml", "--runs", 10**7, "--modes", 2], "100000000 positions")

    def test_image_size(self):
        header = b"IHDR" + struct.pack(">IIBBBBB", 10_001, 10_000, 8, 0, 0, 0, 0)
        png = b"\x89PNG\r\n\x1a\n" + struct.pack(">I", 13) + header + struct.pack(">I", zlib.crc32(header))
        for name, data in (("big.pgm", b"P5 10001 10000 255\n\0"), ("big.png", png + b"\0\0\0\0IDAT")):
            (self.folder / name).write_bytes(data)
            self.write("map.yaml", f"image: {name}\nresolution: 0.05\norigin: [0, 0, 0]\n")
            self.refused(["info", "map.yaml"], name, "100000000")
        self.scene_refused(WALKER + "cameras: {devices: [{at: [0, 1], optics: {resolution: [4097, 16]}}]}", "4096")

    def test_sweep_size(self):
        for ranges in (["model.tau=1:1:10001"], ["model.tau=1:0.001:9", "model.wall.A=1:0.001:9"]):
            words = [word for text in ranges for word in ("--set", text)]
            self.refused(["check", "walker.yaml", "-p", "true", *words], "10000 rows")

    def test_a_long_line_is_refused_unkept_and_the_stream_goes_on(self):
        view = '{"time": 0, "user": {"at": [0, 0]}, "goal": [5, 0]}\n'
        memory = 192 * MIB
        with open(self.folder / "lines", "w+") as sparse:
            sparse.seek(memory)
            sparse.write("\n" + view)
            sparse.seek(0)
            done = self.call("plan", "--stream", "--runs", 4, "--threads", 1, stdin=sparse,
                             preexec_fn=resource_limiter(memory))
        refusal, advice = map(json.loads, done.stdout.splitlines())
        self.assertEqual((refusal, advice["action"]), ({"error": "line 1: it is longer than 16 MiB"}, "walk"))


if __name__ == "__main__":
    unittest.main()

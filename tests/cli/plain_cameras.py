"""A reference camera network, which follows the thesis's equations cell by cell and precomputes nothing."""

import math
from fractions import Fraction

MASK = 2**64 - 1


def splitmix(bits):
    bits = (bits + 0x9E3779B97F4A7C15) & MASK
    bits = ((bits ^ bits >> 30) * 0xBF58476D1CE4E5B9) & MASK
    bits = ((bits ^ bits >> 27) * 0x94D049BB133111EB) & MASK
    return bits ^ bits >> 31


def side(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def step_towards(value, wanted, most):
    return min(max(wanted, value - most), value + most)


class PlainNetwork:
    """Has cells of 1 m, counted from the origin, and the default optics.

    No wall may pass through a camera or through a cell's centre.
    """

    def __init__(self, size, walls, devices, alpha, gap):
        self.size, self.walls, self.alpha, self.gap = size, walls, alpha, gap
        self.initial = devices
        self.cameras = [dict(device) for device in devices]
        self.aims = [dict(device) for device in devices]
        self.cells = [(i, j) for j in range(size) for i in range(size)]
        self.spatial = dict.fromkeys(self.cells, 0)
        self.when = dict.fromkeys(self.cells, 0)
        self.observed = dict.fromkeys(self.cells, 0)
        self.time = 0

    def faded_confidence(self, cell):
        return self.spatial[cell] * max(0, 1 - (self.time - self.when[cell]) / 3)

    def is_hidden(self, at, cell):
        to = (cell[0] + 0.5, cell[1] + 0.5)
        return any(side(at, to, a) * side(at, to, b) <= 0 and side(a, b, at) * side(a, b, to) < 0
                   for a, b in self.walls)

    def confidence(self, k, cell, field):
        camera, initial = self.cameras[k], self.initial[k]
        nearest = [min(max(camera["at"][axis], cell[axis]), cell[axis] + 1) for axis in (0, 1)]
        reach = 10 * math.tan(math.radians(initial["field_of_view"] / 2)) / math.tan(math.radians(field / 2))
        return 1 - math.dist([*camera["at"], camera["height"]], [*nearest, 0]) / reach

    @staticmethod
    def is_in_picture(camera, cell):
        x, y = cell[0] + 0.5 - camera["at"][0], cell[1] + 0.5 - camera["at"][1]
        bearing = math.atan2(y, x) - math.radians(camera["pan"])
        ahead, across = math.hypot(x, y) * math.cos(bearing), math.hypot(x, y) * math.sin(bearing)
        below = math.atan2(camera["height"], ahead) - math.radians(camera["tilt"])
        depth = math.hypot(camera["height"], ahead) * math.cos(below)
        half = math.tan(math.radians(camera["field_of_view"] / 2))
        return depth > 0 and abs(across) / depth <= half + 1e-10 and abs(math.tan(below)) <= half * 9 / 16

    def move(self, seconds):
        for camera, aim in zip(self.cameras, self.aims):
            for key, rate in (("pan", 120), ("tilt", 90), ("field_of_view", 30)):
                camera[key] = step_towards(camera[key], aim[key], rate * seconds)
            share = 5 * seconds / max(math.dist(camera["at"], aim["at"]), 1e-12)
            camera["at"] = aim["at"] if share >= 1 else [a + share * (b - a) for a, b in zip(camera["at"], aim["at"])]

    def update(self, time, people):
        self.move(time - self.time)
        self.time = time
        for cell in self.cells:
            new = max([self.confidence(k, cell, camera["field_of_view"]) for k, camera in enumerate(self.cameras)
                       if self.is_in_picture(camera, cell) and not self.is_hidden(camera["at"], cell)], default=0)
            if new > self.faded_confidence(cell) + 1e-7:
                self.spatial[cell], self.when[cell] = new, time
                self.observed[cell] = min(sum((math.floor(x), math.floor(y)) == cell for x, y in people) / 2, 1)
        lacks = {cell: self.alpha * self.observed[cell] + (1 - self.alpha) - self.faded_confidence(cell)
                 for cell in self.cells}
        gaps = {cell: int(4096 * (abs(lack) if self.gap == "absolute" else max(lack, 0)))
                for cell, lack in lacks.items()}
        for k, camera in enumerate(self.cameras):
            if camera["type"] != "fixed":
                self.choose_aim(k, gaps)

    def pan_to(self, k, cell):
        x, y = self.cameras[k]["at"]
        bearing = math.degrees(math.atan2(cell[1] + 0.5 - y, cell[0] + 0.5 - x))
        return math.remainder(bearing - self.initial[k]["pan"], 360)

    def is_candidate(self, k, cell):
        camera = self.cameras[k]
        if self.is_hidden(camera["at"], cell):
            return False
        if camera["type"] == "drone":
            return all(abs(cell[axis] - math.floor(camera["at"][axis])) <= 10 for axis in (0, 1))
        return abs(self.pan_to(k, cell)) <= 90 and self.confidence(k, cell, camera["zoom"][0]) > 0

    def choose_aim(self, k, gaps):
        camera, initial = self.cameras[k], self.initial[k]
        tie_break_seed = splitmix(splitmix(splitmix(0) + round(self.time * 1e6)) + k)

        def priority(cell):
            window = sum(gaps.get((cell[0] + i, cell[1] + j), 0) for i in range(-2, 3) for j in range(-2, 3))
            return window, splitmix(tie_break_seed + cell[1] * self.size + cell[0])

        cell = max((cell for cell in self.cells if self.is_candidate(k, cell)), key=priority)
        target = [cell[0] + 0.5, cell[1] + 0.5]
        if camera["type"] == "drone":
            self.aims[k]["at"] = target
            return
        away = math.dist(camera["at"], target)
        half = math.tan(math.radians(initial["field_of_view"] / 2)) * 10 / (2 * math.hypot(away, camera["height"]))
        self.aims[k]["pan"] = initial["pan"] + self.pan_to(k, cell)
        self.aims[k]["tilt"] = math.degrees(math.atan2(camera["height"], away))
        self.aims[k]["field_of_view"] = sorted([2 * math.degrees(math.atan(half)), *initial["zoom"]])[1]

    def covers(self, cell):
        return self.faded_confidence(cell) > 0.2 + 1e-7

    def coverage(self):
        return Fraction(sum(map(self.covers, self.cells)), len(self.cells))

    def people_coverage(self, people):
        cells = [cell for cell in ((math.floor(x), math.floor(y)) for x, y in people) if cell in self.spatial]
        return Fraction(sum(map(self.covers, cells)), len(cells))

"""Who walks with whom, and where they will be."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ._call import Call, Document, Path
from ._inputs import GroupChoice, Scene, Tracks, add_scene, as_tracks, groups_word

Floats = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True)
class Groups:
    groups: list[list[str]]  # Ids. Those who walk alone are in none.
    pairs: dict[tuple[str, str], float]  # How sure it is of each; a probability under the default method.
    json: Document = field(repr=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class Prediction:
    times: Floats  # Seconds from now.
    ids: list[str]
    positions: Floats  # [sample or mode, person, time, x and y]; NaN while someone is not there.
    weights: Floats | None  # Of modes: [mode, person].


@dataclass(frozen=True, kw_only=True, eq=False)
class Occupancy:
    times: Floats
    x: Floats  # The centres of the cells.
    y: Floats
    probability: Floats  # [time, y, x]: that someone's centre is in the cell.
    density: Floats  # [time, y, x]: people for each square metre.


def infer_groups(tracks: Tracks | Path, *, method: str | None = None, at: float | None = None,
                 truth: GroupChoice | None = None, report: Path | None = None) -> Groups:
    """Over a whole recording, or at one time from the past alone, as `crowdcheck groups` does."""
    call = Call("groups")
    name = as_tracks(tracks)._name_in(call)
    call.words.append(name)
    call.options(method=method, at=at, truth=groups_word(call, truth), report=report)
    document = call.document()
    pairs = {(one["ids"][0], one["ids"][1]): one.get("probability", one.get("confidence")) for one in document["pairs"]}
    return Groups(groups=document["groups"], pairs=pairs, json=document)


def predict(scene: Scene | Path, *, samples: int | None = None, modes: int | None = None, horizon: float | None = None,
            every: float | None = None, runs: int | None = None, overrides: Mapping[str, object] | None = None,
            seed: int = 0, threads: int | None = None, report: Path | None = None) -> Prediction:
    """Independent `samples` of everyone's future, or a few `modes` of each one's, as `crowdcheck predict` gives."""
    call = Call("predict")
    add_scene(call, scene)
    call.options(samples=samples, modes=modes, horizon=horizon, every=every, runs=runs, set=overrides, seed=seed,
                 threads=threads, report=report)
    document = call.document()
    times, paths = np.array(document["times"], dtype=float), document["futures"]
    places = {id: place for place, id in enumerate(dict.fromkeys(path["id"] for path in paths))}
    positions = np.full((int(samples or modes or 0), len(places), len(times), 2), np.nan)
    weights = np.zeros(positions.shape[:2])
    for path in paths:
        where = path["sample"], places[path["id"]]
        positions[where][np.searchsorted(times, path["time"])] = np.column_stack([path["x"], path["y"]])
        weights[where] = path.get("weight", 0)
    return Prediction(times=times, ids=list(places), positions=positions, weights=weights if modes else None)


def grid_axis(centres: list[Floats], cell: float) -> tuple[Floats, list[NDArray[np.intp]]]:
    """The centres of all cells from the first that is reached to the last, and where those given are among them."""
    cells = [np.floor(one / cell).astype(np.intp) for one in centres]
    reached = np.concatenate(cells)
    first, last = (reached.min(), reached.max()) if reached.size else (0, -1)
    return (np.arange(first, last + 1) + 0.5) * cell, [one - first for one in cells]


def occupancy(scene: Scene | Path, *, cell: float | None = None, person: str | None = None,
              horizon: float | None = None, every: float | None = None, runs: int | None = None,
              overrides: Mapping[str, object] | None = None, seed: int = 0, threads: int | None = None,
              report: Path | None = None) -> Occupancy:
    """How likely each cell of a grid is to hold someone, as `crowdcheck predict --occupancy` gives."""
    call = Call("predict")
    add_scene(call, scene)
    call.options(occupancy=os.devnull, cell=cell, person=person, horizon=horizon, every=every, runs=runs,
                 set=overrides, seed=seed, threads=threads, report=report)
    found = call.document()["occupancy"]
    maps = found["maps"]
    x, columns = grid_axis([np.array(one["x"], dtype=float) for one in maps], found["cell"])
    y, rows = grid_axis([np.array(one["y"], dtype=float) for one in maps], found["cell"])
    probability, density = np.zeros((2, len(maps), len(y), len(x)))
    for time, one in enumerate(maps):
        probability[time, rows[time], columns[time]] = one["probability"]
        density[time, rows[time], columns[time]] = one["density"]
    times = np.array([one["time"] for one in maps], dtype=float)
    return Occupancy(times=times, x=x, y=y, probability=probability, density=density)

"""Who walks with whom, and where they will be."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._call import Call, Document, Path
from ._inputs import GroupChoice, Scene, Tracks, add_scene, as_tracks, groups_name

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
    """Finds groups over a whole recording, or at one time from the past alone, as `crowdcheck groups` does."""
    call = Call()
    name = as_tracks(tracks)._name_in(call)
    call.values.append(("TRACKS", name))
    call.options(method=method, at=at, truth=groups_name(call, truth), report=report)
    document = call.run(_native.groups)
    pairs = {(one["ids"][0], one["ids"][1]): one.get("probability", one.get("confidence")) for one in document["pairs"]}
    return Groups(groups=document["groups"], pairs=pairs, json=document)


def predict(scene: Scene | Path, *, samples: int | None = None, modes: int | None = None, horizon: float | None = None,
            every: float | None = None, runs: int | None = None, overrides: Mapping[str, object] | None = None,
            seed: int = 0, threads: int | None = None, report: Path | None = None) -> Prediction:
    """Returns independent `samples` of everyone's future, or a few `modes` of each one's, as `crowdcheck predict`."""
    call = Call()
    add_scene(call, scene)
    call.options(samples=samples, modes=modes, horizon=horizon, every=every, runs=runs, set=overrides, seed=seed,
                 threads=threads, report=report)
    times, ids, positions, weights = call.run(_native.futures)
    return Prediction(times=times, ids=ids, positions=positions, weights=weights if modes else None)


def occupancy(scene: Scene | Path, *, cell: float | None = None, person: str | None = None,
              horizon: float | None = None, every: float | None = None, runs: int | None = None,
              overrides: Mapping[str, object] | None = None, seed: int = 0, threads: int | None = None,
              report: Path | None = None) -> Occupancy:
    """Returns how likely each cell of a grid is to hold someone, as `crowdcheck predict --occupancy` does."""
    call = Call()
    add_scene(call, scene)
    call.options(cell=cell, person=person, horizon=horizon, every=every, runs=runs, set=overrides, seed=seed,
                 threads=threads, report=report)
    times, x, y, probability, density = call.run(_native.occupancy)
    return Occupancy(times=times, x=x, y=y, probability=probability, density=density)

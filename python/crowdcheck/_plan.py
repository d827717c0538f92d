"""Which way someone should step now."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ._call import Call, Document, Error, Path, Properties, plain, warn
from ._inputs import Scene, add_scene, id_list


@dataclass(frozen=True, kw_only=True)
class PlanOptions:
    """Each is the option of `crowdcheck plan` of that name, and has its default."""

    seed: int = 0
    model: str | None = None
    speed: float | None = None
    radius: float | None = None
    lag: float | None = None
    delay: float | None = None
    compliance: float | None = None
    drift: float | None = None
    directions: int | None = None
    speeds: Sequence[float] | None = None
    hold: Sequence[float] | None = None
    step: float | None = None
    horizon: float | None = None
    tolerance: float | None = None
    epsilon: float | None = None
    alpha: float | None = None
    runs: int | None = None
    deadline: float | None = None  # Milliseconds.


@dataclass(frozen=True, kw_only=True)
class Advice:
    stop: bool
    velocity: tuple[float, float]  # For the user,
    group_velocity: tuple[float, float]  # and for those who walk with them.
    probability: float  # That the constraints then hold.
    interval: tuple[float, float]
    party: list[str]  # The companions.
    arrived: bool
    no_route: bool
    json: Document = field(repr=False)


def advice_from(document: Document) -> Advice:
    move = document.get("advice", document)
    velocity, group_velocity, interval = ((move[key][0], move[key][1])
                                          for key in ("velocity", "group_velocity", "interval"))
    return Advice(stop=move["action"] == "stop", velocity=velocity, group_velocity=group_velocity,
                  probability=move["probability"], interval=interval, party=document["party"],
                  arrived=document["arrived"], no_route=document.get("no_route", False), json=document)


def plan_call(scene: Scene | Path, constraints: Properties, constants: Mapping[str, float] | None,
              options: PlanOptions) -> Call:
    call = Call("plan")
    add_scene(call, scene)
    call.properties(constraints)
    call.options(const=constants, **asdict(options))
    return call


def plan(scene: Scene | Path, user: str | int, constraints: Properties = (), *, goal: ArrayLike | None = None,
         constants: Mapping[str, float] | None = None, options: PlanOptions = PlanOptions(),
         report: Path | None = None) -> Advice:
    """Advises a person of a scene at its start, as `crowdcheck plan` does. `goal` is a point or the name of a zone."""
    call = plan_call(scene, constraints, constants, options)
    call.options(user=user, goal=goal, report=report)
    return advice_from(call.document())


def sightings(people: ArrayLike, ids: Iterable[object] | None, velocities: ArrayLike | None) -> list[Document]:
    columns = {"at": np.asarray(people, dtype=float), "id": None if ids is None else id_list(ids, "ids"),
               "velocity": None if velocities is None else np.asarray(velocities, dtype=float)}
    given = {key: list(np.atleast_1d(one) if isinstance(one, np.ndarray) else one)
             for key, one in columns.items() if isinstance(one, (list, np.ndarray))}
    if len({len(one) for one in given.values()}) != 1:
        raise Error("people, ids and velocities must have the same length")
    return [dict(zip(given, row)) for row in zip(*given.values())]


class Planner:
    """Advises frame after frame, as `crowdcheck plan --stream` does. A scene supplies walls, zones and the model."""

    def __init__(self, scene: Scene | Path | None = None, constraints: Properties = (), *,
                 constants: Mapping[str, float] | None = None, options: PlanOptions = PlanOptions()) -> None:
        call = plan_call(Scene({}) if scene is None else scene, constraints, constants, options)
        call.options(stream=True)
        self._job = call.finish()[0]

    def advise(self, time: float, at: ArrayLike, people: ArrayLike = (), *, ids: Iterable[object] | None = None,
               velocities: ArrayLike | None = None, velocity: ArrayLike | None = None, goal: ArrayLike | None = None,
               companions: Iterable[object] | None = None, reset: bool = False) -> Advice:
        """The user is `at` a point, and `people`, of the shape (count, 2), are everyone else in view.

        The first view needs a goal. One that makes no sense raises Error, and changes nothing.
        """
        view = {"time": time, "user": {"at": at, "velocity": velocity}, "goal": goal, "reset": reset,
                "people": sightings(people, ids, velocities),
                "companions": None if companions is None else id_list(companions, "companions")}
        try:
            line = json.dumps(view, default=plain, allow_nan=False)
        except ValueError:
            raise Error("a view needs a finite time, and finite positions and velocities") from None
        answer = json.loads(self._job.answer(line))
        warn(answer.get("warnings", []))
        return advice_from(answer)

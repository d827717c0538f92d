"""Which way someone should step now."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._call import Call, Document, Path, Properties
from ._error import Error, warn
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
    velocity: tuple[float, float]  # This is for the user.
    group_velocity: tuple[float, float]  # This is for those who walk with the user.
    probability: float  # The constraints hold with this probability if the advice is followed.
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
    call = Call()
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
    return advice_from(call.run(_native.plan))


def id_text(value: object, what: str) -> str:
    """Spells an id as the stream does, where 7 and 7.0 are both "7"."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, bool) or not isinstance(value, (str, int, float)):
        raise Error(f"{what} must be a string or a number")
    if isinstance(value, float) and not math.isfinite(value):
        raise Error(f"{what} must be finite")
    return str(int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value)


def numbers_of(values: object, shape: tuple[int, ...], fault: str) -> NDArray[np.float64]:
    """Returns the values as an array of this shape, or raises Error with `fault`."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise Error(fault) from None
    if array.shape != shape and (array.shape[:1], shape[:1]) != ((0,), (0,)):
        raise Error(fault)
    return array.reshape(shape)


def pair_of(values: object, fault: str) -> tuple[float, float]:
    x, y = numbers_of(values, (2,), fault)
    return x, y


class Planner:
    """Advises frame after frame, as `crowdcheck plan --stream` does. A scene supplies walls, zones and the model."""

    def __init__(self, scene: Scene | Path | None = None, constraints: Properties = (), *,
                 constants: Mapping[str, float] | None = None, options: PlanOptions = PlanOptions()) -> None:
        call = plan_call(Scene({}) if scene is None else scene, constraints, constants, options)
        call.options(stream=True)
        self._stream = call.run(_native.Stream)

    def advise(self, time: float, at: ArrayLike, people: ArrayLike = (), *, ids: Iterable[object] | None = None,
               velocities: ArrayLike | None = None, velocity: ArrayLike | None = None, goal: ArrayLike | None = None,
               companions: Iterable[object] | None = None, reset: bool = False) -> Advice:
        """The user is `at` a point, and `people`, of the shape (count, 2), are everyone else in view.

        The first view needs a goal. One that makes no sense raises Error, and changes nothing.
        """
        count = len(np.atleast_1d(np.asarray(people, dtype=float)))
        seen_ids = None if ids is None else id_list(ids, "ids")
        party = None if companions is None else id_list(companions, "companions")
        if (seen_ids is not None and len(seen_ids) != count
                or velocities is not None and len(np.atleast_1d(velocities)) != count):
            raise Error("people, ids and velocities must have the same length")
        answer = self._stream.advise(
            float(numbers_of(time, (), "time must be a number of seconds")),
            pair_of(at, "at must be [x, y]"),
            None if velocity is None else pair_of(velocity, "velocity must be [vx, vy]"),
            goal if goal is None or isinstance(goal, str) else pair_of(goal, "goal must be [x, y] or a zone's name"),
            numbers_of(people, (count, 2), "each of people must be [x, y]"),
            None if velocities is None else numbers_of(velocities, (count, 2), "each of velocities must be [vx, vy]"),
            None if seen_ids is None else [None if one is None else id_text(one, "an id") for one in seen_ids],
            None if party is None else [id_text(one, "a companion") for one in party],
            bool(reset))
        warn(answer.get("warnings", []))
        return advice_from(answer)

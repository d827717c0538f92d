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


def without_numpy(value: object) -> object:
    """Turns an array into lists, a NumPy number into Python's own, and a masked value into None."""
    return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else value


def number_of(value: object, fault: str) -> float:
    """Raises Error with `fault` for anything but a real number, since a text or a time span has no known unit."""
    value = without_numpy(value)
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise Error(fault)
    try:
        return float(value)
    except OverflowError:
        raise Error(fault) from None


def pair_of(value: object, fault: str) -> tuple[float, float]:
    value = without_numpy(value)
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        raise Error(fault)
    return number_of(value[0], fault), number_of(value[1], fault)


def pairs_of(values: ArrayLike, fault: str) -> NDArray[np.float64]:
    """Returns an array of the shape (count, 2), or raises Error with `fault`."""
    array = np.asarray(values, dtype=float)
    if array.shape[:1] != (0,) and array.shape[1:] != (2,):
        raise Error(fault)
    return array.reshape(len(array), 2)


def name_of(value: object, what: str) -> bytes:
    """Spells an id or a zone's name as the stream does, where 7 and 7.0 are both "7"."""
    value = without_numpy(value)
    if isinstance(value, str):
        try:
            return str.encode(value)
        except UnicodeEncodeError:
            raise Error(f"{what} must be valid Unicode") from None
    number = number_of(value, f"{what} must be a string or a number")
    if not math.isfinite(number):
        raise Error(f"{what} must be finite")
    if isinstance(value, int):
        return b"%d" % value
    return b"%d" % number if number.is_integer() and abs(number) < 2**53 else repr(number).encode()


def goal_of(goal: object) -> bytes | tuple[float, float]:
    if isinstance(without_numpy(goal), str):
        return name_of(goal, "goal")
    return pair_of(goal, "goal must be [x, y] or the name of a zone")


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
        positions = pairs_of(people, "each of people must be [x, y]")
        seen_velocities = None if velocities is None else pairs_of(velocities, "each of velocities must be [vx, vy]")
        seen_ids = None if ids is None else id_list(ids, "ids")
        party = None if companions is None else id_list(companions, "companions")
        if any(one is not None and len(one) != len(positions) for one in (seen_ids, seen_velocities)):
            raise Error("people, ids and velocities must have the same length")
        if not isinstance(without_numpy(reset), (bool, type(None))):
            raise Error("reset must be True or False")
        answer = self._stream.advise(
            number_of(time, "time must be a number of seconds"),
            pair_of(at, "at must be [x, y]"),
            None if without_numpy(velocity) is None else pair_of(velocity, "velocity must be [vx, vy]"),
            None if without_numpy(goal) is None else goal_of(goal),
            positions,
            seen_velocities,
            None if seen_ids is None else [None if without_numpy(one) is None else name_of(one, "an id")
                                           for one in seen_ids],
            None if party is None else [name_of(one, "a companion") for one in party],
            bool(reset))
        warn(answer.get("warnings", []))
        return advice_from(answer)

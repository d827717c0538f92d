"""How likely properties are in a scene, and whether they hold on a recording."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from numpy.typing import ArrayLike

from . import _native
from ._call import Call, Document, Path, Properties
from ._inputs import GroupChoice, Scene, Tracks, add_scene, as_tracks, groups_name
from ._table import Table


def number(value: float | str | None) -> float | None:
    """Reads a number of a document, where infinity is "inf"."""
    return None if value is None else float(value)


@dataclass(frozen=True, kw_only=True)
class Result:
    name: str
    query: str
    method: str
    runs: int
    estimate: float | None
    interval: tuple[float, float]
    verdict: Literal["holds", "fails", "undecided"] | None
    complete: bool
    witness: int | None
    counterexample: int | None
    values: dict[str, float]  # In a sweep, those of this result's row.
    json: Document = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Search:
    name: str
    outcome: str
    holds_at: float | None
    fails_at: float | None
    json: Document = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class CheckReport:
    results: list[Result]  # In the order of the properties; in a sweep, row after row.
    searches: list[Search]
    stopped: str | None  # Why it was cut short, such as "time-limit".
    json: Document = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class MonitorResult:
    name: str
    query: str
    value: bool | None  # None if the recording is too short to tell, and for a measure.
    robustness: float | None
    measure: float | None
    json: Document = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class MonitorReport:
    results: list[MonitorResult]
    json: Document = field(repr=False)


def result_from(one: Document, values: dict[str, float]) -> Result:
    low, high = map(float, one["interval"])
    return Result(name=one["name"], query=one["query"], method=one["method"], runs=one["runs"],
                  estimate=number(one["estimate"]), interval=(low, high), verdict=one["verdict"],
                  complete=one["complete"], witness=one["witness"], counterexample=one["counterexample"],
                  values=values, json=one)


def check(scene: Scene | Path, properties: Properties, *, overrides: Mapping[str, object] | None = None,
          constants: Mapping[str, float | str] | None = None, seed: int = 0, threads: int | None = None,
          epsilon: float | None = None, alpha: float | None = None, beta: float | None = None, joint: bool = False,
          indifference: float | None = None,
          method: Literal["okamoto", "sprt", "exact", "sequential", "splitting"] | None = None,
          runs: int | None = None, time_limit: float | None = None, relative_error: float | None = None,
          particles: int | None = None, score: str | None = None, search: bool = False,
          baseline: Scene | Path | None = None, baseline_overrides: Mapping[str, object] | None = None,
          checkpoint: Path | None = None, output: Path | None = None, report: Path | None = None) -> CheckReport:
    """Estimates or tests how likely properties are, as `crowdcheck check` does.

    A property is a text, or a file: a path object, or a string that ends in ".bltl". Those of files come first in the
    results. A value of `overrides` or `constants` may be a range, "FIRST:STEP:LAST".
    """
    call = Call()
    add_scene(call, scene)
    call.properties(properties)
    if isinstance(baseline, Scene):
        baseline._add_as_baseline(call, scene)
    else:
        call.options(baseline=baseline)
    call.options(set=overrides, const=constants, seed=seed, threads=threads, epsilon=epsilon, alpha=alpha, beta=beta,
                 joint=joint, indifference=indifference, method=method, runs=runs, time_limit=time_limit,
                 relative_error=relative_error, particles=particles, score=score, search=search,
                 baseline_set=baseline_overrides, checkpoint=checkpoint, output=output, report=report)
    document = call.run(_native.check)
    rows = document.get("rows", [document])
    results = [result_from(one, row.get("values", {})) for row in rows for one in row["results"]]
    searches = [Search(name=one["name"], outcome=one["outcome"], holds_at=one["holds_at"], fails_at=one["fails_at"],
                       json=one) for one in document.get("searches", [])]
    return CheckReport(results=results, searches=searches, stopped=document["stopped"], json=document)


def monitor(recording: Tracks | Path | Mapping[str, ArrayLike], properties: Properties, *,
            scene: Scene | Path | None = None, constants: Mapping[str, float] | None = None, at: float | None = None,
            map: Path | None = None, groups: GroupChoice | None = None, radius: float | None = None,
            report: Path | None = None) -> MonitorReport:
    """Evaluates formulas on tracks, or on a table of signals with a column "time", as `crowdcheck monitor` does."""
    call = Call()
    if scene is not None:
        add_scene(call, scene, "--scene")
    if isinstance(recording, Mapping):
        name = call.file("signals", Table(recording))
    else:
        name = as_tracks(recording)._name_in(call)
    call.values.append(("RECORDING", name))
    call.properties(properties)
    call.options(const=constants, at=at, map=map, groups=groups_name(call, groups), radius=radius, report=report)
    document = call.run(_native.monitor)
    results = [MonitorResult(name=one["name"], query=one["query"], value=one["value"],
                             robustness=number(one["robustness"]), measure=number(one.get("measure")), json=one)
               for one in document["results"]]
    return MonitorReport(results=results, json=document)

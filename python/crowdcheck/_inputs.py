"""Scenes and recordings, from files or from memory."""

import copy
import csv
import io
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._call import Call, Error, Path, path_word, plain

# A group file, "none", "infer", or the ids of each group.
GroupChoice = Path | Iterable[Iterable[object]]


def column(values: ArrayLike) -> NDArray[Any]:
    """NumPy's times become seconds, bytes become text, and what is masked becomes an empty cell."""
    array = np.asarray(values)
    if array.dtype.kind == "M":
        array = array - np.datetime64(0, "s")
    if array.dtype.kind == "m":
        array = array / np.timedelta64(1, "s")
    if array.dtype.kind == "S":
        array = np.char.decode(array, "utf-8")
    return np.where(values.mask, "", array.astype(object)) if isinstance(values, np.ma.MaskedArray) else array


def table_text(columns: Mapping[str, ArrayLike]) -> str:
    arrays = {name: column(values) for name, values in columns.items()}
    shapes = {array.shape for array in arrays.values()}
    if len(shapes) != 1 or len(min(shapes)) != 1:
        found = ", ".join(f"{name} {array.shape}" for name, array in arrays.items()) or "none"
        raise Error(f"the columns must have one dimension and the same length, and their shapes are {found}")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(arrays)
    writer.writerows(zip(*(array.tolist() for array in arrays.values())))
    return text.getvalue()


def id_list(ids: Iterable[object], what: str) -> list[object]:
    """A string would otherwise be taken for a list of its letters."""
    if isinstance(ids, (str, bytes)) or not isinstance(ids, Iterable):
        raise TypeError(f"{what} must be a list of ids, not {ids!r}")
    return list(ids)


def group_line(group: Iterable[object]) -> str:
    """In quotes and ended by semicolons, an id may hold any separator."""
    ids = [str(one) for one in id_list(group, "each group")]
    for one in ids:
        if one.startswith("#") or " #" in one:
            raise Error(f"the id {one!r} would begin a comment in a list of groups; give Tracks a group column instead")
    return "".join('"' + one.replace('"', '""') + '";' for one in ids) + "\n"


def groups_word(call: Call, groups: GroupChoice | None) -> str | None:
    if groups is None or isinstance(groups, (str, os.PathLike)):
        return None if groups is None else path_word(groups)
    return call.text("groups", "".join(map(group_line, groups)))


class Tracks:
    """Where people were: one row for each person at each time, in seconds and metres.

    `position` has the shape (rows, 2). Without ids the rows are detections, which get linked into tracks.
    """

    def __init__(self, time: ArrayLike, id: ArrayLike | None, position: ArrayLike, *,
                 group: ArrayLike | None = None, radius: ArrayLike | None = None) -> None:
        points = np.asanyarray(position, dtype=float)
        if points.ndim != 2 or points.shape[1] != 2:
            raise Error(f"position must have the shape (rows, 2), not {points.shape}")
        columns = {"time": time, "id": id, "x": points[:, 0], "y": points[:, 1], "group": group, "radius": radius}
        self._text: str | None = table_text({name: one for name, one in columns.items() if one is not None})
        self._path = ""
        self._reading: dict[str, object] = {}

    @classmethod
    def load(cls, path: Path, *, fps: float | None = None, interval: float | None = None, unit: str | None = None,
             columns: Sequence[str] | None = None, scale: float | None = None) -> "Tracks":
        """A track file, with what it leaves unsaid. It is read each time that it is used."""
        tracks = cls.__new__(cls)
        tracks._text, tracks._path = None, path_word(path)
        tracks._reading = {"fps": fps, "interval": interval, "unit": unit, "columns": columns, "scale": scale}
        return tracks

    def _name_in(self, call: Call) -> str:
        call.options(**self._reading)
        return self._path if self._text is None else call.text("tracks", self._text)


class Scene:
    """A place and its people. It is checked when it is made, and any files are read again each time that it is used.

    The mapping has the keys of a scene file, and may hold NumPy arrays. Paths in it are relative to the working
    directory. `overrides` are those of --set.
    """

    def __init__(self, scene: Mapping[str, object], overrides: Mapping[str, object] | None = None) -> None:
        if not isinstance(scene, Mapping):
            raise TypeError("Scene() takes a mapping; use Scene.load() for a file, or Scene.from_text() for a text")
        self._begin(overrides)
        call = Call("load")

        def known(value: object) -> object:
            return value._name_in(call) if isinstance(value, Tracks) else plain(value)

        self._name = call.text("scene", json.dumps(scene, default=known, ensure_ascii=False, indent=1))
        self._take(call)

    @classmethod
    def load(cls, path: Path, overrides: Mapping[str, object] | None = None, *, map: Path | None = None) -> "Scene":
        """A scene file, or a track file that needs no options."""
        scene = cls.__new__(cls)._begin(overrides, map=map)
        scene._name = path_word(path)
        return scene._take(Call("load"))

    @classmethod
    def from_text(cls, text: str, overrides: Mapping[str, object] | None = None) -> "Scene":
        """What a scene file would hold."""
        scene, call = cls.__new__(cls)._begin(overrides), Call("load")
        scene._name = call.text("scene", text)
        return scene._take(call)

    @classmethod
    def from_tracks(cls, tracks: Tracks | Path, overrides: Mapping[str, object] | None = None, *,
                    at: float | None = None, map: Path | None = None, groups: GroupChoice | None = None) -> "Scene":
        """Those who are in view at a time of a recording, by default its last."""
        call = Call("load")
        scene = cls.__new__(cls)._begin(overrides, at=at, map=map, groups=groups_word(call, groups))
        scene._name = as_tracks(tracks)._name_in(call)
        return scene._take(call)

    def with_overrides(self, overrides: Mapping[str, object]) -> "Scene":
        """A copy with these keys set as well."""
        scene = copy.copy(self)
        scene._overrides = [*self._overrides, copy.deepcopy(overrides)]
        return scene._checked()

    def _begin(self, overrides: Mapping[str, object] | None, **options: object) -> "Scene":
        self._overrides = [copy.deepcopy(overrides)] if overrides else []
        self._options = options
        return self

    def _take(self, call: Call) -> "Scene":
        """Keeps the texts and the options for reading tracks that have gathered in a call."""
        self._texts, self._reading = call.texts, call.words[2:]
        return self._checked()

    def _checked(self) -> "Scene":
        call = Call("load")
        self._add_to(call)
        call.finish()
        return self

    def _add_to(self, call: Call, option: str | None = None) -> None:
        """Call it before anything else adds a text."""
        call.texts.update(self._texts)
        call.words += [self._name] if option is None else [option, self._name]
        call.words += self._reading
        call.options(**self._options)
        for overrides in self._overrides:
            call.options(set=overrides)

    def _settings(self) -> tuple[set[str], list[str]]:
        call = Call("load")
        call.options(**self._options)
        return {key for overrides in self._overrides for key in overrides}, self._reading + call.words[2:]

    def _add_as_baseline(self, call: Call, of: "Scene | Path") -> None:
        """The command reads a baseline with all of the other scene's options, which must not change it unnoticed."""
        keys, options = of._settings() if isinstance(of, Scene) else (set(), [])
        own_keys, own_options = self._settings()
        if unset := sorted(keys - own_keys):
            raise Error(f"the scene overrides {unset[0]}, so the baseline must say what it has there too")
        texts = {name: text for name, text in self._texts.items() if name != self._name}
        if options != own_options or any(call.texts.get(name, text) != text for name, text in texts.items()):
            raise Error("a baseline must have the scene's map, moment, groups and tracks in memory")
        call.texts.update(texts)
        text = self._texts.get(self._name)
        call.options(baseline=self._name if text is None else call.text("baseline", text))
        for overrides in self._overrides:
            call.options(baseline_set=overrides)


def as_tracks(tracks: Tracks | Path) -> Tracks:
    return tracks if isinstance(tracks, Tracks) else Tracks.load(tracks)


def add_scene(call: Call, scene: Scene | Path, option: str | None = None) -> None:
    if isinstance(scene, Scene):
        scene._add_to(call, option)
    else:
        call.words += [path_word(scene)] if option is None else [option, path_word(scene)]

"""Scenes and recordings, from files or from memory."""

import copy
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._call import Call, Path, Value, literal_path, plain
from ._error import Error
from ._table import Table

# This is a group file, "none", "infer", or the ids of each group.
GroupChoice = Path | Iterable[Iterable[object]]


def id_list(ids: Iterable[object], what: str) -> list[object]:
    """Refuses a string, which would otherwise be taken for a list of its letters."""
    if isinstance(ids, (str, bytes)) or not isinstance(ids, Iterable):
        raise TypeError(f"{what} must be a list of ids, not {ids!r}")
    return list(ids)


def group_line(group: Iterable[object]) -> str:
    """Returns a line of a group file. Each id is quoted and ended by a semicolon, so it may hold any separator."""
    ids = [str(one) for one in id_list(group, "each group")]
    for one in ids:
        if one.startswith("#") or " #" in one:
            raise Error(f"the id {one!r} would begin a comment in a list of groups; give Tracks a group column instead")
    return "".join('"' + one.replace('"', '""') + '";' for one in ids) + "\n"


def groups_name(call: Call, groups: GroupChoice | None) -> str | None:
    if groups is None or isinstance(groups, (str, os.PathLike)):
        return None if groups is None else literal_path(groups)
    return call.file("groups", "".join(map(group_line, groups)))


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
        self._table: Table | str | None = Table({name: one for name, one in columns.items() if one is not None})
        self._path = ""
        self._reading: dict[str, object] = {}

    @classmethod
    def load(cls, path: Path, *, fps: float | None = None, interval: float | None = None, unit: str | None = None,
             columns: Sequence[str] | None = None, scale: float | None = None) -> "Tracks":
        """Names a track file, with the options that it needs. It is read each time that it is used."""
        tracks = cls.__new__(cls)
        tracks._table, tracks._path = None, literal_path(path)
        tracks._reading = {"fps": fps, "interval": interval, "unit": unit, "columns": columns, "scale": scale}
        return tracks

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Also takes a pickle that holds the rows as the text of a CSV file, under "_text"."""
        vars(self).update({"_table" if name == "_text" else name: value for name, value in state.items()})

    def _name_in(self, call: Call) -> str:
        call.options(**self._reading)
        return self._path if self._table is None else call.file("tracks", self._table)


class Scene:
    """A place and its people. It is parsed when it is made, and again only if one of its files has changed since.

    The mapping has the keys of a scene file, and may hold NumPy arrays. Paths in it are relative to the working
    directory. `overrides` are those of --set.
    """

    def __init__(self, scene: Mapping[str, object], overrides: Mapping[str, object] | None = None) -> None:
        if not isinstance(scene, Mapping):
            raise TypeError("Scene() takes a mapping; use Scene.load() for a file, or Scene.from_text() for a text")
        self._begin(overrides)
        call = Call()

        def known(value: object) -> object:
            return value._name_in(call) if isinstance(value, Tracks) else plain(value)

        self._name = call.file("scene", json.dumps(scene, default=known, ensure_ascii=False, indent=1))
        self._take(call)

    @classmethod
    def load(cls, path: Path, overrides: Mapping[str, object] | None = None, *, map: Path | None = None) -> "Scene":
        """Loads a scene file, or a track file that needs no options."""
        scene = cls.__new__(cls)._begin(overrides, map=map)
        scene._name = literal_path(path)
        return scene._take(Call())

    @classmethod
    def from_text(cls, text: str, overrides: Mapping[str, object] | None = None) -> "Scene":
        """Makes a scene from the text that a scene file would hold."""
        scene, call = cls.__new__(cls)._begin(overrides), Call()
        scene._name = call.file("scene", text)
        return scene._take(call)

    @classmethod
    def from_tracks(cls, tracks: Tracks | Path, overrides: Mapping[str, object] | None = None, *,
                    at: float | None = None, map: Path | None = None, groups: GroupChoice | None = None) -> "Scene":
        """Makes a scene of the people in view at a time of a recording, by default its last."""
        call = Call()
        scene = cls.__new__(cls)._begin(overrides, at=at, map=map, groups=groups_name(call, groups))
        scene._name = as_tracks(tracks)._name_in(call)
        return scene._take(call)

    def with_overrides(self, overrides: Mapping[str, object]) -> "Scene":
        """Returns a copy with these keys set as well."""
        scene = copy.copy(self)
        scene._overrides = [*self._overrides, copy.deepcopy(overrides)]
        return scene._parsed()

    def _begin(self, overrides: Mapping[str, object] | None, **options: object) -> "Scene":
        self._overrides = [copy.deepcopy(overrides)] if overrides else []
        self._options = options
        return self

    def _take(self, call: Call) -> "Scene":
        """Keeps the files in memory, and the options for reading tracks, that have gathered in a call."""
        self._files, self._reading = call.files, call.values
        return self._parsed()

    def _parsed(self) -> "Scene":
        self._cache = _native.SceneCache()
        call = Call()
        self._add_to(call, "SCENE")
        call.run(_native.load)
        return self

    def __getstate__(self) -> dict[str, object]:
        """Leaves the parsed scene out of a pickle or a copy, which parses it again at its first use."""
        return {name: value for name, value in vars(self).items() if name != "_cache"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Also takes a pickle that holds its files under "_texts", and its reading options as a flat list of words."""
        if "_texts" in state:
            words = state["_reading"]
            state.update(_files=state.pop("_texts"), _reading=list(zip(words[::2], words[1::2])))
        vars(self).update(state, _cache=_native.SceneCache())

    def _add_to(self, call: Call, option: str) -> None:
        """Call it before anything else adds a file in memory, so that the scene's files keep their names."""
        call.files.update(self._files)
        call.native.scene_cache = self._cache
        call.values += [(option, self._name), *self._reading]
        call.options(**self._options)
        for overrides in self._overrides:
            call.options(set=overrides)

    def _settings(self) -> tuple[set[str], list[tuple[str, Value]]]:
        """Returns the keys that are overridden, and the other options."""
        call = Call()
        call.options(**self._options)
        return {key for overrides in self._overrides for key in overrides}, self._reading + call.values

    def _add_as_baseline(self, call: Call, of: "Scene | Path") -> None:
        """A baseline is read with all of the other scene's options, which must not change it unnoticed."""
        keys, options = of._settings() if isinstance(of, Scene) else (set(), [])
        own_keys, own_options = self._settings()
        if unset := sorted(keys - own_keys):
            raise Error(f"the scene overrides {unset[0]}, so the baseline must say what it has there too")
        files = {name: contents for name, contents in self._files.items() if name != self._name}
        if options != own_options or any(call.files.get(name, one) != one for name, one in files.items()):
            raise Error("a baseline must have the scene's map, moment, groups and tracks in memory")
        call.files.update(files)
        call.native.baseline_cache = self._cache
        contents = self._files.get(self._name)
        call.options(baseline=self._name if contents is None else call.file("baseline", contents))
        for overrides in self._overrides:
            call.options(baseline_set=overrides)


def as_tracks(tracks: Tracks | Path) -> Tracks:
    return tracks if isinstance(tracks, Tracks) else Tracks.load(tracks)


def add_scene(call: Call, scene: Scene | Path, option: str = "SCENE") -> None:
    if isinstance(scene, Scene):
        scene._add_to(call, option)
    else:
        call.values.append((option, literal_path(scene)))

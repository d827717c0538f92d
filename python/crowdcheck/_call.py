"""Collects the arguments of one call, and hands them to a job of the compiled part."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from . import _native
from ._error import Error, warn
from ._table import Table

Path = str | os.PathLike[str]
Properties = Path | Iterable[Path]
Document = dict[str, Any]
Value = str | int | float
Answer = TypeVar("Answer")

# These options name a person, so a number stands for its spelling.
NAME_OPTIONS = ("--user", "--person")


def plain(value: object) -> object:
    """Converts a value that JSON has no type for into one that it has."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"crowdcheck has no use for a value of type {type(value).__name__}")


def to_json(value: object) -> str:
    return json.dumps(value, default=plain, ensure_ascii=False)


def literal_path(path: Path) -> str:
    """Puts "./" before a path that would otherwise mean standard input."""
    word = os.fspath(path)
    return f"./{word}" if word.startswith("-") else word


def values_of(option: str, value: object) -> list[Value]:
    """None and False leave an option out, True sets a flag, and a mapping gives KEY=VALUE for each of its items."""
    if value is None or isinstance(value, (bool, np.bool_)):
        return [""] if value else []
    if isinstance(value, Mapping):
        return [f"{key}={item if isinstance(item, str) else to_json(item)}" for key, item in value.items()]
    if isinstance(value, os.PathLike):
        return [literal_path(value)]
    if isinstance(value, (list, tuple, np.ndarray)):
        return [",".join(map(str, value))]
    if isinstance(value, (int, float)) and option not in NAME_OPTIONS:
        return [value]
    return [str(value)]


class Call:
    """The values of a job's options, by the names that they have on the command line, and its files in memory."""

    def __init__(self) -> None:
        self.values: list[tuple[str, Value]] = []
        self.files: dict[str, str | Table] = {}
        self.native = _native.Call()

    def file(self, kind: str, contents: str | Table) -> str:
        """Returns the name under which the job reads these contents as a file, and which messages call them by."""
        name, count = f"<{kind}>", 1
        while self.files.setdefault(name, contents) != contents:
            count += 1
            name = f"<{kind} {count}>"
        return name

    def options(self, **options: object) -> None:
        for name, value in options.items():
            option = "--" + name.replace("_", "-")
            self.values += [(option, one) for one in values_of(option, value)]

    def properties(self, properties: Properties) -> None:
        for one in [properties] if isinstance(properties, (str, os.PathLike)) else properties:
            is_text = isinstance(one, str) and ("\n" in one or not one.lower().endswith(".bltl"))
            self.values.append(("--property", os.fspath(one)) if is_text else ("FILE.bltl", literal_path(one)))

    def run(self, job: Callable[[_native.Call], Answer]) -> Answer:
        for option, value in self.values:
            if isinstance(value, float):
                self.native.set_number(option, value)
            elif isinstance(value, int) and 0 <= value < 2**64:
                self.native.set_count(option, value)
            elif "\0" in str(value):
                raise Error("an argument has a null character in it")
            else:
                self.native.set_word(option, os.fsencode(str(value)))
        for name, contents in self.files.items():
            if isinstance(contents, Table):
                self.native.add_table(name, contents.native)
            else:
                self.native.add_text(name, contents.encode())
        answer = job(self.native)
        warn(self.native.warnings())
        return answer

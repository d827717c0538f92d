"""Turns Python's values into one call of a command, and its answer back."""

import json
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _native

Path = str | os.PathLike[str]
Properties = Path | Iterable[Path]
Document = dict[str, Any]


class Error(Exception):
    """Bad input. The message is the one that the command line prints."""

    __module__ = "crowdcheck"


class InputWarning(UserWarning):
    """Something about the inputs or the results that the command line would warn of."""

    __module__ = "crowdcheck"


def plain(value: object) -> object:
    """What JSON can hold of a value that it does not know."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"crowdcheck has no use for a value of type {type(value).__name__}")


def to_json(value: object) -> str:
    return json.dumps(value, default=plain, ensure_ascii=False)


def path_word(path: Path) -> str:
    """So that no path is taken for an option or for standard input."""
    word = os.fspath(path)
    return f"./{word}" if word.startswith("-") else word


def warn(messages: Iterable[str]) -> None:
    """Blames the first caller outside the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=level)


class Call:
    def __init__(self, command: str) -> None:
        self.words = [command, "--json"]
        self.texts: dict[str, str] = {}

    def text(self, kind: str, text: str) -> str:
        """The name under which the command reads this text as a file, and which messages call it by."""
        name, count = f"<{kind}>", 1
        while self.texts.setdefault(name, text) != text:
            count += 1
            name = f"<{kind} {count}>"
        return name

    def options(self, **options: object) -> None:
        """None and False leave an option out, True is a flag, and a mapping gives KEY=VALUE for each of its items."""
        for name, value in options.items():
            option = "--" + name.replace("_", "-")
            if isinstance(value, (bool, np.bool_)):
                self.words += [option] if value else []
            elif isinstance(value, Mapping):
                for key, item in value.items():
                    self.words += [option, f"{key}={item if isinstance(item, str) else to_json(item)}"]
            elif isinstance(value, os.PathLike):
                self.words += [option, path_word(value)]
            elif isinstance(value, (list, tuple, np.ndarray)):
                self.words += [option, ",".join(map(str, value))]
            elif value is not None:
                self.words += [option, str(value)]

    def properties(self, properties: Properties) -> None:
        for one in [properties] if isinstance(properties, (str, os.PathLike)) else properties:
            is_text = isinstance(one, str) and ("\n" in one or not one.lower().endswith(".bltl"))
            self.words += ["--property", os.fspath(one)] if is_text else [path_word(one)]

    def finish(self) -> tuple[_native.Job, str]:
        if any("\0" in word for word in self.words):
            raise Error("an argument has a null character in it")
        texts = {os.fsencode(name): text.encode() for name, text in self.texts.items()}
        job = _native.Job([os.fsencode(word) for word in self.words], texts)
        output = job.run()
        warn(job.warnings())
        return job, output

    def document(self) -> Document:
        document: Document = json.loads(self.finish()[1])
        return document

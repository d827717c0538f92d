"""The package's exception and its warning."""

import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """Bad input. The message is the one that the command line prints."""

    __module__ = "crowdcheck"


class InputWarning(UserWarning):
    """Something about the inputs or the results that the command line would warn of."""

    __module__ = "crowdcheck"


def warn(messages: Iterable[str]) -> None:
    """Issues each message as a warning of the first caller outside the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=level)

"""Tables of NumPy arrays, which the compiled part reads as it reads a file of CSV."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._error import Error

Cells = NDArray[Any] | list[str]
Column = tuple[str, Cells, NDArray[np.bool_] | None]


def in_plain_units(values: ArrayLike) -> NDArray[Any]:
    """Turns NumPy's times into seconds, and bytes into text."""
    array = np.asarray(values)
    if array.dtype.kind == "M":
        array = array - np.datetime64(0, "s")
    if array.dtype.kind == "m":
        array = array / np.timedelta64(1, "s")
    return np.char.decode(array, "utf-8") if array.dtype.kind == "S" else array


def cells_of(array: NDArray[Any]) -> Cells:
    """Copies a column. Numbers stay binary, and anything else becomes strings."""
    if array.dtype.kind == "f" and array.dtype.itemsize <= 8:
        return array.astype(np.float64)
    if array.dtype.kind in "iu" and int(array.max(initial=0)) <= np.iinfo(np.int64).max:
        return array.astype(np.int64)
    return ["" if cell is None else cell if isinstance(cell, str) else str(cell) for cell in array.tolist()]


def mask_of(values: ArrayLike) -> NDArray[np.bool_] | None:
    return np.full(values.shape, values.mask, dtype=bool) if isinstance(values, np.ma.MaskedArray) else None


def same_column(one: Column, other: Column) -> bool:
    return all(np.array_equal(a, b, equal_nan=all(np.asarray(part).dtype.kind == "f" for part in (a, b)))
               for a, b in zip(map(np.asarray, one), map(np.asarray, other)))


class Table:
    """A copy of one-dimensional arrays of the same length, by their headings. A masked cell has no value."""

    def __init__(self, columns: Mapping[str, ArrayLike]) -> None:
        arrays = {name: in_plain_units(values) for name, values in columns.items()}
        shapes = {array.shape for array in arrays.values()}
        if len(shapes) != 1 or len(min(shapes)) != 1:
            found = ", ".join(f"{name} {array.shape}" for name, array in arrays.items()) or "none"
            raise Error(f"the columns must have one dimension and the same length, and their shapes are {found}")
        self.columns = [(str(name), cells_of(array), mask_of(columns[name])) for name, array in arrays.items()]

    @cached_property
    def native(self) -> _native.Table:
        return _native.Table(self.columns)

    def __eq__(self, other: object) -> bool:
        return other is self or (isinstance(other, Table) and len(self.columns) == len(other.columns)
                                 and all(map(same_column, self.columns, other.columns)))

    def __getstate__(self) -> dict[str, object]:
        """Leaves the compiled copy out of a pickle. It is made again when it is needed."""
        return {"columns": self.columns}

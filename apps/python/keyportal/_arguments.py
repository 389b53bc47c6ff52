"""Turns what users pass into what the native module takes, or says what is wrong with it."""

import operator
import os
from collections.abc import Hashable, Iterable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from keyportal import _native

Path: TypeAlias = str | os.PathLike[str]
#: An integer or a string. Any other object, such as a NetworkX node, stands for its `str`.
Id: TypeAlias = Hashable
Ids: TypeAlias = Iterable[Id] | NDArray[Any]
Directions: TypeAlias = Literal["auto", "arcs", "flags", "letters"]

_EXACT_IN_FLOATS = 2**53
_INT64 = range(-(2**63), 2**63)


def plain_id(value: Id) -> int | str:
    """The id as a 64-bit integer where it is one, and otherwise as text."""
    if isinstance(value, int | np.integer):
        number = int(value)
        return number if number in _INT64 else str(number)
    if isinstance(value, float | np.floating) and _are_exact_integers(np.asarray(value)):
        return int(value)
    return str(value)


def id_array(values: Ids) -> NDArray[np.int64] | NDArray[np.object_]:
    """Many ids, in the shape that they came in: all int64, or else all strings."""
    if isinstance(values, str | bytes):
        raise TypeError(f"expected many ids, not the one string {values!r}")
    if hasattr(values, "__array__"):
        array = np.asarray(values)
        if _fits_int64(array):
            return np.asarray(array, dtype=np.int64, order="C")
        if array.dtype.kind == "f":
            raise ValueError(
                "ids must be integers or strings; floats must be whole and below 2**53"
            )
        return id_array(array.ravel().tolist()).reshape(array.shape)
    ids = [plain_id(value) for value in values]
    if all(isinstance(value, int) for value in ids):
        return np.array(ids, dtype=np.int64)
    return np.array([str(value) for value in ids], dtype=object)


def _fits_int64(array: NDArray[Any]) -> bool:
    if array.dtype.kind == "u":
        return int(array.max(initial=0)) in _INT64
    return array.dtype.kind == "i" or (array.dtype.kind == "f" and _are_exact_integers(array))


def _are_exact_integers(array: NDArray[Any]) -> bool:
    return bool(np.all((array == np.floor(array)) & (np.abs(array) < _EXACT_IN_FLOATS)))


def column(values: ArrayLike, name: str) -> NDArray[np.float64]:
    """One number for each of something."""
    array = np.asarray(values, dtype=np.float64, order="C")
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
    return array


def point_table(points: ArrayLike) -> NDArray[np.float64]:
    """One row of two or three coordinates for each point."""
    table = np.atleast_2d(np.asarray(points, dtype=np.float64, order="C"))
    if table.ndim != 2 or table.shape[1] not in (2, 3):
        raise ValueError(f"points must have the shape (n, 2) or (n, 3), not {table.shape}")
    return table


def count(value: int, name: str, bits: int = 32) -> int:
    """A whole number from 0 that fits the native module's unsigned type."""
    number = operator.index(value)
    if not 0 <= number < 2**bits:
        raise ValueError(f"{name} must be from 0 to 2**{bits} - 1, not {number}")
    return number


def read_options(**given: object) -> _native.ReadOptions:
    """Those that are None or False keep their defaults."""
    options = _native.ReadOptions()
    for name, value in given.items():
        if value:
            setattr(options, name, value)
    return options


def existing(path: Path) -> Path:
    """The path, after raising the usual `FileNotFoundError` where there is no such file."""
    if os.fspath(path) != "-":
        os.stat(path)
    return path

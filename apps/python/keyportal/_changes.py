"""New lengths for a rebuild, from a file or from columns."""

import logging
import os
import warnings
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from keyportal import _native
from keyportal._arguments import Path, column, existing, id_array
from keyportal._graphs import AsymmetryWarning, edge_columns
from keyportal._names import Names, warn_of_skipped

Changes: TypeAlias = tuple[NDArray[np.uint32], NDArray[np.uint32], NDArray[np.float64]]

#: The user's frame, from a function that `changes_of` calls.
_USER = 4


def changes_of(native: _native.Oracle, changes: Any, skip_bad: bool) -> Changes:
    """Warns of those that are skipped, and where a direction is lost."""
    if isinstance(changes, str | os.PathLike):
        return _from_file(native, changes, skip_bad)
    return _from_columns(native, changes, skip_bad)


def _from_file(native: _native.Oracle, path: Path, skip_bad: bool) -> Changes:
    us, vs, lengths, notes, skipped = native.changes_in_file(existing(path), skip_bad)
    for note in notes:
        logging.getLogger("keyportal").info("%s", note)
    if any("--directed" in note for note in notes):
        _warn_of_lost_direction()
    warn_of_skipped(len(skipped), skipped and skipped[0], _USER)
    return us, vs, lengths


def _from_columns(native: _native.Oracle, changes: Any, skip_bad: bool) -> Changes:
    tails, heads, given = edge_columns(changes)
    if given is None:
        raise ValueError("changes need the columns u, v and length")
    ends = id_array(tails).ravel(), id_array(heads).ravel()
    us, vs = (Names(native).indexes(ids, skip_bad) for ids in ends)
    lengths = column(given, "lengths")
    if not len(us) == len(vs) == len(lengths):
        raise ValueError("the ends and the lengths of the edges must be equally many")
    if skip_bad:
        good = native.are_edges(us, vs).astype(bool)
        bad = np.flatnonzero(~good)
        first = len(bad) and f"row {bad[0]}: no edge from {ends[0][bad[0]]} to {ends[1][bad[0]]}"
        warn_of_skipped(len(bad), first, _USER)
        us, vs, lengths = us[good], vs[good], lengths[good]
    if not native.directed and _directions_differ(us, vs, lengths):
        _warn_of_lost_direction()
    return us, vs, lengths


def _directions_differ(
    us: NDArray[np.uint32], vs: NDArray[np.uint32], lengths: NDArray[np.float64]
) -> bool:
    up = us < vs
    if up.all() or not up.any():
        return False
    edges = np.minimum(us, vs).astype(np.uint64) << np.uint64(32) | np.maximum(us, vs)
    _, there, back = np.intersect1d(edges[up], edges[~up], return_indices=True)
    return bool(np.any(lengths[up][there] != lengths[~up][back]))


def _warn_of_lost_direction() -> None:
    message = "the two directions of an edge differ, and one is lost; build with directed=True"
    warnings.warn(message, AsymmetryWarning, stacklevel=_USER + 1)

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


def changes_of(
    native: _native.Oracle, changes: Any, skip_bad: bool, strict: bool, threads: int
) -> Changes:
    """Warns of those that are skipped, and of those that disagree."""
    if isinstance(changes, str | os.PathLike):
        return _from_file(native, changes, skip_bad, strict, threads)
    return _from_columns(native, changes, skip_bad, strict)


def _from_file(
    native: _native.Oracle, path: Path, skip_bad: bool, strict: bool, threads: int
) -> Changes:
    us, vs, lengths, notes, skipped = native.changes_in_file(
        existing(path), skip_bad, strict, threads
    )
    for note in notes:
        logging.getLogger("keyportal").info("%s", note)
    if any("--directed" in note for note in notes):
        _warn_of_lost_direction()
    elif lost := [note for note in notes if note.startswith(("Changes that are lost", "Warning"))]:
        warnings.warn(" ".join(lost), stacklevel=_USER)
    warn_of_skipped(len(skipped), skipped and skipped[0], _USER)
    return us, vs, lengths


def _from_columns(native: _native.Oracle, changes: Any, skip_bad: bool, strict: bool) -> Changes:
    tails, heads, given = edge_columns(changes)
    if given is None:
        raise ValueError("changes need the columns u, v and length")
    ends = id_array(tails).ravel(), id_array(heads).ravel()
    us, vs = (Names(native).indexes(ids, skip_bad) for ids in ends)
    lengths = column(given, "lengths")
    if not len(us) == len(vs) == len(lengths):
        raise ValueError("the ends and the lengths of the edges must be equally many")
    rows = np.arange(len(us))
    if skip_bad:
        good = native.are_edges(us, vs).astype(bool)
        bad = np.flatnonzero(~good)
        first = len(bad) and f"row {bad[0]}: no edge from {ends[0][bad[0]]} to {ends[1][bad[0]]}"
        warn_of_skipped(len(bad), first, _USER)
        us, vs, lengths, rows = us[good], vs[good], lengths[good], rows[good]
    if dispute := _first_dispute(us, vs, lengths, native.directed):
        one, other = dispute
        message = f"two changes give one edge the lengths {lengths[one]} and {lengths[other]}"
        if strict:
            raise ValueError(f"rows {rows[one]} and {rows[other]}: {message}")
        if us[one] != us[other]:
            _warn_of_lost_direction()
        else:
            warnings.warn(f"{message}; the shorter wins", stacklevel=_USER)
    return us, vs, lengths


def _first_dispute(
    us: NDArray[np.uint32], vs: NDArray[np.uint32], lengths: NDArray[np.float64], directed: bool
) -> tuple[int, int] | None:
    tails, heads = (us, vs) if directed else (np.minimum(us, vs), np.maximum(us, vs))
    edges = tails.astype(np.uint64) << np.uint64(32) | heads
    order = np.argsort(edges, kind="stable")
    before, after = order[:-1], order[1:]
    found = np.flatnonzero((edges[before] == edges[after]) & (lengths[before] != lengths[after]))
    return (int(before[found[0]]), int(after[found[0]])) if len(found) else None


def _warn_of_lost_direction() -> None:
    message = "the two directions of an edge differ, and one is lost; build with directed=True"
    warnings.warn(message, AsymmetryWarning, stacklevel=_USER + 1)

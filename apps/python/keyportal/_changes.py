"""New lengths for a rebuild, from a file, from columns or from a whole graph."""

import logging
import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from keyportal import _gis, _graphs, _native, _tables
from keyportal._arguments import Directions, Path, column, existing, id_array, read_options
from keyportal._graphs import AsymmetryWarning, edge_columns
from keyportal._names import Names, warn_of_skipped
from keyportal._networkx import from_networkx
from keyportal._rasters import OccupancyMap, Raster, Terrain

Changes: TypeAlias = tuple[NDArray[np.uint32], NDArray[np.uint32], NDArray[np.float64]]

#: The user's frame, from a function that `changes_of` calls.
_USER = 4
#: Up to this many changes, a set shows that all edges differ sooner than NumPy does.
_FEW = 32


class Reading(NamedTuple):
    """How changes are read."""

    skip_bad: bool
    strict: bool
    threads: int
    #: The attributes that the build took: any two ends, and then any length.
    columns: Sequence[str]
    directions: Directions | None
    #: They are km/h, in place of lengths.
    speeds: bool = False


def changes_of(
    names: Names,
    changes: Any,
    reading: Reading,
    weight: str | Literal[False] | None,
    columns: Sequence[str | int],
    directions: Directions | None,
) -> Changes:
    """Warns of those that are skipped, and of those that disagree."""
    given = _gis.column_names(columns, weight or None)
    is_file = isinstance(changes, str | os.PathLike)
    is_geo = not isinstance(changes, tuple | list) and _gis.is_geo(changes)
    is_table = not is_geo and _tables.is_table(changes, given, directions)
    is_networkx = hasattr(changes, "is_directed")
    if (weight is not None and not (is_networkx or (weight and (is_geo or is_table)))) or (
        (columns or directions) and not (is_geo or is_table or is_file)
    ):
        raise TypeError(
            "weight is only for NetworkX, data frames and GIS lines, "
            "and columns and directions only for data frames, lines and files"
        )
    is_graph = is_geo or is_networkx or isinstance(changes, Raster) or hasattr(changes, "tocoo")
    if reading.speeds and is_graph:
        raise TypeError("speeds come from a file, a data frame, columns or rows, not from a graph")
    if is_file:
        return _from_file(
            names.native, changes, reading._replace(columns=given, directions=directions)
        )
    known = reading.columns
    if is_table:
        known = known if set(known) <= set(_tables.names_in(changes)) else ()
    length = () if weight is False else _length(given) or _length(known)
    reading = reading._replace(
        columns=[*(_ends(given) or _ends(known)), *length],
        directions=directions or reading.directions,
    )
    if is_table:
        with _tables.saved(changes, reading.columns) as (path, chosen):
            return _from_file(names.native, path, reading._replace(columns=chosen))
    if is_graph:
        return _from_graph(names.native, changes, reading, counts_edges=weight is False)
    return _from_columns(names, changes, reading)


def _ends(columns: Sequence[str]) -> Sequence[str]:
    return columns[: len(columns) // 2 * 2]


def _length(columns: Sequence[str]) -> Sequence[str]:
    return columns[len(_ends(columns)) :]


def _from_graph(
    native: _native.Oracle, graph: Any, reading: Reading, counts_edges: bool
) -> Changes:
    """It is read as `build` reads it, and matched `like` a file of that format."""
    skip_bad, strict, threads, columns, directions, _ = reading
    like = "edge-list"
    if isinstance(graph, Raster):
        like = "moving-ai" if isinstance(graph, OccupancyMap) else "esri-ascii"
        raster = replace(graph, diagonals="both") if isinstance(graph, Terrain) else graph
        whole = raster.graph(native.directed, threads)
    elif _gis.is_geo(graph):
        like = like if _ends(columns) else "geojson"
        options = read_options(
            columns=columns,
            strict=strict,
            threads=threads,
            directions=directions,
            directed=native.directed,
            keep_levels=native.levels,
        )
        whole = _gis.read_geo(graph, options)
    elif hasattr(graph, "is_directed"):
        weight: str | Literal[False] | None = (
            False if counts_edges else next(iter(_length(columns)), None)
        )
        parts = from_networkx(graph, weight, native.directed)
        parts.points = None
        whole = parts.graph(strict, native.directed, threads)
    else:
        whole = _graphs.from_sparse(graph).graph(strict, native.directed, threads)
    _graphs.report(whole, _USER + 1)
    us, vs, lengths, _, skipped = _native.changes_in_graph(
        native, whole, read_options(format=like, threads=threads), skip_bad
    )
    warn_of_skipped(len(skipped), skipped and skipped[0], _USER)
    return us, vs, lengths


def _from_file(native: _native.Oracle, path: Path, reading: Reading) -> Changes:
    skip_bad, strict, threads, columns, directions, speeds = reading
    options = read_options(
        columns=columns, strict=strict, threads=threads, directions=directions, speeds=speeds
    )
    us, vs, lengths, notes, skipped = _native.changes_in_file(
        native, existing(path), options, skip_bad
    )
    for note in notes:
        logging.getLogger("keyportal").info("%s", note)
    if any("--directed" in note for note in notes):
        _warn_of_lost_direction()
    elif lost := [note for note in notes if note.startswith(("Changes that are lost", "Warning"))]:
        warnings.warn(" ".join(lost), stacklevel=_USER)
    warn_of_skipped(len(skipped), skipped and skipped[0], _USER)
    return us, vs, lengths


def _from_columns(names: Names, changes: Any, reading: Reading) -> Changes:
    skip_bad, strict = reading.skip_bad, reading.strict
    tails, heads, given = edge_columns(changes)
    if given is None:
        raise ValueError("changes need the columns u, v and length")
    ends = id_array(tails).ravel(), id_array(heads).ravel()
    us, vs = (names.indexes(ids, skip_bad) for ids in ends)
    lengths = column(given, "lengths")
    if not len(us) == len(vs) == len(lengths):
        raise ValueError("the ends and the lengths of the edges must be equally many")
    rows = np.arange(len(us))
    if skip_bad:
        good = _native.are_edges(names.native, us, vs).astype(bool)
        bad = np.flatnonzero(~good)
        first = len(bad) and f"row {bad[0]}: no edge from {ends[0][bad[0]]} to {ends[1][bad[0]]}"
        warn_of_skipped(len(bad), first, _USER)
        us, vs, lengths, rows = us[good], vs[good], lengths[good], rows[good]
    if reading.speeds:
        lengths = _native.lengths_at_speeds(names.native, us, vs, lengths)
    if dispute := _first_dispute(us, vs, lengths, names.native.directed):
        one, other = dispute
        message = f"two changes give one edge the lengths {lengths[one]} and {lengths[other]}"
        if strict:
            raise ValueError(f"rows {rows[one]} and {rows[other]}: {message}")
        if us[one] != us[other]:
            _warn_of_lost_direction()
        else:
            warnings.warn(f"{message}; the shorter wins", stacklevel=_USER)
        # The library lets the later change hold.
        order = np.argsort(-lengths)
        return us[order], vs[order], lengths[order]
    return us, vs, lengths


def _first_dispute(
    us: NDArray[np.uint32], vs: NDArray[np.uint32], lengths: NDArray[np.float64], directed: bool
) -> tuple[int, int] | None:
    if len(us) <= _FEW and len(
        set(map(frozenset, zip(us.tolist(), vs.tolist(), strict=True)))
    ) == len(us):
        return None
    tails, heads = (us, vs) if directed else (np.minimum(us, vs), np.maximum(us, vs))
    edges = tails.astype(np.uint64) << np.uint64(32) | heads
    order = np.argsort(edges, kind="stable")
    before, after = order[:-1], order[1:]
    found = np.flatnonzero((edges[before] == edges[after]) & (lengths[before] != lengths[after]))
    return (int(before[found[0]]), int(after[found[0]])) if len(found) else None


def _warn_of_lost_direction() -> None:
    message = "the two directions of an edge differ, and one is lost; build with directed=True"
    warnings.warn(message, AsymmetryWarning, stacklevel=_USER + 1)

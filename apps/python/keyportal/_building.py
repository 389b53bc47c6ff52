"""The two ways to an oracle: building it, and opening a saved one."""

import os
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

from numpy.typing import ArrayLike

from keyportal import _gis, _graphs, _native, _tables
from keyportal._arguments import Directions, Path, count, existing, point_table, read_options
from keyportal._handing import MappedFile
from keyportal._networkx import from_networkx
from keyportal._oracle import Oracle
from keyportal._progress import Progress, showing
from keyportal._rasters import Raster
from keyportal._turns import Turns, with_turns


def build(
    graph: Any,
    *,
    directed: bool = False,
    epsilon: float = 0.1,
    method: Literal["gu-xu", "thorup", "additive"] = "gu-xu",
    eta: int | None = None,
    sweeps: Literal["auto", "dijkstra", "products"] = "auto",
    threads: int = 0,
    memory_limit: int = 0,
    pin_threads: bool = False,
    progress: Progress = None,
    strict: bool = False,
    coordinates: Path | ArrayLike | None = None,
    geographic: bool = False,
    weight: str | Literal[False] | None = None,
    format: str | None = None,
    columns: Sequence[str | int] = (),
    highways: Literal["all", "walk", "bike", "drive"] | None = None,
    cost: Literal["distance", "time"] | None = None,
    four_connected: bool = False,
    cell_units: Literal["metres", "degrees"] | None = None,
    encoding: str = "",
    weld: bool = False,
    directions: Directions | None = None,
    friction: bool = False,
    diagonals: Literal["one", "both"] | None = None,
    join_within: float = 0,
    keep_levels: bool = False,
    turns: bool | Turns = False,
    maxspeed_factor: float = 1,
    keep_metres: bool = False,
) -> Oracle:
    """Builds the oracle of a graph: `d <= answer <= (1 + epsilon) * d`.

    Args:
        graph: A file's path; a NetworkX graph; a SciPy sparse matrix; a tuple of the columns
            `(us, vs, lengths)`; or a list, array or data frame of such rows. Missing lengths are 1.
            A data frame with more columns is read as a table in a file is. Or lines with
            `__geo_interface__`, such as a GeoDataFrame; a `Terrain`; a `Friction`; or an
            `OccupancyMap`.
        directed: Keep directions. Each row, matrix entry or directed edge is then one arc.
        epsilon: The largest relative error; 0 is exact.
        method: "additive" promises `answer <= d + epsilon * diameter` instead.
        eta: Builds Gu and Xu's own oracle, whose queries make at most `3 + 12 * eta` probes.
        sweeps: How a build with `eta` finds the distances to the portals.
        threads: 0 takes what the process may use.
        memory_limit: In bytes; 0 takes what the machine and the cgroup allow.
        pin_threads: Bind each thread to a CPU.
        progress: A function of a stage and a fraction, or whether to show a bar.
        strict: Refuse one-way and unequal opposite arcs, in place of an `AsymmetryWarning`.
        coordinates: For a file, the path of its coordinates. Otherwise one row for each vertex.
        geographic: The coordinates of a graph in memory are longitude and latitude.
        weight: The attribute that holds a NetworkX edge's length. By default "length" or "weight",
            or else another usual name; False counts each edge as 1. For a data frame, the column.
            For GIS lines, the property; by default they are measured.
        columns, directions: How a file, a data frame or lines are read, as on the command line.
        join_within, keep_levels: The same for lines.
        format, highways, cost, four_connected, cell_units, encoding, weld, friction, diagonals:
            The same for a file.
        turns: With `directed`, obey the turn restrictions of an OpenStreetMap file, and with
            `cost="time"` charge for turns, signals and gates. `Turns` adds the caller's own to
            those, and serves any graph.
        maxspeed_factor: Cars go at this many times a posted limit.
        keep_metres: With `cost="time"` and epsilon 0, store the fastest routes' metres too.

    Raises:
        ValueError: For a bad option or bad input.
        MemoryError: Where the oracle would not fit.
    """
    options = _native.BuildOptions.make(
        epsilon,
        method,
        None if eta is None else count(eta, "eta"),
        count(threads, "threads"),
        count(memory_limit, "memory_limit", bits=64),
        pin_threads,
        sweeps,
        keep_metres,
    )
    if turns and not directed:
        raise ValueError("turns need directed=True")
    is_file = isinstance(graph, str | os.PathLike)
    is_geo = _gis.is_geo(graph)
    names = _gis.column_names(columns, weight or None)
    is_table = not is_geo and _tables.is_table(graph, names, directions)
    if weight is not None and not (
        hasattr(graph, "is_directed") or (weight and (is_geo or is_table))
    ):
        raise TypeError(
            "weight is only for NetworkX, data frames and GIS lines; choose a file's with columns"
        )
    if (is_file or is_table) and (
        geographic or not isinstance(coordinates, str | os.PathLike | None)
    ):
        raise TypeError(
            "a graph file or a table takes its coordinates, and their kind, from a file"
        )
    if (is_geo or isinstance(graph, Raster)) and (geographic or coordinates is not None):
        raise TypeError("lines and rasters bring their own coordinates")
    of_files = {
        "format": format,
        "highways": highways,
        "cost": cost,
        "four_connected": four_connected,
        "cell_units": cell_units,
        "encoding": encoding,
        "weld": weld,
        "friction": friction,
        "diagonals": diagonals,
    }
    of_lines = {"join_within": join_within, "keep_levels": keep_levels}
    if not is_file and (
        any(of_files.values())
        or maxspeed_factor != 1
        or (any(of_lines.values()) and not is_geo)
        or ((columns or directions) and not (is_geo or is_table))
    ):
        raise TypeError("the options for reading a file do not apply to this graph in memory")
    reading = partial(
        read_options,
        strict=strict,
        directed=directed,
        directions=directions,
        threads=threads,
        **of_files,
        **of_lines,
    )
    if is_file:
        of_file = reading(columns=names, coordinates=coordinates, turns=bool(turns))
        of_file.maxspeed_factor = maxspeed_factor
        made = _read(graph, of_file, progress)
    elif is_geo:
        made = _gis.read_geo(graph, reading(columns=names))
    elif is_table:
        with _tables.saved(graph, names) as (path, chosen):
            made = _read(path, reading(columns=chosen, coordinates=coordinates), progress)
    elif isinstance(graph, Raster):
        made = graph.graph(directed, threads)
    else:
        parts = _parts(graph, coordinates, geographic, weight, directed)
        made = parts.graph(strict, directed, threads)
    _graphs.report(made)
    if isinstance(turns, Turns) or (turns and not is_file):
        made = with_turns(made, turns if isinstance(turns, Turns) else Turns())
    with showing(progress) as callback:
        oracle = Oracle(_native.Oracle.build(made, options, callback))
    if not is_file:
        oracle._columns, oracle._directions = names, directions
    return oracle


def _read(path: Path, reading: _native.ReadOptions, progress: Progress) -> _native.Graph:
    # The caller's function gets the fractions of the build alone, which never fall.
    with showing(False if callable(progress) else progress) as callback:
        return _native.Graph.read(existing(path), reading, callback)


def _parts(
    graph: Any,
    coordinates: Any,
    geographic: bool,
    weight: str | Literal[False] | None,
    directed: bool,
) -> _graphs.Parts:
    points = None if coordinates is None else point_table(coordinates)
    if hasattr(graph, "is_directed"):
        parts = from_networkx(graph, weight, directed)
    elif hasattr(graph, "tocoo"):
        parts = _graphs.from_sparse(graph)
    else:
        parts = _graphs.from_edges(graph, None if points is None else len(points))
    if points is not None:
        parts.points, parts.system = points, ""
    if geographic and parts.points is None:
        raise ValueError("geographic=True needs coordinates")
    parts.geographic = geographic
    return parts


def open(
    path: Path, *, verify_checksums: bool = True, shared_mapping: bool = False, threads: int = 1
) -> Oracle:
    """Opens a saved oracle. With `shared_mapping`, processes share one copy of it in memory.

    A large file is read and checked on up to `threads` threads; 0 takes what the process may use.

    Raises:
        ValueError: For a file that is cut, altered, foreign or from a newer release.
    """
    mapped = MappedFile.at(path) if shared_mapping else None
    how = verify_checksums, shared_mapping, count(threads, "threads")
    return Oracle(_native.Oracle.open(existing(path), *how), mapped)

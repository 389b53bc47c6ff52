"""Graphs from arrays and SciPy matrices, and what all graphs in memory are made of."""

import logging
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from keyportal import _native
from keyportal._arguments import column, id_array, point_table
from keyportal._tables import plain_columns


class AsymmetryWarning(UserWarning):
    """The input had one-way or unequal opposite arcs, and became an undirected graph."""


@dataclass
class Parts:
    """A graph whose edges name vertices by their places among the ids."""

    ids: _native.VertexIds
    us: ArrayLike
    vs: ArrayLike
    lengths: ArrayLike
    #: Whether the edges are arcs; None where they are just if directions are kept.
    directed: bool | None = None
    points: ArrayLike | None = None
    geographic: bool = False
    #: The name of a coordinate system, which may show that they are.
    system: str = ""
    #: An edge's place, and the x and y of each point of its line.
    curves: list[tuple[int, list[float]]] = field(default_factory=list)
    #: For each edge, or empty.
    no_address: list[bool] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def graph(self, strict: bool, keep_directions: bool, threads: int) -> _native.Graph:
        return _native.Graph.make(
            self.ids,
            np.ascontiguousarray(self.us, dtype=np.uint32),
            np.ascontiguousarray(self.vs, dtype=np.uint32),
            column(self.lengths, "the lengths"),
            None if self.points is None else point_table(self.points),
            self.geographic,
            self.system,
            keep_directions if self.directed is None else self.directed,
            strict,
            keep_directions,
            [] if self.points is None else self.curves,
            [] if self.points is None else self.no_address,
            self.notes,
            threads,
        )


def edge_columns(edges: Any) -> tuple[Any, Any, Any]:
    """Ends and any lengths, from a tuple of columns or from a list or an array of rows."""
    if isinstance(edges, tuple):
        columns = list(edges)
    elif isinstance(edges, list):
        columns = list(zip(*edges, strict=True)) or [(), (), ()]
    elif hasattr(edges, "iloc"):
        columns = plain_columns(edges)
    elif isinstance(edges, np.ndarray) and edges.ndim == 2:
        columns = list(edges.T)
    else:
        raise TypeError(f"cannot take edges from this {type(edges).__name__}")
    if len(columns) not in (2, 3):
        raise ValueError(f"edges have the columns u, v and length, but {len(columns)} were given")
    return columns[0], columns[1], columns[2] if len(columns) == 3 else None


def from_edges(edges: Any, vertex_count: int | None) -> Parts:
    """With a vertex count the ids are 0, 1, ...; without one, they are those that occur."""
    us, vs, lengths = edge_columns(edges)
    ends = [id_array(us), id_array(vs)]
    if ends[0].ndim != 1 or ends[0].shape != ends[1].shape:
        raise ValueError("the two ends of the edges must be columns of the same length")
    if lengths is None:
        lengths = np.ones(len(ends[0]))
    both: NDArray[Any] = np.concatenate(ends)
    if both.dtype == object:
        both = id_array(both)
    if vertex_count is None:
        distinct, places = np.unique(both, return_inverse=True)
        return Parts(vertex_ids(distinct), places[: len(ends[0])], places[len(ends[0]) :], lengths)
    if both.dtype == object or np.any((both < 0) | (both >= vertex_count)):
        raise ValueError(f"with coordinates, ids must be their rows, from 0 to {vertex_count - 1}")
    return Parts(_native.VertexIds.range(vertex_count), ends[0], ends[1], lengths)


def from_sparse(matrix: Any) -> Parts:
    """As in scipy.sparse.csgraph, a stored zero is an edge and repeated entries add up."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a graph's matrix must be square, not of the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    ids = _native.VertexIds.range(matrix.shape[0])
    return Parts(ids, entries.row, entries.col, entries.data, directed=True)


def vertex_ids(ids: NDArray[Any]) -> _native.VertexIds:
    if ids.dtype == object:
        return _native.VertexIds.text(ids.tolist())
    return _native.VertexIds.integers(ids)


def report(graph: _native.Graph, stacklevel: int = 3) -> None:
    """Logs what was merged or dropped, and warns of partial input and lost directions."""
    changes = [f"{what}: {count}" for what, count in graph.changes().items() if count]
    for line in graph.notes() + changes:
        logging.getLogger("keyportal").info("%s", line)
    for note in graph.notes():
        if note.startswith("Warning: "):
            warnings.warn(note.removeprefix("Warning: "), stacklevel=stacklevel)
    if graph.lost_directions():
        message = (
            f"the graph is undirected ({'; '.join(changes)}); "
            "directed=True keeps its directions, and strict=True refuses such input"
        )
        warnings.warn(message, AsymmetryWarning, stacklevel=stacklevel)

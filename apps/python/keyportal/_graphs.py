"""Graphs from arrays, SciPy matrices and NetworkX graphs. Neither library is imported here."""

import logging
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from keyportal import _native
from keyportal._arguments import column, id_array, point_table

_LENGTH_ATTRIBUTES = ("length", "weight")
_GEOGRAPHIC_SYSTEMS = ("epsg:4326", "+init=epsg:4326", "+proj=longlat", "ogc:crs84", "wgs84")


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
    #: An edge's place, and the x and y of each point of its line.
    curves: list[tuple[int, list[float]]] = field(default_factory=list)

    def graph(self, strict: bool, keep_directions: bool, threads: int) -> _native.Graph:
        return _native.Graph.make(
            self.ids,
            np.ascontiguousarray(self.us, dtype=np.uint32),
            np.ascontiguousarray(self.vs, dtype=np.uint32),
            column(self.lengths, "the lengths"),
            None if self.points is None else point_table(self.points),
            self.geographic,
            keep_directions if self.directed is None else self.directed,
            strict,
            keep_directions,
            [] if self.points is None else self.curves,
            threads,
        )


def edge_columns(edges: Any) -> tuple[Any, Any, Any]:
    """Ends and any lengths, from a tuple of columns or from a list or an array of rows."""
    if isinstance(edges, tuple):
        columns = list(edges)
    elif isinstance(edges, list):
        columns = list(zip(*edges, strict=True)) or [(), (), ()]
    elif hasattr(edges, "iloc"):
        columns = [edges.iloc[:, place] for place in range(edges.shape[1])]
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
        return Parts(_vertex_ids(distinct), places[: len(ends[0])], places[len(ends[0]) :], lengths)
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


def from_networkx(graph: Any, weight: str | None) -> Parts:
    """Nodes with `x` and `y`, or with `pos`, give coordinates; OSMnx's `crs` says of what kind.

    An edge's `geometry` gives its curve.
    """
    place = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    weight = weight or _length_attribute(edges)
    for u, v, attributes in edges if weight else ():
        if attributes.get(weight) is None:
            raise ValueError(f"the edge from {u!r} to {v!r} has no {weight!r}")
    points = _node_points([attributes for _, attributes in graph.nodes(data=True)])
    system = str(graph.graph.get("crs", "")).lower()
    return Parts(
        _vertex_ids(id_array(list(graph))),
        [place[edge[0]] for edge in edges],
        [place[edge[1]] for edge in edges],
        [edge[2][weight] if weight else 1.0 for edge in edges],
        graph.is_directed(),
        points,
        points is not None and system.startswith(_GEOGRAPHIC_SYSTEMS),
        [(i, line) for i, edge in enumerate(edges) if (line := _line_of(edge[2].get("geometry")))],
    )


def _line_of(geometry: Any) -> list[float]:
    """Of a Shapely LineString, or of anything else with its `__geo_interface__`."""
    shape = getattr(geometry, "__geo_interface__", None)
    if not shape or shape["type"] != "LineString":
        return []
    return [float(value) for point in shape["coordinates"] for value in point[:2]]


def _length_attribute(edges: list[Any]) -> str | None:
    present = [name for name in _LENGTH_ATTRIBUTES if any(name in edge[2] for edge in edges)]
    if len(present) > 1:
        raise ValueError("the edges have both 'length' and 'weight': choose one with weight=")
    return present[0] if present else None


def _node_points(nodes: list[dict[str, Any]]) -> list[Any] | None:
    if nodes and all("x" in node and "y" in node for node in nodes):
        return [(node["x"], node["y"]) for node in nodes]
    if nodes and all(np.shape(node.get("pos", 0)) in ((2,), (3,)) for node in nodes):
        return [node["pos"] for node in nodes]
    return None


def _vertex_ids(ids: NDArray[Any]) -> _native.VertexIds:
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

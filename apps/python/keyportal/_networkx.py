"""Graphs from NetworkX, which is not imported here."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, Literal

import numpy as np

from keyportal import _native
from keyportal._arguments import id_array
from keyportal._gis import system_name
from keyportal._graphs import Parts, vertex_ids

#: These go before all other usual names.
_OWN_NAMES = ("length", "weight")


def from_networkx(graph: Any, weight: str | Literal[False] | None, keep_directions: bool) -> Parts:
    """Nodes with `x` and `y`, or with `pos`, give coordinates; OSMnx's `crs` says of what kind.

    An edge's `geometry` gives its curve.
    """
    place = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    data = [edge[2] for edge in edges]
    names = sorted(name for name in set().union(*data) if isinstance(name, str))
    notes: list[str] = []
    if weight is not False:
        weight = weight or _length_attribute(names, data, notes)
    for u, v, attributes in edges if weight else ():
        if attributes.get(weight) is None:
            raise ValueError(f"the edge from {u!r} to {v!r} has no {weight!r}")
    if (
        keep_directions
        and not graph.is_directed()
        and _native.best_fits(names, _native.Column.one_way)
    ):
        notes.append(
            "Warning: the graph is undirected, so its edges have no direction to be one-way in, "
            "and all were taken both ways; give a DiGraph."
        )
    return Parts(
        vertex_ids(id_array(list(graph))),
        [place[edge[0]] for edge in edges],
        [place[edge[1]] for edge in edges],
        [attributes[weight] if weight else 1.0 for attributes in data],
        graph.is_directed(),
        _node_points([attributes for _, attributes in graph.nodes(data=True)]),
        system=system_name(graph.graph.get("crs")),
        curves=[(i, line) for i, own in enumerate(data) if (line := _line_of(own.get("geometry")))],
        no_address=_without_address(names, data),
        notes=notes,
    )


def _length_attribute(
    names: Sequence[str], data: Sequence[Mapping[Any, Any]], notes: list[str]
) -> str | None:
    """It is found as the column of a table is."""
    fitting = [name for name in _OWN_NAMES if name in names]
    if not fitting:
        numeric = [
            name for name in names if _is_number(next(own[name] for own in data if name in own))
        ]
        fitting = [numeric[place] for place in _native.best_fits(numeric, _native.Column.length)]
        if not fitting and (unused := [name for name in numeric if not _native.is_row_label(name)]):
            notes.append(
                f"Warning: each edge counts as 1, although edges have numbers in {unused}; "
                "name the length with weight=, or count edges with weight=False"
            )
    if len(fitting) > 1:
        raise ValueError(
            f"the edges have both {fitting[0]!r} and {fitting[1]!r}: choose one with weight="
        )
    notes += [f"Took the attribute {name!r} as length." for name in fitting]
    return fitting[0] if fitting else None


def _is_number(value: Any) -> bool:
    """Also as text, which is how GraphML from OSMnx has it."""
    try:
        float(value)
    except (TypeError, ValueError):
        return False
    return not isinstance(value, bool | np.bool_)


def _without_address(names: Sequence[str], data: Sequence[Mapping[Any, Any]]) -> list[bool]:
    telling = [name for name in names if _native.tells_of_addresses(name)]
    rules_out = cache(_native.rules_out_address)
    return [
        any(rules_out(name, str(own[name])) for name in telling if name in own)
        for own in (data if telling else ())
    ]


def _line_of(geometry: Any) -> list[float]:
    """Of a Shapely LineString, or of anything else with its `__geo_interface__`."""
    shape = getattr(geometry, "__geo_interface__", None)
    if not shape or shape["type"] != "LineString":
        return []
    return [float(value) for point in shape["coordinates"] for value in point[:2]]


def _node_points(nodes: list[dict[str, Any]]) -> list[Any] | None:
    if nodes and all("x" in node and "y" in node for node in nodes):
        return [(node["x"], node["y"]) for node in nodes]
    if nodes and all(np.shape(node.get("pos", 0)) in ((2,), (3,)) for node in nodes):
        return [node["pos"] for node in nodes]
    return None

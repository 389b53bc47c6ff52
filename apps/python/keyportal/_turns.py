"""A user's own turn costs and bans."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from keyportal import _native
from keyportal._arguments import Id, column, plain_id

_COST_COLUMNS = 4


@dataclass(frozen=True)
class Turns:
    """What a route through a directed graph pays beside its arcs, and what it may not do.

    Any other turn is free, except that a route turns round only at a dead end, or at a vertex with
    three or more neighbours.

    Attributes:
        costs: Rows of `(u, v, w, cost)` for going from u through v to w, a data frame of such
            rows, or a mapping from `(u, v, w)` to the cost. An infinite cost bans the turn, and
            costs of the same turn add up.
        banned: Paths of three or more ids. No route passes those vertices in that order.
    """

    costs: Mapping[tuple[Id, Id, Id], float] | Iterable[Sequence[Any]] = ()
    banned: Iterable[Sequence[Id]] = ()


def with_turns(graph: _native.Graph, turns: Turns) -> _native.Graph:
    places: dict[Id, int] = {}

    def places_of(path: Sequence[Id]) -> list[int]:
        if isinstance(path, str | bytes):
            raise TypeError(f"expected the ids of a turn, not the one string {path!r}")
        return [places.setdefault(vertex, len(places)) for vertex in path]

    rows = _rows(turns.costs)
    if any(len(row) != _COST_COLUMNS for row in rows):
        raise ValueError("the cost of a turn needs three vertices and a number")
    corners = np.array([places_of(row[:-1]) for row in rows], dtype=np.uint32).ravel()
    banned = [places_of(path) for path in _rows(turns.banned)]
    ids = [str(plain_id(vertex)) for vertex in places]
    return graph.with_turns(ids, corners, column([row[-1] for row in rows], "costs"), banned)


def _rows(table: Any) -> list[Sequence[Any]]:
    if isinstance(table, Mapping):
        return [(*turn, cost) for turn, cost in table.items()]
    return list(table.itertuples(index=False) if hasattr(table, "itertuples") else table)

"""What an oracle's methods return."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class _InfoFields(NamedTuple):
    vertices: int
    edges: int
    components: int
    method: str
    epsilon: float
    eta: int | None
    bytes: int
    format_version: int
    scales: int
    clusters: int
    classes: int
    key_portal_tables: int
    max_probes: int


class Info(_InfoFields):
    """The figures of `keyportal info`. `bytes` is the size of the saved file.

    `directed`, `layout`, `swept_by`, `turns` and `keeps_metres` are attributes beside the tuple.
    """

    directed: bool = False
    layout: str = ""
    swept_by: str = "auto"
    turns: bool = False
    keeps_metres: bool = False

    def _asdict(self) -> dict[str, Any]:
        beside = "directed", "layout", "swept_by", "turns", "keeps_metres"
        return super()._asdict() | {name: getattr(self, name) for name in beside}


class Travel(NamedTuple):
    """Two matrices, of the fastest routes."""

    seconds: NDArray[np.float64]
    metres: NDArray[np.float64]


class Found(NamedTuple):
    """Vertices, as int64 ids or as strings, and the distance of each."""

    ids: NDArray[Any]
    distances: NDArray[np.float64]


class Matches(NamedTuple):
    """One item for each target that was found, source by source and nearest first.

    `sources` and `targets` are places in the two lists, and `ids` are those of the targets.
    """

    sources: NDArray[np.int64]
    targets: NDArray[np.int64]
    ids: NDArray[Any]
    distances: NDArray[np.float64]


class _RouteFields(NamedTuple):
    ids: NDArray[Any]
    length: float


class Route(_RouteFields):
    """The ids along a route, and its length; empty and infinite where there is none.

    `metres` is an attribute beside the tuple: the length as drawn, in the unit of the coordinates
    unless those are longitude and latitude. It is None without coordinates or a route.
    """

    metres: float | None = None


class Verification(NamedTuple):
    """How many pairs were checked, how many broke the guarantee, and answer / distance."""

    pairs: int
    violations: int
    mean_stretch: float
    worst_stretch: float

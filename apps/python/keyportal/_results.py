"""What an oracle's methods return."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Info(NamedTuple):
    """The figures of `keyportal info`. `bytes` is the size of the saved file."""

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


class Found(NamedTuple):
    """Vertices, as int64 ids or as strings, and the distance of each."""

    ids: NDArray[Any]
    distances: NDArray[np.float64]


class Route(NamedTuple):
    """The ids along a route, and its length; empty and infinite where there is none."""

    ids: NDArray[Any]
    length: float


class Verification(NamedTuple):
    """How many pairs were checked, how many broke the guarantee, and answer / distance."""

    pairs: int
    violations: int
    mean_stretch: float
    worst_stretch: float

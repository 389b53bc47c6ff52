from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Path: TypeAlias = str | PathLike[str]
_Indexes: TypeAlias = NDArray[np.uint32]
_Reals: TypeAlias = NDArray[np.float64]
_Bytes: TypeAlias = NDArray[np.uint8]
_Places: TypeAlias = NDArray[np.int64]
_Side: TypeAlias = tuple[_Bytes, Sequence[str]]
_Found: TypeAlias = tuple[_Indexes, _Reals]
_Differences: TypeAlias = tuple[_Indexes, _Indexes, _Reals, list[str], list[str]]
_Progress: TypeAlias = Callable[[str, float], object] | None

version: str

class VertexIds:
    @staticmethod
    def range(count: int, /) -> VertexIds: ...
    @staticmethod
    def integers(ids: NDArray[np.int64], /) -> VertexIds: ...
    @staticmethod
    def text(ids: Sequence[str], /) -> VertexIds: ...

class ReadOptions:
    @staticmethod
    def make(
        format: str | None,
        coordinates: _Path,
        columns: Sequence[str],
        strict: bool,
        highways: str | None,
        four_connected: bool,
        cell_units: str | None,
        encoding: str,
        directed: bool,
        cost: str,
        weld: bool,
        threads: int,
    ) -> ReadOptions: ...

class Graph:
    @staticmethod
    def make(
        ids: VertexIds,
        us: _Indexes,
        vs: _Indexes,
        lengths: _Reals,
        points: _Reals | None,
        geographic: bool,
        directed: bool,
        strict: bool,
        keep_directions: bool,
        curves: Sequence[tuple[int, Sequence[float]]],
        threads: int,
    ) -> Graph: ...
    @staticmethod
    def read(path: _Path, options: ReadOptions, progress: _Progress, /) -> Graph: ...
    def changes(self) -> dict[str, int]: ...
    def notes(self) -> list[str]: ...
    def lost_directions(self) -> bool: ...

class RasterFrame:
    @staticmethod
    def make(
        west: float, north: float, width: float, height: float, geographic: bool, mercator: bool, /
    ) -> RasterFrame: ...

def terrain_graph(heights: _Reals, frame: RasterFrame, directed: bool, /) -> Graph: ...
def map_graph(
    cells: _Reals, frame: RasterFrame, four_connected: bool, directed: bool, /
) -> Graph: ...

class BuildOptions:
    @staticmethod
    def make(
        epsilon: float,
        method: str,
        eta: int | None,
        threads: int,
        memory_limit: int,
        pin_threads: bool,
        sweeps: str,
    ) -> BuildOptions: ...

class Oracle:
    @staticmethod
    def build(graph: Graph, options: BuildOptions, progress: _Progress) -> Oracle: ...
    @staticmethod
    def open(
        path: _Path, verify_checksums: bool, shared_mapping: bool, threads: int, /
    ) -> Oracle: ...
    def distance(self, u: object, v: object, /) -> float | None: ...
    def save(self, path: _Path, threads: int, /) -> None: ...
    @property
    def vertex_count(self) -> int: ...
    @property
    def directed(self) -> bool: ...
    def info(self) -> tuple[Any, ...]: ...
    def verify(
        self, sources: int, seed: int, progress: _Progress
    ) -> tuple[int, int, float, float]: ...
    def number_indexes(self, ids: NDArray[np.int64], skip_bad: bool, /) -> _Indexes: ...
    def text_indexes(self, ids: Sequence[str], skip_bad: bool, /) -> _Indexes: ...
    def ids(self, indexes: _Indexes, /) -> list[int | str]: ...

class Updater:
    def __init__(self, oracle: Oracle, options: BuildOptions, progress: _Progress) -> None: ...
    def apply(
        self, latest: Oracle, us: _Indexes, vs: _Indexes, lengths: _Reals, progress: _Progress
    ) -> Oracle: ...
    def accepted(self) -> None: ...

def changes_in_file(
    oracle: Oracle, path: _Path, skip_bad: bool, strict: bool, threads: int, /
) -> _Differences: ...
def changes_in_graph(
    oracle: Oracle, whole: Graph, like: str, frame: RasterFrame | None, skip_bad: bool, threads: int
) -> _Differences: ...
def are_edges(oracle: Oracle, us: _Indexes, vs: _Indexes, /) -> _Bytes: ...
def rebuild(
    oracle: Oracle,
    us: _Indexes,
    vs: _Indexes,
    lengths: _Reals,
    options: BuildOptions,
    progress: _Progress,
) -> Oracle: ...

class Snapper:
    @staticmethod
    def make(
        oracle: Oracle, radius: float | None, largest_component: bool, to: str, add_distance: bool
    ) -> Snapper: ...
    def land(
        self, points: _Reals, skip_bad: bool, /
    ) -> tuple[_Bytes, _Reals, _Reals, list[str]]: ...

class Trip:
    @property
    def length(self) -> float: ...
    @property
    def metres(self) -> float | None: ...
    def indexes(self) -> _Indexes: ...
    def geojson(self, oracle: Oracle, /) -> str: ...

class Router:
    @staticmethod
    def make(oracle: Oracle, /) -> Router: ...
    def trip(self, source: _Bytes, target: _Bytes, /) -> Trip: ...

class TargetSet:
    @staticmethod
    def every_vertex(oracle: Oracle, /) -> TargetSet: ...
    @staticmethod
    def make(oracle: Oracle, targets: _Bytes, /) -> TargetSet: ...
    def find(
        self, sources: _Bytes, count: int, radius: float, threads: int, progress: _Progress
    ) -> tuple[_Places, _Places, _Reals]: ...

def distances(oracle: Oracle, sources: _Indexes, targets: _Indexes, /) -> _Reals: ...
def location_distances(oracle: Oracle, sources: _Bytes, targets: _Bytes, /) -> _Reals: ...
def matrix(
    oracle: Oracle,
    sources: _Bytes,
    targets: _Bytes,
    threads: int,
    integers: bool,
    progress: _Progress,
) -> _Reals: ...
def save_matrix(
    oracle: Oracle,
    sources: _Side,
    targets: _Side,
    path: _Path,
    threads: int,
    integers: bool,
    float32: bool,
    progress: _Progress,
) -> None: ...
def nearby(
    oracle: Oracle, source: int, targets: _Indexes, count: int, radius: float | None
) -> _Found: ...
def draw_distances(oracle: Oracle, source: int, path: _Path, width: int, /) -> None: ...
def draw_scale(oracle: Oracle, scale: int, path: _Path, width: int, levels: int, /) -> None: ...

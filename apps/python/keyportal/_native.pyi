from collections.abc import Callable, Sequence
from enum import Enum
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

class Column(Enum):
    source = ...
    target = ...
    length = ...
    one_way = ...
    direction = ...

def best_fits(names: Sequence[str], column: Column, /) -> list[int]: ...
def fits_well(name: str, column: Column, /) -> bool: ...
def is_row_label(name: str, /) -> bool: ...
def tells_of_addresses(name: str, /) -> bool: ...
def rules_out_address(name: str, value: str, /) -> bool: ...
def is_web_mercator(system: str, /) -> bool: ...

class ReadOptions:
    maxspeed_factor: float

class Graph:
    @staticmethod
    def make(
        ids: VertexIds,
        us: _Indexes,
        vs: _Indexes,
        lengths: _Reals,
        points: _Reals | None,
        geographic: bool,
        system: str,
        directed: bool,
        strict: bool,
        keep_directions: bool,
        curves: Sequence[tuple[int, Sequence[float]]],
        no_address: Sequence[bool],
        notes: Sequence[str],
        threads: int,
    ) -> Graph: ...
    @staticmethod
    def read(path: _Path, options: ReadOptions, progress: _Progress, /) -> Graph: ...
    def with_turns(
        self, ids: Sequence[str], turns: _Indexes, costs: _Reals, banned: list[list[int]], /
    ) -> Graph: ...
    def changes(self) -> dict[str, int]: ...
    def notes(self) -> list[str]: ...
    def lost_directions(self) -> bool: ...

class RasterKind(Enum):
    terrain = ...
    terrain_with_both_diagonals = ...
    friction = ...
    map = ...
    four_connected_map = ...

def raster_graph(
    kind: RasterKind,
    cells: _Reals,
    west: float,
    north: float,
    width: float,
    height: float,
    system: str,
    directed: bool,
    threads: int,
    /,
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
        keep_metres: bool = False,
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
    @property
    def levels(self) -> bool: ...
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
    oracle: Oracle, path: _Path, options: ReadOptions, skip_bad: bool, /
) -> _Differences: ...
def changes_in_graph(
    oracle: Oracle, whole: Graph, options: ReadOptions, skip_bad: bool, /
) -> _Differences: ...
def refuse_forked_child() -> None: ...
def lengths_at_speeds(oracle: Oracle, us: _Indexes, vs: _Indexes, speeds: _Reals, /) -> _Reals: ...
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
        oracle: Oracle,
        radius: float | None,
        largest_component: bool,
        to: str,
        add_distance: bool,
        anywhere: bool,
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
        self,
        sources: _Bytes,
        count: int,
        radius: float,
        towards: bool,
        threads: int,
        progress: _Progress,
    ) -> tuple[_Places, _Places, _Reals]: ...

def distances(oracle: Oracle, sources: _Indexes, targets: _Indexes, /) -> _Reals: ...
def location_distances(
    oracle: Oracle, sources: _Bytes, targets: _Bytes, metres: bool, /
) -> _Reals: ...
def matrix(
    oracle: Oracle,
    sources: _Bytes,
    targets: _Bytes,
    threads: int,
    integers: bool,
    seconds: bool,
    metres: bool,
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
    metres: bool,
    progress: _Progress,
) -> None: ...
def nearby(
    oracle: Oracle, source: int, targets: _Indexes, count: int, radius: float | None
) -> _Found: ...
def draw_distances(oracle: Oracle, source: int, path: _Path, width: int, /) -> None: ...
def draw_scale(oracle: Oracle, scale: int, path: _Path, width: int, levels: int, /) -> None: ...

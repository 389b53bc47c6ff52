from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Path: TypeAlias = str | PathLike[str]
_Indexes: TypeAlias = NDArray[np.uint32]
_Reals: TypeAlias = NDArray[np.float64]
_Found: TypeAlias = tuple[_Indexes, _Reals]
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
    ) -> Graph: ...
    @staticmethod
    def read(path: _Path, options: ReadOptions, progress: _Progress, /) -> Graph: ...
    def changes(self) -> dict[str, int]: ...
    def notes(self) -> list[str]: ...
    def is_symmetric(self) -> bool: ...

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
    def open(path: _Path, verify_checksums: bool, shared_mapping: bool, /) -> Oracle: ...
    def rebuild(
        self,
        us: _Indexes,
        vs: _Indexes,
        lengths: _Reals,
        options: BuildOptions,
        progress: _Progress,
    ) -> Oracle: ...
    def rebuild_from_file(
        self, path: _Path, options: BuildOptions, progress: _Progress
    ) -> Oracle: ...
    def save(self, path: _Path, /) -> None: ...
    def info(self) -> tuple[Any, ...]: ...
    def verify(
        self, sources: int, seed: int, progress: _Progress
    ) -> tuple[int, int, float, float]: ...
    def index(self, id: int | str, /) -> int: ...
    def number_indexes(self, ids: NDArray[np.int64], /) -> _Indexes: ...
    def text_indexes(self, ids: Sequence[str], /) -> _Indexes: ...
    def ids(self, indexes: _Indexes, /) -> list[int | str]: ...

class Snapper:
    @staticmethod
    def make(oracle: Oracle, radius: float | None, largest_component: bool) -> Snapper: ...
    def snap(self, points: _Reals, /) -> _Found: ...

class Route:
    @property
    def length(self) -> float: ...
    def indexes(self) -> _Indexes: ...
    def geojson(self, oracle: Oracle, /) -> str: ...

class Router:
    @staticmethod
    def make(oracle: Oracle, /) -> Router: ...
    def route(self, u: int, v: int, /) -> Route: ...

def distance(oracle: Oracle, u: int, v: int, /) -> float: ...
def distances(oracle: Oracle, sources: _Indexes, targets: _Indexes, /) -> _Reals: ...
def matrix(
    oracle: Oracle, sources: _Indexes, targets: _Indexes, threads: int, progress: _Progress
) -> _Reals: ...
def save_matrix(
    oracle: Oracle,
    sources: _Indexes,
    targets: _Indexes,
    path: _Path,
    threads: int,
    progress: _Progress,
) -> None: ...
def nearest(oracle: Oracle, source: int, targets: _Indexes, count: int, /) -> _Found: ...
def within(oracle: Oracle, source: int, targets: _Indexes, radius: float, /) -> _Found: ...
def draw_distances(oracle: Oracle, source: int, path: _Path, width: int, /) -> None: ...
def draw_scale(oracle: Oracle, scale: int, path: _Path, width: int, levels: int, /) -> None: ...

"""The oracle as Python sees it: ids in, NumPy arrays out."""

import json
import os
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from keyportal import _native
from keyportal._arguments import (
    Id,
    Ids,
    Path,
    column,
    count,
    existing,
    id_array,
    plain_id,
    point_table,
)
from keyportal._graphs import edge_columns
from keyportal._progress import Progress, showing
from keyportal._results import Found, Info, Route, Verification

#: Ctrl-C is looked at between batches.
_PAIRS_PER_BATCH = 1 << 18


class Oracle:
    """An immutable distance oracle that any thread may use; from `build` or `open`.

    Vertices go by the ids of the input, and an unknown one raises `KeyError`.
    """

    def __init__(self, native: _native.Oracle) -> None:
        self._native = native
        self._snappers: dict[tuple[float | None, bool], _native.Snapper] = {}

    def __repr__(self) -> str:
        info = self.info
        return (
            f"<keyportal.Oracle: {info.vertices} vertices, {info.method}, epsilon {info.epsilon}>"
        )

    @cached_property
    def info(self) -> Info:
        """What the oracle holds."""
        return Info(*self._native.info())

    @cached_property
    def ids(self) -> NDArray[Any]:
        """The id of every vertex, as int64 or as strings."""
        ids = self._ids(self._indexes(None))
        ids.flags.writeable = False
        return ids

    def save(self, path: Path) -> None:
        """Writes a file that takes the place of `path` only once it is whole."""
        self._native.save(path)

    def distance(self, u: Id, v: Id) -> float:
        """Never below the true distance, and infinite between components."""
        return _native.distance(self._native, self._index(u), self._index(v))

    def distances(self, us: Ids, vs: Ids) -> NDArray[np.float64]:
        """The distance of each pair. The two arrays broadcast against each other."""
        sources, targets = np.broadcast_arrays(self._indexes(us), self._indexes(vs))
        shape, sources, targets = sources.shape, sources.flatten(), targets.flatten()
        answers = np.empty(sources.size)
        for first in range(0, answers.size, _PAIRS_PER_BATCH):
            batch = slice(first, first + _PAIRS_PER_BATCH)
            answers[batch] = _native.distances(self._native, sources[batch], targets[batch])
        return answers.reshape(shape)

    def matrix(
        self, us: Ids, vs: Ids | None = None, *, threads: int = 0, progress: Progress = None
    ) -> NDArray[np.float64]:
        """A row for each of `us` and a column for each of `vs`, which are `us` by default."""
        rows, columns = self._sides(us, vs)
        with showing(progress) as callback:
            cells = _native.matrix(self._native, rows, columns, count(threads, "threads"), callback)
        return cells.reshape(rows.size, columns.size)

    def save_matrix(
        self,
        path: Path,
        us: Ids,
        vs: Ids | None = None,
        *,
        threads: int = 0,
        progress: Progress = None,
    ) -> None:
        """Streams a matrix of any size to a `.npy` file, or under another name to CSV."""
        rows, columns = self._sides(us, vs)
        threads = count(threads, "threads")
        with showing(progress) as callback:
            _native.save_matrix(self._native, rows, columns, path, threads, callback)

    def nearest(self, source: Id, targets: Ids | None = None, k: int = 1) -> Found:
        """The `k` targets, of all vertices by default, with the smallest answers.

        The i-th is within the guarantee of the distance to the truly i-th nearest.
        """
        among = self._indexes(targets).ravel()
        return self._found(_native.nearest(self._native, self._index(source), among, count(k, "k")))

    def within(self, source: Id, targets: Ids | None = None, *, radius: float) -> Found:
        """The targets with an answer up to `radius`, nearest first.

        All are truly within it, and none is missed whose distance the guarantee keeps within it.
        """
        among = self._indexes(targets).ravel()
        return self._found(_native.within(self._native, self._index(source), among, radius))

    def snap(
        self, points: ArrayLike, *, radius: float | None = None, largest_component: bool = False
    ) -> Found:
        """Each point's nearest vertex; in metres for rows of longitude and latitude.

        A point beyond `radius`, by default about the longest edge, raises `ValueError`. With
        `largest_component`, other components are passed over, so that all results are connected.
        """
        options = radius, largest_component
        snapper = self._snappers.get(options) or _native.Snapper.make(self._native, *options)
        self._snappers = {options: snapper}
        return self._found(snapper.snap(point_table(points)))

    def route(self, u: Id, v: Id) -> Route:
        """A route whose length keeps the same guarantee as `distance`."""
        route = self._router.route(self._index(u), self._index(v))
        return Route(self._ids(route.indexes()), route.length)

    def route_geojson(self, u: Id, v: Id) -> dict[str, Any]:
        """That route as a GeoJSON Feature."""
        route = self._router.route(self._index(u), self._index(v))
        feature: dict[str, Any] = json.loads(route.geojson(self._native))
        return feature

    def draw_distances(self, path: Path, source: Id, *, width: int = 1200) -> None:
        """Saves an SVG or PNG picture of the distances from `source`."""
        _native.draw_distances(self._native, self._index(source), path, count(width, "width"))

    def draw_scale(self, path: Path, scale: int, *, width: int = 1200, levels: int = 5) -> None:
        """Saves an SVG or PNG picture of a scale's clusters, separators and portals."""
        sizes = count(width, "width"), count(levels, "levels")
        _native.draw_scale(self._native, count(scale, "scale"), path, *sizes)

    def rebuild(
        self,
        changes: Any,
        *,
        sweeps: Literal["auto", "dijkstra", "products"] = "auto",
        threads: int = 0,
        memory_limit: int = 0,
        progress: Progress = None,
    ) -> "Oracle":
        """A new oracle with new lengths for some edges; an infinite length closes one.

        `changes` is a file's path, a tuple of the columns `(us, vs, lengths)`, or such rows.
        `sweeps` is as in `keyportal.build`.
        """
        limits = count(threads, "threads"), count(memory_limit, "memory_limit", bits=64)
        info = self.info
        options = _native.BuildOptions.make(
            info.epsilon, info.method, info.eta, *limits, False, sweeps
        )
        with showing(progress) as callback:
            if isinstance(changes, str | os.PathLike):
                return Oracle(self._native.rebuild_from_file(existing(changes), options, callback))
            us, vs, lengths = edge_columns(changes)
            if lengths is None:
                raise ValueError("changes need the columns u, v and length")
            edges = self._indexes(us).ravel(), self._indexes(vs).ravel(), column(lengths, "lengths")
            return Oracle(self._native.rebuild(*edges, options, callback))

    def verify(self, sources: int = 0, *, seed: int = 1, progress: Progress = None) -> Verification:
        """Checks answers against Dijkstra; by default about four million pairs."""
        draws = count(sources, "sources"), count(seed, "seed", bits=64)
        with showing(progress) as callback:
            return Verification(*self._native.verify(*draws, callback))

    @cached_property
    def _router(self) -> _native.Router:
        return _native.Router.make(self._native)

    def _index(self, vertex: Id) -> int:
        return self._native.index(plain_id(vertex))

    def _indexes(self, vertices: Ids | None) -> NDArray[np.uint32]:
        if vertices is None:
            return np.arange(self.info.vertices, dtype=np.uint32)
        ids: NDArray[Any] = id_array(vertices)
        if ids.dtype == object:
            return self._native.text_indexes(ids.ravel().tolist()).reshape(ids.shape)
        return self._native.number_indexes(ids.ravel()).reshape(ids.shape)

    def _sides(self, us: Ids, vs: Ids | None) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        rows = self._indexes(us).ravel()
        return rows, rows if vs is None else self._indexes(vs).ravel()

    def _ids(self, indexes: NDArray[np.uint32]) -> NDArray[Any]:
        ids = self._native.ids(indexes)
        return np.array(ids, dtype=object if ids and isinstance(ids[0], str) else np.int64)

    def _found(self, found: tuple[NDArray[np.uint32], NDArray[np.float64]]) -> Found:
        return Found(self._ids(found[0]), found[1])

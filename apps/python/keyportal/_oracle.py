"""The oracle as Python sees it: ids in, NumPy arrays out."""

import json
import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from keyportal import _gis, _handing, _native
from keyportal._arguments import Directions, Id, Ids, Path, count, id_array, plain_id, point_table
from keyportal._changes import Reading, changes_of
from keyportal._locations import RECORD, Locations, as_bytes
from keyportal._names import Names, Place, Places, warn_of_skipped
from keyportal._progress import Progress, showing
from keyportal._results import Found, Info, Route, Travel, Verification
from keyportal._targets import Targets
from keyportal._updater import Updater

#: Ctrl-C is looked at between batches.
_PAIRS_PER_BATCH = 1 << 18
_MIDDLE = 0.5


class Oracle:
    """An immutable distance oracle that any thread may use; from `build` or `open`.

    Vertices go by the ids of the input, and an unknown one raises `KeyError`, unless `skip_bad`
    makes its distances NaN. The `Locations` of `locate` may stand wherever ids do.

    It can be pickled, and so be handed to worker processes. That copies it, unless it was opened
    with `shared_mapping`.
    """

    def __init__(self, native: _native.Oracle, mapped: _handing.MappedFile | None = None) -> None:
        self._native = native
        self._mapped = mapped
        self._names = Names(native)
        self._distance = native.distance
        self._snappers: dict[tuple[float | None, bool, str, bool, bool], _native.Snapper] = {}
        # Not by cached_property, whose lock a forked child may find taken.
        self._info: Info | None = None
        self._router: _native.Router | None = None
        self._every_vertex: Targets | None = None
        #: What a graph in memory was read by.
        self._columns: Sequence[str] = ()
        self._directions: Directions | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_columns": self._columns, "_directions": self._directions}
        packed = _handing.packed(self._native, self._mapped)
        return _copied if isinstance(packed, bytes) else _mapped_again, (packed,), state

    def __repr__(self) -> str:
        info = self.info
        return (
            f"<keyportal.Oracle: {info.vertices} vertices, {info.method}, epsilon {info.epsilon}>"
        )

    @property
    def info(self) -> Info:
        """What the oracle holds."""
        if self._info is None:
            *fields, layout, swept_by, turns, keeps_metres = self._native.info()
            info = Info(*fields)
            info.directed, info.layout, info.swept_by = self._native.directed, layout, swept_by
            info.turns, info.keeps_metres = turns, keeps_metres
            self._info = info
        return self._info

    @property
    def ids(self) -> NDArray[Any]:
        """The id of every vertex, as int64 or as strings."""
        return self._names.all

    def save(self, path: Path, *, threads: int = 0) -> None:
        """Writes a file that takes the place of `path` only once it is whole.

        A large one takes up to `threads` threads; 0 takes what the process may use.
        """
        self._native.save(path, count(threads, "threads"))

    def distance(self, u: Place, v: Place, *, metres: bool = False) -> float:
        """From `u` to `v`: never below the true distance, and infinite where there is no way.

        With `metres`, here and in the calls for many pairs, the answer is the metres along the
        fastest route. That needs an oracle that was built with `keep_metres`.
        """
        answer = None if metres else self._distance(u, v)
        if answer is not None:
            return answer
        if not (metres or isinstance(u, Locations) or isinstance(v, Locations)):
            return self.distance(plain_id(u), plain_id(v))
        ends = as_bytes(self._names.record(u)), as_bytes(self._names.record(v))
        return float(_native.location_distances(self._native, *ends, metres)[0])

    def distances(
        self, us: Places, vs: Places, *, skip_bad: bool = False, metres: bool = False
    ) -> NDArray[np.float64]:
        """The distance of each pair. The two arrays broadcast against each other."""
        ends: tuple[NDArray[Any], NDArray[Any]]
        if skip_bad or metres or isinstance(us, Locations) or isinstance(vs, Locations):
            ends = self._names.records(us, skip_bad), self._names.records(vs, skip_bad)
        else:
            ends = self._names.indexes(us), self._names.indexes(vs)
        sources, targets = np.broadcast_arrays(*ends)
        shape, sources, targets = sources.shape, sources.flatten(), targets.flatten()
        answers = np.empty(sources.size)
        for first in range(0, answers.size, _PAIRS_PER_BATCH):
            batch = slice(first, first + _PAIRS_PER_BATCH)
            if sources.dtype == RECORD:
                answers[batch] = _native.location_distances(
                    self._native, as_bytes(sources[batch]), as_bytes(targets[batch]), metres
                )
            else:
                answers[batch] = _native.distances(self._native, sources[batch], targets[batch])
        return answers.reshape(shape)

    def matrix(
        self,
        us: Places,
        vs: Places | None = None,
        *,
        integers: bool = False,
        metres: bool = False,
        skip_bad: bool = False,
        threads: int = 0,
        progress: Progress = None,
    ) -> NDArray[np.float64]:
        """A row for each of `us` and a column for each of `vs`, which are `us` by default.

        With `integers` the cells are rounded up to whole numbers, and stay floats to hold infinity.
        """
        rows = self._names.records(us, skip_bad)
        columns = rows if vs is None else self._names.records(vs, skip_bad)
        cells = self._cells(rows, columns, (integers, not metres, metres), threads, progress)
        return cells.reshape(rows.size, columns.size)

    def travel_matrix(
        self,
        us: Places,
        vs: Places | None = None,
        *,
        integers: bool = False,
        skip_bad: bool = False,
        threads: int = 0,
        progress: Progress = None,
    ) -> Travel:
        """The `matrix` of seconds and that of metres, in one pass."""
        rows = self._names.records(us, skip_bad)
        columns = rows if vs is None else self._names.records(vs, skip_bad)
        cells = self._cells(rows, columns, (integers, True, True), threads, progress)
        return Travel(*cells.reshape(2, rows.size, columns.size))

    def save_matrix(
        self,
        path: Path,
        us: Places,
        vs: Places | None = None,
        *,
        integers: bool = False,
        float32: bool = False,
        metres: bool = False,
        skip_bad: bool = False,
        threads: int = 0,
        progress: Progress = None,
    ) -> None:
        """Streams a matrix of any size to a `.npy` or `.json` file, or under another name to CSV.

        `float32` halves a `.npy` file, and rounds its cells up.
        """
        rows = as_bytes(self._names.records(us, skip_bad)), _own_ids(us)
        columns = (
            rows if vs is None else (as_bytes(self._names.records(vs, skip_bad)), _own_ids(vs))
        )
        threads = count(threads, "threads")
        with showing(progress) as callback:
            _native.save_matrix(
                self._native, rows, columns, path, threads, integers, float32, metres, callback
            )

    def targets(self, targets: Places | None = None, *, skip_bad: bool = False) -> Targets:
        """Prepares targets, all vertices by default, to find the nearest from many sources."""
        if targets is None:
            return Targets(self._names, self._mapped, None, None)
        known = targets if isinstance(targets, Locations) else id_array(targets).ravel()
        ids = known.ids if isinstance(known, Locations) else known
        return Targets(self._names, self._mapped, ids, self._names.records(known, skip_bad))

    def nearest(
        self, source: Place, targets: Places | None = None, k: int = 1, *, towards: bool = False
    ) -> Found:
        """The `k` targets, of all vertices by default, with the smallest answers.

        The i-th is within the guarantee of the distance to the truly i-th nearest. An id counts
        once however often it is listed; each of some `Locations` counts. With `towards`,
        distances are measured from the targets to the source.
        """
        return self._nearby(source, targets, count(k, "k"), None, towards)

    def within(
        self, source: Place, targets: Places | None = None, *, radius: float, towards: bool = False
    ) -> Found:
        """The targets with an answer up to `radius`, nearest first.

        All are truly within it, and none is missed whose distance the guarantee keeps within it.
        """
        return self._nearby(source, targets, None, radius, towards)

    def locate(
        self,
        points: Any,
        ids: Ids | None = None,
        *,
        snap: Literal["vertex", "street"] = "vertex",
        radius: float | None = None,
        largest_component: bool = False,
        add_snap_distance: bool = False,
        snap_anywhere: bool = False,
        skip_bad: bool = False,
    ) -> Locations:
        """Lands points on the graph, to ask about them.

        Args:
            points: Rows of x and y, or of longitude and latitude, whose distances are metres. Or
                a GeoSeries, a GeoDataFrame or GeoJSON, in the graph's system, with their own ids.
            ids: One of the caller's own for each point, which results then name it by.
            snap: A point lands on the nearest vertex, or on the nearest point of an edge.
            radius: A point beyond it raises `ValueError`. By default about the longest street.
            largest_component: Pass over other components, so that all points can reach each other.
            add_snap_distance: Count the way to the network and back in all their distances.
            snap_anywhere: Land also in a tunnel, on a ferry or on a motorway.
            skip_bad: Warn of a point beyond the radius, and make its distances NaN.
        """
        positions, brought = _gis.positions_of(points)
        table = point_table(positions)
        ids = brought if ids is None else ids
        own = np.arange(len(table)) if ids is None else id_array(ids)
        if own.shape != (len(table),):
            raise ValueError(f"{len(table)} points need as many ids, not the shape {own.shape}")
        options = radius, largest_component, snap, add_snap_distance, snap_anywhere
        snapper = self._snappers.get(options) or _native.Snapper.make(self._native, *options)
        self._snappers = {options: snapper}
        records, landed, distances, skipped = snapper.land(table, skip_bad)
        warn_of_skipped(len(skipped), skipped and skipped[0], stacklevel=2)
        return Locations(own, landed.reshape(-1, 2), distances, records.view(RECORD))

    def snap(
        self,
        points: Any,
        *,
        radius: float | None = None,
        largest_component: bool = False,
        snap: Literal["vertex", "street"] = "vertex",
        snap_anywhere: bool = False,
    ) -> Found:
        """Each point's nearest vertex, or the nearer end of its street, and how far it was moved.

        The options are those of `locate`.
        """
        found = self.locate(
            points,
            snap=snap,
            radius=radius,
            largest_component=largest_component,
            snap_anywhere=snap_anywhere,
        )
        at = found._records
        ends = np.where(at["share"] <= _MIDDLE, at["from"], at["to"])
        return Found(self._names.ids(ends), found.snap_distances)

    def route(self, u: Place, v: Place) -> Route:
        """A route whose length keeps the same guarantee as `distance`."""
        trip = self._trip(u, v)
        route = Route(self._names.ids(trip.indexes()), trip.length)
        route.metres = trip.metres
        return route

    def route_geojson(self, u: Place, v: Place) -> dict[str, Any]:
        """That route as a GeoJSON Feature."""
        feature: dict[str, Any] = json.loads(self._trip(u, v).geojson(self._native))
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
        weight: str | Literal[False] | None = None,
        columns: Sequence[str | int] = (),
        directions: Directions | None = None,
        speeds: bool = False,
        skip_bad: bool = False,
        strict: bool = False,
        sweeps: Literal["auto", "dijkstra", "products"] = "auto",
        threads: int = 0,
        memory_limit: int = 0,
        progress: Progress = None,
    ) -> "Oracle":
        """A new oracle with new lengths for some edges; an infinite length closes one.

        `changes` is a file's path, a tuple of the columns `(us, vs, lengths)`, or such rows.
        In a directed oracle each is one arc. Or it is a whole graph as `build` takes one: NetworkX,
        SciPy, lines or a raster. That closes every edge which it lacks. For a graph in memory,
        `weight`, `columns` and `directions` are by default those of the build, which a saved file
        does not keep.

        With `speeds`, the third column is km/h, and 0 closes; the oracle's cost must be time.
        `skip_bad` warns of changes that name no edge, and goes on.
        Where changes disagree about an edge, the shortest wins with a warning; `strict` refuses.
        `sweeps` is as in `keyportal.build`, and "auto" keeps those that this oracle was built with.
        """
        options = self._options(threads, memory_limit, sweeps)
        reading = Reading(skip_bad, strict, threads, self._columns, self._directions, speeds)
        edges = changes_of(self._names, changes, reading, weight, columns, directions)
        with showing(progress) as callback:
            return self._followed_by(_native.rebuild(self._native, *edges, options, callback))

    def updater(
        self,
        *,
        skip_bad: bool = False,
        strict: bool = False,
        sweeps: Literal["auto", "dijkstra", "products"] = "auto",
        threads: int = 0,
        memory_limit: int = 0,
        progress: Progress = None,
    ) -> Updater:
        """Prepares for batch after batch of new lengths, in time that follows each change.

        The options are those of `rebuild`, and hold for every batch. The memory limit covers all
        that the updater holds, with its newest oracle.
        """
        options = self._options(threads, memory_limit, sweeps)
        return Updater(
            self,
            options,
            Reading(skip_bad, strict, threads, self._columns, self._directions),
            progress,
        )

    def verify(self, sources: int = 0, *, seed: int = 1, progress: Progress = None) -> Verification:
        """Checks answers against Dijkstra; by default about four million pairs."""
        draws = count(sources, "sources"), count(seed, "seed", bits=64)
        with showing(progress) as callback:
            return Verification(*self._native.verify(*draws, callback))

    def _cells(
        self,
        rows: NDArray[np.void],
        columns: NDArray[np.void],
        kinds: tuple[bool, bool, bool],
        threads: int,
        progress: Progress,
    ) -> NDArray[np.float64]:
        """`kinds` say whether they are to be integers, seconds and metres."""
        sides = as_bytes(rows), as_bytes(columns)
        with showing(progress) as callback:
            return _native.matrix(self._native, *sides, count(threads, "threads"), *kinds, callback)

    def _options(self, threads: int, memory_limit: int, sweeps: str) -> _native.BuildOptions:
        limits = count(threads, "threads"), count(memory_limit, "memory_limit", bits=64)
        info = self.info
        return _native.BuildOptions.make(
            info.epsilon, info.method, info.eta, *limits, False, sweeps
        )

    def _followed_by(self, native: _native.Oracle) -> "Oracle":
        """One of the same graph with new lengths, which must not keep this one alive."""
        oracle = Oracle(native)
        oracle._names, oracle._columns = Names(native, self._names), self._columns
        oracle._directions = self._directions
        return oracle

    def _index(self, vertex: Id) -> int:
        return int(self._names.indexes([vertex])[0])

    def _trip(self, u: Place, v: Place) -> _native.Trip:
        self._router = self._router or _native.Router.make(self._native)
        return self._router.trip(as_bytes(self._names.record(u)), as_bytes(self._names.record(v)))

    def _nearby(
        self,
        source: Place,
        targets: Places | None,
        k: int | None,
        radius: float | None,
        towards: bool,
    ) -> Found:
        if targets is None:
            among = self._every_vertex = self._every_vertex or self.targets()
        elif isinstance(targets, Locations):
            among = self.targets(targets)
        elif towards or isinstance(source, Locations):
            among = self.targets(self._names.ids(np.unique(self._names.indexes(targets))))
        else:
            indexes = self._names.indexes(targets).ravel()
            found, distances = _native.nearby(
                self._native, self._index(source), indexes, k or 0, radius
            )
            return Found(self._names.ids(found), distances)
        if isinstance(source, Locations) and len(source) != 1:
            raise ValueError(f"expected one location, not {len(source)}")
        sources = source if isinstance(source, Locations) else [source]
        matches = among.nearest(
            sources,
            k,
            radius=math.inf if radius is None else radius,
            towards=towards,
            progress=False,
        )
        return Found(matches.ids, matches.distances)


def _own_ids(places: Places) -> list[str]:
    return [str(name) for name in places.ids] if isinstance(places, Locations) else []


def _mapped_again(mapped: _handing.MappedFile) -> Oracle:
    return Oracle(mapped.open(), mapped)


def _copied(content: bytes) -> Oracle:
    return Oracle(_handing.from_bytes(content))

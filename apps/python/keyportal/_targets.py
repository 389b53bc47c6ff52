"""Targets that are prepared once, and asked about from many sources."""

import math

import numpy as np

from keyportal import _native
from keyportal._arguments import count, id_array
from keyportal._locations import Locations, as_bytes
from keyportal._names import Names, Places
from keyportal._progress import Progress, showing
from keyportal._results import Matches

_ANY_NUMBER = 2**63


class Targets:
    """From `Oracle.targets`. Each target counts, even where several lie on one vertex.

    Sources are searched in parallel, and each costs about as much as it finds.
    """

    def __init__(
        self, native: _native.Oracle, names: Names, places: Places | None, skip_bad: bool
    ) -> None:
        self._names = names
        if places is None:
            self._ids = None
            self._native = _native.TargetSet.every_vertex(native)
            return
        known = places if isinstance(places, Locations) else id_array(places).ravel()
        self._ids = known.ids if isinstance(known, Locations) else known
        self._native = _native.TargetSet.make(native, as_bytes(names.records(known, skip_bad)))

    def nearest(
        self,
        sources: Places,
        k: int | None = 1,
        *,
        radius: float = math.inf,
        skip_bad: bool = False,
        threads: int = 0,
        progress: Progress = None,
    ) -> Matches:
        """For each source, the `k` targets with the smallest answers, or all, up to `radius`.

        The guarantees are those of `Oracle.nearest` and `Oracle.within`.
        """
        records = as_bytes(self._names.records(sources, skip_bad))
        most = _ANY_NUMBER if k is None else count(k, "k")
        with showing(progress) as callback:
            found = self._native.find(records, most, radius, count(threads, "threads"), callback)
        rows, places, distances = found
        ids = self._names.ids(places) if self._ids is None else self._ids[places]
        return Matches(rows, places, np.asarray(ids), distances)

    def within(
        self,
        sources: Places,
        radius: float,
        *,
        skip_bad: bool = False,
        threads: int = 0,
        progress: Progress = None,
    ) -> Matches:
        """For each source, all targets with an answer up to `radius`."""
        return self.nearest(
            sources, None, radius=radius, skip_bad=skip_bad, threads=threads, progress=progress
        )

"""Targets that are prepared once, and asked about from many sources."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from keyportal import _native
from keyportal._arguments import count
from keyportal._handing import MappedFile, from_bytes, packed
from keyportal._locations import as_bytes
from keyportal._names import Names, Places
from keyportal._progress import Progress, showing
from keyportal._results import Matches

_ANY_NUMBER = 2**63


class Targets:
    """From `Oracle.targets`. Each target counts, even where several lie on one vertex.

    Sources are searched in parallel, and each costs about as much as it finds. It can be pickled,
    and takes its oracle along as that would travel.
    """

    def __init__(
        self,
        names: Names,
        mapped: MappedFile | None,
        ids: NDArray[Any] | None,
        records: NDArray[np.void] | None,
    ) -> None:
        """Without ids and records, the targets are all vertices."""
        self._names, self._mapped, self._ids, self._records = names, mapped, ids, records
        if records is None:
            self._native = _native.TargetSet.every_vertex(names.native)
        else:
            self._native = _native.TargetSet.make(names.native, as_bytes(records))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (packed(self._names.native, self._mapped), self._ids, self._records)

    def nearest(
        self,
        sources: Places,
        k: int | None = 1,
        *,
        radius: float = math.inf,
        towards: bool = False,
        skip_bad: bool = False,
        threads: int = 0,
        progress: Progress = None,
    ) -> Matches:
        """For each source, the `k` targets with the smallest answers, or all, up to `radius`.

        The guarantees are those of `Oracle.nearest` and `Oracle.within`. With `towards`, distances
        are measured from the targets to each source.
        """
        records = as_bytes(self._names.records(sources, skip_bad))
        most = _ANY_NUMBER if k is None else count(k, "k")
        with showing(progress) as callback:
            found = self._native.find(
                records, most, radius, towards, count(threads, "threads"), callback
            )
        rows, places, distances = found
        ids = self._names.ids(places) if self._ids is None else self._ids[places]
        return Matches(rows, places, np.asarray(ids), distances)

    def within(
        self,
        sources: Places,
        radius: float,
        *,
        towards: bool = False,
        skip_bad: bool = False,
        threads: int = 0,
        progress: Progress = None,
    ) -> Matches:
        """For each source, all targets with an answer up to `radius`."""
        return self.nearest(
            sources,
            None,
            radius=radius,
            towards=towards,
            skip_bad=skip_bad,
            threads=threads,
            progress=progress,
        )


def _unpacked(
    oracle: MappedFile | bytes, ids: NDArray[Any] | None, records: NDArray[np.void] | None
) -> Targets:
    if isinstance(oracle, bytes):
        return Targets(Names(from_bytes(oracle)), None, ids, records)
    return Targets(Names(oracle.open()), oracle, ids, records)

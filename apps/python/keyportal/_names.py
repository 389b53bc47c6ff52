"""From the ids and locations that users name to the native module's indexes, and back."""

import warnings
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from keyportal import _native
from keyportal._arguments import Id, Ids, id_array
from keyportal._locations import ABSENT, Locations, records_of

Place: TypeAlias = Id | Locations
Places: TypeAlias = Ids | Locations


class SkippedWarning(UserWarning):
    """With `skip_bad`, some rows named nothing in the graph."""


def warn_of_skipped(count: int, first: object, stacklevel: int) -> None:
    """`stacklevel` counts from the caller."""
    if count:
        message = f"skipped {count} bad {'row' if count == 1 else 'rows'}; the first is {first}"
        warnings.warn(message, SkippedWarning, stacklevel=stacklevel + 1)


class Names:
    """Those of one oracle. It shares the list of all with an `earlier` one of the same graph."""

    def __init__(self, native: _native.Oracle, earlier: "Names | None" = None) -> None:
        self.native = native
        self._listed: list[NDArray[Any]] = earlier._listed if earlier else []

    @property
    def all(self) -> NDArray[Any]:
        if not self._listed:
            ids = self._looked_up(np.arange(self.native.vertex_count, dtype=np.uint32))
            ids.flags.writeable = False
            self._listed[:] = [ids]
        return self._listed[0]

    def ids(self, indexes: NDArray[Any]) -> NDArray[Any]:
        """Of more than a few vertices, from the list of all."""
        if self._listed or len(indexes) > self.native.vertex_count // 64:
            return np.take(self.all, indexes)
        return self._looked_up(indexes)

    def _looked_up(self, indexes: NDArray[Any]) -> NDArray[Any]:
        ids = self.native.ids(np.ascontiguousarray(indexes, dtype=np.uint32))
        return np.array(ids, dtype=object if ids and isinstance(ids[0], str) else np.int64)

    def indexes(self, vertices: Ids, skip_bad: bool = False) -> NDArray[np.uint32]:
        """In the shape that they came in. One that is skipped is `ABSENT`."""
        ids: NDArray[Any] = id_array(vertices)
        if ids.dtype == object:
            return self.native.text_indexes(ids.ravel().tolist(), skip_bad).reshape(ids.shape)
        return self.native.number_indexes(ids.ravel(), skip_bad).reshape(ids.shape)

    def records(self, places: Places, skip_bad: bool = False) -> NDArray[np.void]:
        """Warns of the ids that it skips, on behalf of its caller's caller."""
        if isinstance(places, Locations):
            return places._records
        ids = id_array(places)
        indexes = self.indexes(ids, skip_bad)
        unknown: Sequence[Any] = ids[indexes == ABSENT].tolist() if skip_bad else ()
        warn_of_skipped(
            len(unknown), unknown and f"the unknown vertex {unknown[0]!r}", stacklevel=3
        )
        return records_of(indexes)

    def record(self, place: Place) -> NDArray[np.void]:
        """An array of one."""
        records = self.records(place if isinstance(place, Locations) else [place])
        if len(records) != 1:
            raise ValueError(f"expected one location, not {len(records)}")
        return records

"""Points that have landed on a graph."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: keyportal::Location.
RECORD = np.dtype(
    [
        ("from", "u4"),
        ("to", "u4"),
        ("share", "f8"),
        ("curve", "u4"),
        ("approach", "f8"),
        ("x", "f8"),
        ("y", "f8"),
    ],
    align=True,
)
#: As a vertex: one that was skipped. As a curve: none.
ABSENT = 2**32 - 1


@dataclass(frozen=True, eq=False)
class Locations:
    """From `Oracle.locate`. They stand for ids in any question, to that oracle or its rebuilds.

    Index them like an array.

    Attributes:
        ids: The ids that were given for the points, or else their row numbers.
        points: The x and y at which each has landed; NaN for one that was skipped.
        snap_distances: How far each was moved.
    """

    ids: NDArray[Any]
    points: NDArray[np.float64]
    snap_distances: NDArray[np.float64]
    _records: NDArray[np.void]

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, rows: Any) -> "Locations":
        some: Any = [rows] if isinstance(rows, int | np.integer) else rows
        return Locations(
            self.ids[some], self.points[some], self.snap_distances[some], self._records[some]
        )


def records_of(indexes: NDArray[np.uint32]) -> NDArray[np.void]:
    """Vertices as locations."""
    records = np.zeros(indexes.shape, RECORD)
    records["from"] = records["to"] = indexes
    records["curve"] = ABSENT
    return records


def as_bytes(records: NDArray[np.void]) -> NDArray[np.uint8]:
    """As the native module takes them."""
    return np.ascontiguousarray(records).reshape(-1).view(np.uint8)

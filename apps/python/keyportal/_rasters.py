"""Two-dimensional arrays as terrains, as frictions, and as maps of free and blocked cells."""

import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from keyportal import _native
from keyportal._gis import system_name


@dataclass(frozen=True, eq=False)
class Raster(ABC):
    """The id of a cell is `row * columns + column`."""

    cells: ArrayLike
    _: KW_ONLY
    #: The side of a cell; by default 1. Its centre is at the column and the row times this.
    cell_size: float | None = None
    #: Or rasterio's `transform`: the coefficients a, b, c, d, e, f, with no rotation.
    transform: Any = None
    #: In degrees or in Web Mercator, lengths become metres on the ground.
    crs: Any = None

    def graph(self, directed: bool, threads: int = 0) -> _native.Graph:
        """With `directed`, each edge is an arc in both directions."""
        kind, cells = self._kind_and_cells()
        return _native.raster_graph(
            kind, cells, *self._frame(), system_name(self.crs), directed, threads
        )

    @abstractmethod
    def _kind_and_cells(self) -> tuple[_native.RasterKind, NDArray[np.float64]]:
        """With NaN for a cell that is no vertex."""

    def _values(self, nodata: float | None = None) -> NDArray[np.float64]:
        """With NaN for masked cells, and for those that hold `nodata`."""
        values = np.ma.filled(np.ma.array(self.cells, dtype=np.float64, copy=True), np.nan)
        if values.ndim != 2 or values.size == 0:
            raise ValueError(f"a raster has rows and columns, not the shape {values.shape}")
        if nodata is not None:
            values[np.asarray(self.cells) == nodata] = np.nan
        return np.ascontiguousarray(values)

    def _frame(self) -> tuple[float, float, float, float]:
        """West, north, and the width and the height of a cell."""
        if self.transform is None:
            size = 1.0 if self.cell_size is None else self.cell_size
            if self.crs is not None or not 0 < size < math.inf:
                raise ValueError("cell_size must be above 0, and a crs needs a transform")
            return -size / 2, -size / 2, size, -size
        width, shear, west, tilt, height, north = tuple(self.transform)[:6]
        if self.cell_size is not None or shear or tilt or not width or not height:
            raise ValueError("a transform has no rotation, and takes the place of cell_size")
        return west, north, width, -height


@dataclass(frozen=True, eq=False, kw_only=True)
class Terrain(Raster):
    """Heights, for `keyportal.build`. Cells that are masked, NaN or `nodata` are left out."""

    nodata: float | None = None
    #: With "one", the shorter, a path across a square's other diagonal is up to 41% longer.
    diagonals: Literal["one", "both"] = "one"

    def _kind_and_cells(self) -> tuple[_native.RasterKind, NDArray[np.float64]]:
        if self.diagonals not in ("one", "both"):
            raise ValueError(f"the diagonals {self.diagonals!r} are neither one nor both")
        kinds = _native.RasterKind
        kind = kinds.terrain if self.diagonals == "one" else kinds.terrain_with_both_diagonals
        return kind, self._values(self.nodata)


@dataclass(frozen=True, eq=False, kw_only=True)
class Friction(Raster):
    """For `keyportal.build`: each cell is the cost of crossing one unit of length.

    A cell has eight neighbours, and a step costs its length times the mean of its two cells.
    Cells that are masked, NaN or `nodata` are walls. So are infinite ones, which a rebuild can
    open again.
    """

    nodata: float | None = None

    def _kind_and_cells(self) -> tuple[_native.RasterKind, NDArray[np.float64]]:
        return _native.RasterKind.friction, self._values(self.nodata)


@dataclass(frozen=True, eq=False, kw_only=True)
class OccupancyMap(Raster):
    """A map for `keyportal.build`, on which the cells that are 0 or False are free."""

    four_connected: bool = False

    def _kind_and_cells(self) -> tuple[_native.RasterKind, NDArray[np.float64]]:
        kinds = _native.RasterKind
        kind = kinds.four_connected_map if self.four_connected else kinds.map
        return kind, np.where(self._values() == 0, 0, np.nan)

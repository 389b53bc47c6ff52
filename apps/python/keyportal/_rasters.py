"""Two-dimensional arrays as terrains and as maps of free and blocked cells."""

import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import Any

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

    @abstractmethod
    def graph(self, directed: bool) -> _native.Graph:
        """With `directed`, each edge is an arc in both directions."""

    def _values(self) -> NDArray[np.float64]:
        """With NaN for masked cells."""
        values = np.ma.filled(np.ma.array(self.cells, dtype=np.float64, copy=True), np.nan)
        if values.ndim != 2 or values.size == 0:
            raise ValueError(f"a raster has rows and columns, not the shape {values.shape}")
        return np.ascontiguousarray(values)

    def _frame(self) -> _native.RasterFrame:
        if self.transform is None:
            size = 1.0 if self.cell_size is None else self.cell_size
            if self.crs is not None or not 0 < size < math.inf:
                raise ValueError("cell_size must be above 0, and a crs needs a transform")
            return _native.RasterFrame.make(-size / 2, -size / 2, size, -size, False, False)
        width, shear, west, tilt, height, north = tuple(self.transform)[:6]
        if self.cell_size is not None or shear or tilt or not width or not height:
            raise ValueError("a transform has no rotation, and takes the place of cell_size")
        system = system_name(self.crs)
        # Of a system that is only named, the positions tell whether they are degrees.
        fits = abs(west) <= 360 and abs(north) <= 95
        named = system not in (None, "plane", "EPSG:3857")
        kinds = system == "OGC:CRS84" or (named and fits), system == "EPSG:3857"
        return _native.RasterFrame.make(west, north, width, -height, *kinds)


@dataclass(frozen=True, eq=False, kw_only=True)
class Terrain(Raster):
    """Heights, for `keyportal.build`. Cells that are masked, NaN or `nodata` are left out."""

    nodata: float | None = None

    def graph(self, directed: bool) -> _native.Graph:
        heights = self._values()
        if self.nodata is not None:
            heights[np.asarray(self.cells) == self.nodata] = np.nan
        return _native.terrain_graph(heights, self._frame(), directed)


@dataclass(frozen=True, eq=False, kw_only=True)
class OccupancyMap(Raster):
    """A map for `keyportal.build`, on which the cells that are 0 or False are free."""

    four_connected: bool = False

    def graph(self, directed: bool) -> _native.Graph:
        cells = np.where(self._values() == 0, 0, np.nan)
        return _native.map_graph(cells, self._frame(), self.four_connected, directed)

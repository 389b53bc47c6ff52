"""Anything with `__geo_interface__`, through the reader of GeoJSON. No GIS library is imported."""

import json
import math
import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from keyportal import _native


def is_geo(graph: Any) -> bool:
    """Asks the type first, since a data frame's property does all its work when it is asked for."""
    if any(hasattr(owner, "__geo_interface__") for owner in (type(graph), graph)):
        return True
    return isinstance(graph, Mapping) and "type" in graph


def system_name(crs: Any) -> str | None:
    """A CRS of pyproj or rasterio as "OGC:CRS84", "EPSG:3857" or "plane". Most texts stay."""
    if crs is None:
        return None
    geographic = getattr(crs, "is_geographic", None)
    if geographic:
        return "OGC:CRS84"
    if re.search(r"\b(3857|3785|900913|102100|102113)$|(pseudo|web).mercator", str(crs).lower()):
        return "EPSG:3857"
    return str(crs) if geographic is None else "plane"


def column_names(columns: Sequence[str | int], weight: str | None) -> list[str]:
    """As the readers take them: any two ends, and then any length."""
    names = [str(name) for name in ([columns] if isinstance(columns, str) else columns)]
    if weight and len(names) % 2 == 1:
        raise TypeError("weight and columns both name the length")
    return [*names, weight] if weight else names


def read_geo(graph: Any, options: _native.ReadOptions) -> _native.Graph:
    document = dict(getattr(graph, "__geo_interface__", graph))
    if system := system_name(getattr(graph, "crs", None)):
        document["crs"] = {"type": "name", "properties": {"name": system}}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lines.geojson")
        path.write_text(json.dumps(_plain(document)), encoding="utf-8")
        try:
            return _native.Graph.read(path, options, None)
        except ValueError as error:
            raise ValueError(re.sub(rf"{re.escape(str(path))}(:\d+)?: ", "", str(error))) from None


def _plain(value: Any) -> Any:
    """What JSON can hold. A missing number becomes null, and an infinite one a text."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None if math.isnan(value) else str(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return value if isinstance(value, str | int | None) else str(value)

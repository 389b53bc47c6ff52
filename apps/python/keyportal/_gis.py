"""Anything with `__geo_interface__`, through the reader of GeoJSON. No GIS library is imported."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from keyportal import _native
from keyportal._arguments import Ids
from keyportal._tables import scratch_file, with_ends_as_columns


def is_geo(graph: Any) -> bool:
    """Asks the type first, since a data frame's property does all its work when it is asked for."""
    if any(hasattr(owner, "__geo_interface__") for owner in (type(graph), graph)):
        return True
    return isinstance(graph, Mapping) and "type" in graph


def system_name(crs: Any) -> str:
    """A text for the readers, also of a CRS of pyproj or rasterio. Empty for None."""
    geographic = getattr(crs, "is_geographic", None)
    if geographic is None:
        return "" if crs is None else str(crs)
    if geographic:
        return "OGC:CRS84"
    return "EPSG:3857" if _native.is_web_mercator(str(crs)) else "plane"


def column_names(columns: Sequence[str | int], weight: str | None) -> list[str]:
    """As the readers take them: any two ends, and then any length."""
    names = [str(name) for name in ([columns] if isinstance(columns, str) else columns)]
    if weight and len(names) % 2 == 1:
        raise TypeError("weight and columns both name the length")
    return [*names, weight] if weight else names


def read_geo(graph: Any, options: _native.ReadOptions) -> _native.Graph:
    document = dict(getattr(with_ends_as_columns(graph), "__geo_interface__", graph))
    if system := system_name(getattr(graph, "crs", None)):
        document["crs"] = {"type": "name", "properties": {"name": system}}
    with scratch_file("lines.geojson") as path:
        # Feature by feature, since the encoder keeps the GIL until it is done.
        features = document.pop("features", None)
        with path.open("w", encoding="utf-8") as file:
            if features is None:
                file.write(json.dumps(_plain(document)))
            else:
                file.write(f'{{"crs": {json.dumps(_plain(document.get("crs")))}, "features": [')
                file.writelines(
                    ("" if number == 0 else ",\n") + json.dumps(_plain(feature))
                    for number, feature in enumerate(features)
                )
                file.write("]}")
        return _native.Graph.read(path, options, None)


def positions_of(points: Any) -> tuple[ArrayLike, Ids | None]:
    """Rows of x, y and perhaps z, and any ids of their own. A missing point is a row of NaN."""
    if hasattr(points, "geometry") and hasattr(points, "index"):
        shapes = points.geometry
        if not shapes.geom_type.dropna().eq("Point").all():
            raise ValueError("each geometry must be one point, such as its representative_point()")
        return np.column_stack([shapes.x, shapes.y, shapes.z]), points.index.tolist()
    if isinstance(points, list | tuple) and any(map(is_geo, points[:1])):
        return [_position(shape) for shape in points], None
    if not is_geo(points):
        return points, None
    document = getattr(points, "__geo_interface__", points)
    features = document.get("features", [document])
    ids = [(one.get("properties") or {}).get("id", one.get("id")) for one in features]
    return [_position(feature) for feature in features], None if None in ids else ids


def _position(shape: Any) -> list[float]:
    shape = getattr(shape, "__geo_interface__", shape) or {}
    if "geometry" in shape:
        return _position(shape["geometry"])
    if shape.get("type", "Point") != "Point":
        raise ValueError(f"each geometry must be one point, not a {shape['type']}")
    return [*shape.get("coordinates", ()), math.nan, math.nan, math.nan][:3]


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

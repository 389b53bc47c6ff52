"""Lines with `__geo_interface__`, and arrays as terrains and maps."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from harness import CASES

DEGREE = 111_195.08


def frame(crs, *lines):
    features = [
        {"properties": properties, "geometry": {"type": "LineString", "coordinates": points}}
        for points, properties in lines
    ]
    shape = {"type": "FeatureCollection", "features": features}
    return SimpleNamespace(__geo_interface__=shape, crs=crs)


def test_lines_are_joined_and_measured_in_their_system(keyportal):
    lines = [
        (((0, 0), (1, 0), (2, 0)), {"minutes": np.int64(10), "oneway": True, "note": math.nan}),
        (((1, 0), (1, 1)), {"minutes": 3.0, "oneway": None}),
    ]

    def across(crs, **options):
        return keyportal.build(frame(crs, *lines), epsilon=0, directed=True, **options).distance(
            0, 3
        )

    assert across("EPSG:7844") == pytest.approx(2 * DEGREE)
    assert across(SimpleNamespace(is_geographic=False)) == 2
    assert across("EPSG:3857") == pytest.approx(1.9933, rel=1e-4)
    assert across(None, weight="minutes") == 8
    assert keyportal.build(frame(None, *lines), directed=True).distance(3, 0) == math.inf
    with pytest.raises(ValueError, match=r'^feature 1: its property "note" is empty'):
        across(None, weight="note")


def test_a_terrain_equals_its_esri_file(keyportal, tmp_path):
    heights = np.random.default_rng(1).integers(0, 40, (9, 7))
    heights[4, 1:5] = -1
    header = "ncols 7\nnrows 9\nxllcorner 10\nyllcorner 50\ncellsize 0.001\nnodata_value -1"
    np.savetxt(tmp_path / "a.asc", heights, header=header, comments="")
    from_file = keyportal.build(tmp_path / "a.asc", epsilon=0)
    place = {"transform": (0.001, 0, 10, 0, -0.001, 50.009), "crs": "EPSG:4326"}
    for terrain in (
        keyportal.Terrain(heights, nodata=-1, **place),
        keyportal.Terrain(np.ma.masked_less(heights, 0), **place),
    ):
        oracle = keyportal.build(terrain, epsilon=0)
        assert oracle.ids.tolist() == from_file.ids.tolist()
        assert oracle.matrix(oracle.ids) == pytest.approx(from_file.matrix(oracle.ids))
    assert keyportal.build(keyportal.Terrain([[0, 4]], cell_size=3), epsilon=0).distance(0, 1) == 5


def test_an_occupancy_map_cuts_no_corner(keyportal):
    def across(cells, **options):
        return keyportal.build(keyportal.OccupancyMap(cells, **options), epsilon=0).distance(0, 8)

    assert across([[0, 0, 0], [0, 1, 0], [0, 0, 0]], cell_size=0.5) == 2
    assert across(np.zeros((3, 3), bool)) == pytest.approx(2 * math.sqrt(2))
    assert across(np.zeros((3, 3)), four_connected=True) == 4
    with pytest.raises(ValueError, match="rows and columns"):
        across(np.zeros((1, 3, 3)))
    with pytest.raises(ValueError, match="rotation"):
        across(np.zeros((3, 3)), transform=(1, 1, 0, 0, 1, 0))


def test_partial_input_and_lost_changes_warn(keyportal):
    with pytest.warns(UserWarning, match="download is partial"):
        keyportal.build(CASES / "osm_overpass_timed_out.osm")
    oracle = keyportal.build([(0, 1, 5.0)], epsilon=0)
    twice = [(0, 1, 6.0), (0, 1, 7.0)]
    with pytest.warns(UserWarning, match="the shorter wins"):
        assert oracle.rebuild(twice).distance(0, 1) == 6
    with pytest.raises(ValueError, match="rows 0 and 1"):
        oracle.rebuild(twice, strict=True)
    assert keyportal.build(CASES / "seam-cylinder.obj", weld=True).distance(2, 16) < 1

"""Lines with `__geo_interface__`, and arrays as terrains and maps."""

import json
import math
from types import SimpleNamespace

import geopandas
import networkx as nx
import numpy as np
import pyproj
import pytest
from harness import CASES
from shapely import LineString, Point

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


@pytest.mark.parametrize(
    "crs",
    ["EPSG:4269", "epsg:6318", 4283, pyproj.CRS(4258), pyproj.CRS(7844).to_wkt()],
    ids=lambda crs: str(crs)[:9],
)
def test_any_system_in_degrees_is_geographic(keyportal, crs):
    graph = nx.Graph(crs=crs)
    graph.add_node("east", x=-149.9985, y=60)
    graph.add_node("north", x=-150, y=60.001)
    graph.add_edge("east", "north", length=139)
    ids, moved = keyportal.build(graph).snap([(-150, 60)])
    assert (ids[0], moved[0]) == ("east", pytest.approx(83.4, abs=0.05))
    graph.graph["crs"] = "EPSG:27700"
    assert keyportal.build(graph).snap([(-150, 60)]).ids[0] == "north"


def test_graphs_and_rasters_close_at_the_antimeridian(keyportal):
    graph = nx.DiGraph([(1, 2, {"length": 5}), (3, 4, {"length": 6})], crs="epsg:4326")
    nx.set_node_attributes(graph, {1: (179, 0), 2: (180, 0), 3: (-180, 0), 4: (-179, 0)}, "pos")
    oracle = keyportal.build(graph, directed=True, epsilon=0)
    assert oracle.distance(1, 4) == oracle.rebuild(graph).distance(1, 4) == 11
    for raster in (keyportal.Terrain, keyportal.OccupancyMap):
        globe = raster(np.zeros((1, 8)), transform=(45, 0, -180, 0, -45, 22.5), crs="EPSG:4269")
        assert keyportal.build(globe, epsilon=0).distance(0, 7) == pytest.approx(45 * DEGREE)


def test_levels_and_joins_last_through_a_saved_file(keyportal, tmp_path):
    def building(minutes):
        lines = [[(0, 0, 0), (9, 0, 0)], [(9.5, 0, 0), (9, 0, 4)], [(9, 0, 4), (0, 0, 4)]]
        return geopandas.GeoDataFrame(
            {"t": minutes}, geometry=list(map(LineString, lines)), crs=27700
        )

    with pytest.warns(UserWarning, match="different heights"):
        keyportal.build(building([1, 2, 3]))
    built = keyportal.build(
        building([1, 2, 3]), weight="t", epsilon=0, keep_levels=True, join_within=1
    )
    built.save(tmp_path / "a.kpo")
    later = keyportal.open(tmp_path / "a.kpo").rebuild(building([10, 20, 30]), weight="t")
    below, above = built.snap([(0, 0, 0), (0, 0, 4)]).ids
    assert (built.distance(below, above), later.distance(below, above)) == (6, 60)


def test_points_come_from_geopandas_and_geojson(keyportal):
    oracle = keyportal.build(CASES / "tunnel.osm", directed=True, epsilon=0)
    stops = geopandas.read_file(CASES / "points.geojson").set_index("id")
    document = json.loads((CASES / "points.geojson").read_text())
    for points, ids in [
        (stops, ["a", "b"]),
        (stops.geometry, ["a", "b"]),
        (document, ["a", "b"]),
        (list(stops.geometry), [0, 1]),
        ([(10.001, 50, 12), (10.003, 50, math.nan)], [0, 1]),
    ]:
        found = oracle.locate(points, snap="street")
        assert found.ids.tolist() == ids
        assert oracle.matrix(found)[0, 1] == pytest.approx(142.9, abs=0.06)
    with pytest.warns(keyportal.SkippedWarning, match="2 bad rows"):
        found = oracle.locate(geopandas.GeoSeries([None, Point(), Point(10, 50)]), skip_bad=True)
    assert np.isnan(found.snap_distances).tolist() == [True, True, False]
    for shapes in (
        stops.geometry.set_crs(None, allow_override=True).buffer(1),
        [LineString([(0, 0), (1, 1)])],
    ):
        with pytest.raises(ValueError, match="one point"):
            oracle.locate(shapes)


def test_an_address_keeps_off_the_motorway_of_a_networkx_graph(keyportal):
    graph = nx.Graph(
        [(0, 1, {"highway": "residential"}), (2, 3, {"highway": ["motorway", "motorway_link"]})]
    )
    nx.set_node_attributes(graph, {0: (0, 0), 1: (9, 0), 2: (0, 1), 3: (9, 1)}, "pos")
    oracle = keyportal.build(graph)
    assert oracle.snap([(0, 1)]).ids[0] == 0
    assert oracle.snap([(0, 1)], snap_anywhere=True).ids[0] == 2

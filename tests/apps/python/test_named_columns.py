"""Lengths and directions by their names, in NetworkX graphs and data frames."""

import math

import geopandas
import networkx as nx
import pandas as pd
import pytest
from harness import CASES
from shapely import LineString


def corner(**lengths):
    """Two edges, with these attributes on the second and 3/4 of them on the first."""
    graph = nx.MultiGraph(crs="EPSG:32633")
    graph.add_edge(
        (0.0, 0.0), (300.0, 0.0), **{name: 0.75 * value for name, value in lengths.items()}
    )
    graph.add_edge((300.0, 0.0), (300.0, 400.0), **lengths)
    return graph


def across(oracle):
    return oracle.distance((0.0, 0.0), (300.0, 400.0))


@pytest.mark.parametrize("name", ["mm_len", "Shape_Leng", "dist_km", "cost"])
def test_an_attribute_is_found_as_a_column_is(keyportal, name):
    oracle = keyportal.build(corner(**{name: 400, "lanes": 4}), epsilon=0)
    assert across(oracle) == 700
    assert across(oracle.rebuild(corner(**{name: 40}))) == 70
    assert across(keyportal.build(corner(**{name: 400, "length": 4}), epsilon=0)) == 7


@pytest.mark.filterwarnings("error")
def test_edges_count_as_one_in_silence_only_if_they_have_no_numbers(keyportal):
    with pytest.warns(UserWarning, match=r"counts as 1.*'minutes'.*weight="):
        assert across(keyportal.build(corner(minutes=4), epsilon=0)) == 2
    assert across(keyportal.build(corner(length=4), weight=False, epsilon=0)) == 2
    assert across(keyportal.build(corner(edge_id=4), epsilon=0)) == 2
    with pytest.raises(ValueError, match="weight="):
        keyportal.build(corner(cost=4, distance=5))
    with pytest.warns(UserWarning, match="give a DiGraph"):
        keyportal.build(corner(length=4, oneway=1), directed=True)


def test_a_data_frame_is_read_as_its_file_is(keyportal):
    edges = pd.read_csv(CASES / "uphill.csv")
    for table in (edges, edges.set_index(["u", "v", "key"])):
        oracle = keyportal.build(table, weight="travel_time", directed=True, epsilon=0)
        assert oracle.distances([1, 2], [2, 1]).tolist() == [300, 60]
        assert oracle.rebuild(table.assign(travel_time=[9, 8])).distance(1, 2) == 9
    flags = keyportal.build(
        edges, weight="travel_time", directed=True, epsilon=0, directions="flags"
    )
    assert flags.distance(1, 2) == 60
    assert (
        keyportal.build(pd.read_csv(CASES / "links.csv"), directed=True, epsilon=0).distance(2, 1)
        == 100
    )
    with pytest.raises(ValueError, match=r"^line 3 of the table: the length .* is negative"):
        keyportal.build(edges.assign(travel_time=[1, -1]), weight="travel_time")


def test_three_columns_go_by_their_names(keyportal):
    turned = pd.DataFrame({"minutes": [7], "target": [1], "source": [2]})
    assert keyportal.build(turned, directed=True, epsilon=0).distances([1, 2], [2, 1]).tolist() == [
        math.inf,
        7,
    ]
    flagged = pd.DataFrame({"u": [1], "v": [2], "oneway": [False]})
    assert keyportal.build(flagged, directed=True, epsilon=0).distance(2, 1) == 1


def test_the_edges_of_osmnx_keep_their_directions(keyportal):
    line = LineString([(10, 50), (10.001, 50), (10.001, 50.001)])
    edges = geopandas.GeoDataFrame(
        pd.read_csv(CASES / "uphill.csv"), geometry=[line, line.reverse()], crs=4326
    ).set_index(["u", "v", "key"])
    by_points = keyportal.build(edges, weight="travel_time", directed=True, epsilon=0)
    assert by_points.distances([0, 2], [2, 0]) == pytest.approx([300, 60])
    by_ids = keyportal.build(edges, columns=["u", "v", "travel_time"], directed=True, epsilon=0)
    assert by_ids.distances([1, 2], [2, 1]).tolist() == [300, 60]

"""Directions, locations, prepared targets, and oracles in other processes."""

import json
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from harness import CASES, assert_within, town
from scipy.sparse import csgraph, triu


@pytest.fixture
def crescent(keyportal):
    """A one-way crescent from b to a, beside a straight two-way street, as OSMnx gives them."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([("a", {"x": 0, "y": 0}), ("b", {"x": 10, "y": 0})])
    line = {"type": "LineString", "coordinates": [(10, 0), (10, 10), (0, 10), (0, 0)]}
    graph.add_edges_from([("a", "b"), ("b", "a")], length=10)
    graph.add_edge("b", "a", length=30, geometry=SimpleNamespace(__geo_interface__=line))
    return keyportal.build(graph, directed=True, epsilon=0)


def test_every_kind_of_graph_keeps_its_directions(keyportal):
    arcs = (town().matrix + 2 * triu(town().matrix)).tocoo()
    exact = csgraph.dijkstra(arcs)
    for graph in (arcs, nx.from_scipy_sparse_array(arcs, create_using=nx.DiGraph)):
        with pytest.warns(keyportal.AsymmetryWarning, match="directed=True"):
            assert not keyportal.build(graph).info.directed
        oracle = keyportal.build(graph, directed=True)
        assert oracle.info.directed
        assert_within(oracle.matrix(oracle.ids), exact, 0.1)
    rows = keyportal.build([(1, 2, 5.0)], directed=True, epsilon=0)
    assert rows.matrix([1, 2]).tolist() == [[0, 5], [np.inf, 0]]
    assert keyportal.build(nx.path_graph(3), directed=True, epsilon=0).distance(2, 0) == 2
    cars = keyportal.build(CASES / "oneway.osm", directed=True, highways="drive", cost="time")
    assert_within(cars.distance(2, 1), 118.9, 0.1)
    assert cars.route(2, 1).metres == pytest.approx(826, abs=1)
    with pytest.raises(ValueError, match="default method"):
        keyportal.build(arcs, directed=True, method="thorup")


def test_a_rebuild_changes_one_arc_or_warns_that_it_cannot(keyportal):
    changes = [(1, 2, np.inf), (2, 1, 60)]
    directed = keyportal.build(CASES / "traffic.csv", directed=True, epsilon=0)
    undirected = keyportal.build(CASES / "traffic.csv", epsilon=0)
    for closure in (changes, CASES / "close-one-direction.csv"):
        assert directed.rebuild(closure).distances([1, 2], [2, 1]).tolist() == [260, 60]
        with pytest.warns(keyportal.AsymmetryWarning, match="directed=True") as caught:
            undirected.rebuild(closure)
        assert caught[0].filename == __file__
    with pytest.warns(keyportal.SkippedWarning, match="2 bad rows; the first is row 0"):
        changed = directed.rebuild([(1, 9, 1), (1, 2, 7), (1, 1, 3)], skip_bad=True)
    assert changed.distance(1, 2) == 7


def test_locations_stand_wherever_ids_do(crescent, tmp_path):
    stops = crescent.locate([[11, 4], [2, 11]], ["early", "late"], snap="street")
    np.testing.assert_allclose(stops.points, [[10, 4], [2, 10]])
    np.testing.assert_allclose(crescent.matrix(stops), [[0, 14], [26, 0]])
    np.testing.assert_allclose(crescent.distances(stops, ["a"]), [26, 12])
    assert crescent.distance(stops[1], "b") == pytest.approx(22)
    assert crescent.nearest("b", stops, k=2).ids.tolist() == ["early", "late"]
    assert crescent.within(stops[1], radius=15).ids.tolist() == ["a"]
    assert crescent.nearest(stops[1], ["b", "b"], k=2).ids.tolist() == ["b"]
    assert crescent.snap([[2, 11]], snap="street").ids.tolist() == ["a"]
    ids, length = route = crescent.route(stops[1], stops[0])
    assert (ids.tolist(), length, route.metres) == (
        ["a", "b"],
        pytest.approx(26),
        pytest.approx(26),
    )
    assert len(crescent.route_geojson(stops[0], stops[1])["geometry"]["coordinates"]) == 3

    walked = crescent.locate(
        [[11, 4.5], [2, 11]], ["early", "late"], snap="street", add_snap_distance=True
    )
    crescent.save_matrix(tmp_path / "m.json", walked, integers=True)
    names = ["early", "late"]
    assert json.loads((tmp_path / "m.json").read_text()) == {
        "sources": names,
        "targets": names,
        "distances": [[0, 16], [29, 0]],
    }
    crescent.save_matrix(tmp_path / "m.npy", walked, float32=True)
    assert np.load(tmp_path / "m.npy").dtype == np.float32
    with pytest.raises(ValueError, match="one location"):
        crescent.distance(stops, "a")


def test_bad_rows_are_skipped_with_a_warning(keyportal, crescent):
    with pytest.warns(keyportal.SkippedWarning, match="1 bad row; the first is row 1"):
        stops = crescent.locate([[0, 0], [900, 900]], skip_bad=True)
    np.testing.assert_equal(crescent.matrix(stops), [[0, np.nan], [np.nan, np.nan]])
    with pytest.warns(keyportal.SkippedWarning, match="unknown vertex 'z'") as caught:
        np.testing.assert_equal(crescent.distances(["a", "z"], ["b"], skip_bad=True), [10, np.nan])
    assert caught[0].filename == __file__


def test_prepared_targets_serve_many_sources(keyportal):
    oracle = keyportal.build(town().matrix)
    sources, shops = np.arange(0, 399, 3), np.array([5, 17, 17, 300, 399])
    answers = oracle.matrix(sources, shops)
    found = oracle.targets(shops).nearest(sources, 3, threads=2)
    assert found.sources.tolist() == np.repeat(np.arange(len(sources)), 3).tolist()
    assert found.distances.tolist() == np.sort(answers)[:, :3].ravel().tolist()
    assert found.distances.tolist() == answers[found.sources, found.targets].tolist()
    assert found.ids.tolist() == shops[found.targets].tolist()
    around = oracle.targets().within(sources, 90)
    assert len(around.ids) == np.count_nonzero(oracle.matrix(sources, oracle.ids) <= 90)


def test_single_distances_take_every_kind_of_id(keyportal):
    oracle = keyportal.build([(1, 2, 5.0), (2, 2**40, 1.0)], epsilon=0)
    for u, v in [(1, 2), (np.int32(1), np.uint64(2)), ("1", 2.0), (True, np.str_("2"))]:
        assert oracle.distance(u, v) == 5
    for unknown in (3, 2**70, "x", 1.5, None, (1, 2)):
        with pytest.raises(KeyError):
            oracle.distance(1, unknown)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_an_oracle_can_be_handed_to_worker_processes(
    keyportal, start, tmp_path, module_folder, monkeypatch
):
    monkeypatch.setenv("PYTHONPATH", str(module_folder))
    built = keyportal.build(town().matrix, threads=2)
    built.save(tmp_path / "town.kpo")
    mapped = keyportal.open(tmp_path / "town.kpo", shared_mapping=True)
    assert len(pickle.dumps(mapped)) < 1000 < len(pickle.dumps(built))
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context(start)) as workers:
        for oracle in (built, mapped):
            cells = workers.submit(oracle.matrix, built.ids, threads=2).result(timeout=60)
            assert np.array_equal(cells, built.matrix(built.ids))


def test_a_mapped_oracle_never_comes_back_as_the_file_that_replaced_it(keyportal, tmp_path):
    path = tmp_path / "x.kpo"
    keyportal.build([(1, 2, 5.0)], epsilon=0).save(path)
    mapped = keyportal.open(path, shared_mapping=True)
    early = pickle.dumps(mapped)
    mapped.rebuild([(1, 2, 9.0)]).save(path)
    assert pickle.loads(pickle.dumps(mapped)).distance(1, 2) == 5
    with pytest.raises(ValueError, match="replaced"):
        pickle.loads(early)


def test_the_nearest_towards_a_source_is_measured_from_the_targets(keyportal):
    oracle = keyportal.build([(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0)], directed=True, epsilon=0)
    assert oracle.nearest(0, [1, 2]).ids.tolist() == [1]
    assert oracle.nearest(0, [1, 2], towards=True).ids.tolist() == [2]
    assert oracle.within(0, radius=1, towards=True).ids.tolist() == [0, 2]
    assert oracle.targets([0]).within([1, 2], 5, towards=True).distances.tolist() == [1, 2]

"""Turns, metres beside the seconds, and segment speeds."""

import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from harness import CASES

CAR = {"highways": "drive", "directed": True, "cost": "time", "epsilon": 0}


@pytest.mark.parametrize("seed", range(10))
def test_own_turns_equal_a_search_of_the_line_graph(keyportal, seed):
    random = np.random.default_rng(seed)
    streets = nx.grid_2d_graph(5, 5, periodic=True).to_directed()
    nx.set_edge_attributes(streets, {arc: random.uniform(1, 9) for arc in streets.edges}, "length")
    costs = {
        (u, v, w): random.choice([0, 2, 7, math.inf])
        for u, v in streets.edges
        for w in streets.successors(v)
    }
    arcs = nx.DiGraph()
    for (u, v, w), cost in costs.items():
        arcs.add_edge((u, v), (v, w), weight=cost + streets[v][w]["length"])
    arcs.add_weighted_edges_from(
        ("start", ((0, 0), w), at["length"]) for w, at in streets[0, 0].items()
    )
    reached = nx.single_source_dijkstra_path_length(arcs, "start")
    oracle = keyportal.build(streets, directed=True, epsilon=0, turns=keyportal.Turns(costs))
    assert oracle.info.turns
    assert len(oracle.ids) == len(streets)
    for v in set(streets) - {(0, 0)}:
        exact = min(reached.get((u, v), math.inf) for u in streets.predecessors(v))
        assert oracle.distance((0, 0), v) == pytest.approx(exact)


def test_turns_come_as_rows_frames_and_paths(keyportal):
    arcs = [(1, 2, 1), (2, 3, 1), (3, 4, 1), (1, 4, 9)]

    def distance(*turns):
        oracle = keyportal.build(arcs, directed=True, epsilon=0, turns=keyportal.Turns(*turns))
        return pickle.loads(pickle.dumps(oracle)).distance(1, 4)

    assert distance() == 3
    assert distance([(1, 2, 3, 0.5), (1, 2, 3, 1)]) == 4.5
    assert distance(np.array([[2, 3, 4, 2.5]])) == 5.5
    assert distance(pd.DataFrame({"u": [1], "v": [2], "w": [3], "cost": [math.inf]})) == 9
    assert distance((), [(1, 2, 3, 4)]) == 9
    with pytest.raises(KeyError, match='unknown vertex "7"'):
        distance({(1, 2, 7): 1})
    with pytest.raises(ValueError, match="no arc from 2 to 4"):
        distance((), [(1, 2, 4)])
    with pytest.raises(ValueError, match="three vertices and a number"):
        distance([(1, 2, 3)])
    with pytest.raises(ValueError, match="directed=True"):
        keyportal.build(arcs, turns=True)


def test_own_turns_add_to_those_of_a_map(keyportal):
    path, legal = CASES / "no-left-turn.osm", {"directed": True, "epsilon": 0}
    assert keyportal.build(path, turns=True, **legal).route(1, 3).ids.tolist() == [1, 2, 4, 5, 6, 3]
    oracle = keyportal.build(path, turns=keyportal.Turns({(4, 5, 6): 100}), **legal)
    assert oracle.distance(1, 3) == pytest.approx(727.4, abs=0.1)


def test_metres_come_from_every_kind_of_question(keyportal, tmp_path):
    oracle = keyportal.build(CASES / "bypass.osm", keep_metres=True, maxspeed_factor=0.5, **CAR)
    assert oracle.info.keeps_metres
    seconds, metres = oracle.travel_matrix([1, 3], [2])
    assert seconds.ravel() == pytest.approx([127.6, 63.8], abs=0.1)
    assert metres.ravel() == pytest.approx([1595.0, 797.5], abs=0.1)
    assert np.array_equal(oracle.matrix([1, 3], [2]), seconds)
    assert np.array_equal(oracle.matrix([1, 3], [2], metres=True), metres)
    assert np.array_equal(oracle.distances([1, 3], [2], metres=True), metres.ravel())
    assert oracle.distance(1, 2, metres=True) == metres[0, 0]
    oracle.save_matrix(tmp_path / "metres.npy", [1, 3], [2], metres=True)
    assert np.array_equal(np.load(tmp_path / "metres.npy"), metres)
    with pytest.raises(ValueError, match="keeps no metres"):
        keyportal.build(CASES / "bypass.osm", **CAR).distance(1, 2, metres=True)


@pytest.mark.parametrize(
    "speeds",
    [
        CASES / "bypass-speeds.csv",
        [(1, 3, 0), (3, 2, 45)],
        pd.DataFrame({"name": ["a", "b"], "kmh": [0, 45], "from": [1, 3], "to": [3, 2]}),
    ],
    ids=["file", "rows", "table"],
)
def test_rebuilds_and_updaters_take_speeds(keyportal, speeds):
    oracle = keyportal.build(CASES / "bypass.osm", turns=True, keep_metres=True, **CAR)
    for changed in oracle.rebuild(speeds, speeds=True), oracle.updater().apply(speeds, speeds=True):
        assert changed.distances([1, 3], [2]) == pytest.approx([200.2, 63.8], abs=0.1)
        assert changed.distance(1, 2, metres=True) == pytest.approx(1112, abs=0.1)


def test_bad_speeds_are_refused(keyportal):
    oracle = keyportal.build(CASES / "bypass.osm", **CAR)
    with pytest.raises(ValueError, match="the speed -1 from 1 to 3 is negative"):
        oracle.rebuild([(1, 3, -1)], speeds=True)
    with pytest.raises(TypeError, match="not from a graph"):
        oracle.rebuild(nx.DiGraph([(1, 3)]), speeds=True)
    with pytest.raises(ValueError, match="--cost time"):
        keyportal.build(CASES / "bypass.osm").rebuild([(1, 3, 30)], speeds=True)

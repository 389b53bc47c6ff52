"""Updaters, and whole graphs as changes."""

import gc
import math
import pickle
import signal
import threading
import weakref
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

PATH = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0)]


@pytest.fixture(params=["rebuild", "updater"])
def chain(request):
    """Gives a function that applies changes to an oracle, each on top of those before."""

    def start(oracle, **options):
        if request.param == "updater":
            return oracle.updater(**options).apply

        def apply(changes, **reading):
            nonlocal oracle
            oracle = oracle.rebuild(changes, **options, **reading)
            return oracle

        return apply

    return start


def assert_same_answers(oracle, fresh):
    """The vertices that `fresh` lacks are cut off."""
    np.testing.assert_allclose(oracle.matrix(fresh.ids), fresh.matrix(fresh.ids), rtol=1e-6)
    gone = np.setdiff1d(oracle.ids, fresh.ids)
    assert np.isinf(oracle.matrix(gone, fresh.ids)).all()


@pytest.mark.parametrize("method", ["gu-xu", "thorup"])
def test_changes_of_every_form_pile_up(keyportal, method, tmp_path):
    first = keyportal.build([("a", "b", 1), ("b", "c", 1)], method=method)
    updater = first.updater(threads=1)
    (tmp_path / "changes.txt").write_text("a b 100\n")
    batches = [[("b", "c", 10)], tmp_path / "changes.txt", [], (["c"], ["b"], [math.inf])]
    oracles = [first, *map(updater.apply, batches)]
    answers = [oracle.distance("a", "c") for oracle in oracles]
    assert answers == pytest.approx([2, 11, 110, 110, math.inf], rel=0.1)
    assert oracles[-1].ids is first.ids
    assert pickle.loads(pickle.dumps(oracles[2])).distance("a", "c") == answers[2]


@pytest.mark.parametrize("method", ["gu-xu", "thorup"])
@pytest.mark.parametrize(
    ("fault", "error"),
    [
        (lambda: 1 / 0, ZeroDivisionError),
        (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt),
    ],
)
def test_a_batch_that_raises_does_not_count(keyportal, method, fault, error):
    faults = []
    oracle = keyportal.build(PATH, epsilon=0.001, method=method)
    updater = oracle.updater(progress=lambda *_: faults and faults.pop()())
    updater.apply([(0, 1, 2)])
    faults.append(fault)
    with pytest.raises(error):
        updater.apply([(0, 1, 50), (1, 2, 50)])
    with pytest.raises(ValueError, match="no edge between 0 and 3"):
        updater.apply([(2, 3, 50), (0, 3, 1)])
    with pytest.raises(ValueError, match="negative"):
        updater.apply([(2, 3, -1)])
    assert updater.apply([(1, 2, 4)]).route(0, 3).length == 7
    assert updater.apply([]).distance(0, 3) == pytest.approx(7, rel=0.001)


def test_threads_take_turns(keyportal):
    updater = keyportal.build(nx.path_graph(9), epsilon=0).updater()
    threads = [threading.Thread(target=updater.apply, args=([(v, v + 1, 2)],)) for v in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert updater.apply([]).distance(0, 8) == 16


def test_questions_follow_and_keep_no_old_oracle(keyportal, chain):
    oracle = keyportal.build(PATH, coordinates=[[x, 0] for x in range(4)], epsilon=0)
    apply = chain(oracle)
    for length, landing, nearest in [(1, 0.25, [1, 0]), (math.inf, 1, [1, 2]), (5, 0.25, [1, 2])]:
        old = weakref.ref(oracle)
        gc.disable()
        oracle = apply([(0, 1, length)])
        gc.enable()
        assert old() is None
        for largest in False, True:
            home = oracle.locate([[0.25, 0]], snap="street", largest_component=largest)
            assert home.points[0, 0] == landing
        assert oracle.route(0, 3).length == length + 2
        assert oracle.nearest(1, k=2).ids.tolist() == nearest
        assert oracle.targets([0, 3]).nearest([1]).distances.tolist() == [min(length, 2)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_networkx_again_closes_what_it_lacks(keyportal, chain, kind):
    random = np.random.default_rng(1)
    grid = kind(nx.grid_2d_graph(5, 5))
    nx.set_edge_attributes(grid, 1, "length")
    nx.set_edge_attributes(grid, 2, "minutes")
    options = {"weight": "minutes", "epsilon": 0, "directed": grid.is_directed()}
    apply = chain(pickle.loads(pickle.dumps(keyportal.build(grid, **options))))
    for _ in range(4):
        graph = grid.copy()
        graph.remove_edges_from([edge for edge in grid.edges if random.random() < 0.2])
        graph.remove_node((int(random.integers(5)), 2))
        for *_, attributes in graph.edges(data=True):
            attributes["minutes"] = random.integers(1, 9)
        assert_same_answers(apply(graph), keyportal.build(graph, **options))
    assert apply(grid, weight="length").distance((0, 0), (4, 4)) == 8


def test_a_sparse_matrix_again(keyportal, chain):
    apply = chain(keyportal.build(sparse.csr_array([[0, 2], [3, 0]]), epsilon=0, directed=True))
    assert apply(sparse.csr_array([[0, 5], [0, 0]])).matrix([0, 1]).tolist() == [
        [0, 5],
        [math.inf, 0],
    ]


@pytest.mark.parametrize("columns", [(), ("from", "to")])
def test_lines_again_in_another_order(keyportal, chain, columns):
    def lines(*rows):
        features = [
            {
                "properties": {"from": u, "to": v, "minutes": minutes, "toll": 1},
                "geometry": {"type": "LineString", "coordinates": [(u, u * u), (v, v * v)]},
            }
            for u, v, minutes in rows
        ]
        shape = {"type": "FeatureCollection", "features": features}
        return SimpleNamespace(__geo_interface__=shape, crs=None)

    town = lines((0, 1, 1), (1, 2, 1), (0, 2, 5))
    apply = chain(keyportal.build(town, weight="minutes", columns=columns, epsilon=0))
    assert apply(lines((2, 0, 7), (2, 1, 3))).distance(0, 1) == 10
    assert apply(town).distance(0, 2) == 2
    assert apply(town, weight="toll").distance(0, 2) == 1
    with pytest.raises(KeyError, match="vertex"):
        apply(lines((0, 3, 1)))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("four_connected", [False, True])
def test_a_map_again_blocks_and_unblocks(keyportal, chain, four_connected, directed):
    random = np.random.default_rng(2)
    walls = random.random((7, 9)) < 0.1

    def built(cells):
        room = keyportal.OccupancyMap(cells, four_connected=four_connected)
        return keyportal.build(room, epsilon=0, directed=directed)

    apply = chain(built(walls))
    for share in 0.1, 0.3, 0.1, 0:
        cells = walls | (random.random(walls.shape) < share)
        assert_same_answers(apply(keyportal.OccupancyMap(cells)), built(cells))


def test_a_terrain_again_keeps_its_diagonals_but_none_through_a_wall(keyportal, chain):
    apply = chain(keyportal.build(keyportal.Terrain([[0, 0], [0, 0]]), epsilon=0))
    raised = apply(keyportal.Terrain([[0, 1], [0, 0]]))
    assert raised.distances([1, 0], [2, 3]) == pytest.approx([math.sqrt(3), 2])
    assert apply(keyportal.Terrain([[math.nan, 0], [0, math.nan]])).distance(1, 2) == math.inf
    assert apply(keyportal.Terrain([[0, 0], [0, 0]])).distance(1, 2) == pytest.approx(math.sqrt(2))


def test_what_the_build_never_had_is_refused_or_skipped(keyportal, chain):
    room = keyportal.build(keyportal.OccupancyMap([[0, 0, 1]]))
    with pytest.raises(KeyError, match="no cell 2: only those that were open at the build"):
        chain(room)(keyportal.OccupancyMap([[0, 0, 0]]))
    path = keyportal.build(nx.path_graph(3), epsilon=0)
    with pytest.raises(ValueError, match=r'^the graph has no edge between "0" and "2"'):
        chain(path)(nx.cycle_graph(3))
    with pytest.warns(keyportal.SkippedWarning) as caught:
        assert chain(path, skip_bad=True)(nx.cycle_graph(3)).distance(0, 2) == 2
    with pytest.warns(keyportal.AsymmetryWarning) as also:
        chain(path)(nx.path_graph(3, nx.DiGraph))
    assert {warning.filename for warning in [*caught, *also]} == {__file__}
    with pytest.raises(TypeError, match="weight is only for"):
        chain(path)(PATH, weight="minutes")

"""Each kind of graph that keyportal.build takes, against scipy.sparse.csgraph."""

import logging

import networkx as nx
import numpy as np
import pytest
from harness import assert_within, town
from scipy.sparse import coo_array, csgraph, csr_matrix

CONNECTED = np.arange(399)


@pytest.mark.parametrize(
    "make",
    [
        lambda t: t.matrix,
        lambda t: csr_matrix(t.matrix),
        lambda t: t.matrix.tolil(),
        lambda t: (t.us, t.vs, t.lengths),
        lambda t: np.column_stack([t.us, t.vs, t.lengths]),
        lambda t: list(zip(t.us, t.vs, t.lengths, strict=True)),
        lambda t: nx.from_scipy_sparse_array(t.matrix),
    ],
)
def test_a_graph_in_memory_keeps_the_guarantee(keyportal, make):
    oracle = keyportal.build(make(town()), epsilon=0.25)
    assert_within(oracle.matrix(CONNECTED), town().exact[:-1, :-1], 0.25)


def test_a_file_gives_the_same_oracle_as_the_command_line(keyportal, cli):
    town().build_with(cli)
    keyportal.build(cli.folder / "town.gr").save(cli.folder / "python.kpo")
    assert (cli.folder / "python.kpo").read_bytes() == (cli.folder / "town.kpo").read_bytes()
    oracle = keyportal.open(str(cli.folder / "town.kpo"))
    assert oracle.distance(1, 9) == float(cli.run("query town.kpo 1 9").stdout)
    assert oracle.info._asdict() == cli.json("info town.kpo")
    assert cli.run("--version").stdout.split()[1] == keyportal.__version__


def test_a_files_options_reach_the_reader_and_its_notes_the_log(keyportal, tmp_path, caplog):
    (tmp_path / "g.dat").write_text("a,b,km,min\nx,y,3,8\ny,y,1,1\n")
    with caplog.at_level(logging.INFO, "keyportal"):
        oracle = keyportal.build(
            tmp_path / "g.dat", epsilon=0, format="edge-list", columns=["a", "b", 4]
        )
    assert oracle.distance("x", "y") == 8
    assert "loops dropped: 1" in caplog.text


def test_a_sparse_matrix_means_what_it_does_to_scipy(keyportal):
    matrix = coo_array(([0.0, 1.0, 2.0], ([0, 1, 1], [1, 2, 2])), shape=(4, 4))
    with pytest.warns(keyportal.AsymmetryWarning, match="one-way"):
        oracle = keyportal.build(matrix, epsilon=0)
    assert np.array_equal(oracle.matrix(range(4)), csgraph.dijkstra(matrix.tocsr(), directed=False))
    with pytest.raises(ValueError, match="no opposite"):
        keyportal.build(matrix, strict=True)


def test_an_osmnx_graph_brings_its_ids_lengths_and_coordinates(keyportal):
    graph = nx.MultiDiGraph(crs="epsg:4326")
    a, b = 9007199254740993, 25345665
    graph.add_nodes_from([(a, {"x": 24.94, "y": 60.17}), (b, {"x": 24.95, "y": 60.17})])
    for u, v, length in ((a, b, 700.0), (a, b, 560.5), (b, a, "560.5")):
        graph.add_edge(u, v, length=length, travel_time=40)
    oracle = keyportal.build(graph, epsilon=0)
    assert oracle.distance(a, b) == 560.5
    assert keyportal.build(graph, epsilon=0, weight="travel_time").distance(a, b) == 40
    snapped = oracle.snap([24.94, 60.171])
    assert (snapped.ids.tolist(), snapped.distances.round().tolist()) == ([a], [111])


def test_any_networkx_node_can_be_asked_for(keyportal):
    oracle = keyportal.build(nx.grid_2d_graph(3, 4), epsilon=0)
    assert oracle.distance((0, 0), (2, 3)) == 5
    assert oracle.distances([(0, 0), (1, 1)], [(0, 1), (2, 2)]).tolist() == [1, 2]


def test_ids_come_back_as_they_went_in(keyportal):
    names = ["007", "7", "São Paulo", str(2**64)]
    oracle = keyportal.build((np.array(names[:-1]), names[1:]), epsilon=0)
    assert oracle.route("007", 2**64).ids.tolist() == names
    assert oracle.distance(7, "007") == 1
    huge = np.array([2**63 - 1, -(2**63)])
    assert sorted(keyportal.build((huge[:1], huge[1:])).ids) == sorted(huge)


@pytest.mark.parametrize(
    ("graph", "options", "error", "cause"),
    [
        ("absent.gr", {}, FileNotFoundError, "absent.gr"),
        (([0], [1], [-1.0]), {}, ValueError, "negative"),
        (([0], [1], [np.nan]), {}, ValueError, "not a number"),
        (([0, 1], [1]), {}, ValueError, "same length"),
        (([0], [1], [1, 2]), {}, ValueError, "equally many"),
        (np.array([[0.5, 1, 1]]), {}, ValueError, "whole"),
        (np.ones((4, 4)), {}, ValueError, "columns"),
        (coo_array((2, 3)), {}, ValueError, "square"),
        (42, {}, TypeError, "int"),
        (nx.Graph([(0, 1, {"weight": 1}), (1, 2)]), {}, ValueError, "no 'weight'"),
        (nx.Graph([(0, 1, {"weight": 1, "length": 2})]), {}, ValueError, "choose one"),
        ([(0, 2)], {"coordinates": np.zeros((2, 2))}, ValueError, "from 0 to 1"),
        ([(0, 1)], {"epsilon": -1}, ValueError, "epsilon"),
        ([(0, 1)], {"eta": -1}, ValueError, "eta"),
        ([(0, 1)], {"method": "fast"}, ValueError, "thorup"),
        ([(0, 1)], {"highways": "walk"}, TypeError, "file"),
        (town().matrix, {"memory_limit": 100}, MemoryError, "memory"),
    ],
)
def test_bad_input_raises_an_ordinary_exception(keyportal, graph, options, error, cause):
    with pytest.raises(error, match=cause):
        keyportal.build(graph, **options)

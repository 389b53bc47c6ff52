"""An oracle's methods, and how long work behaves."""

import os
import re
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from harness import PATIENCE, ROOT, assert_within, town
from scipy.sparse import csgraph

MANY = np.zeros(200_000, dtype=int)


@pytest.fixture(scope="module")
def oracle(keyportal):
    return keyportal.build((town().us, town().vs, town().lengths), coordinates=town().points)


def test_batches_and_matrices_hold_the_single_answers(oracle, tmp_path):
    ids = oracle.ids
    cells = oracle.matrix(ids)
    assert_within(cells, town().exact, 0.1)
    assert np.array_equal(oracle.distances(ids[:, None], ids), cells)
    assert np.array_equal(oracle.distances(np.tile(ids, 1000), [3]), np.tile(cells[:, 3], 1000))
    assert np.array_equal(oracle.matrix(ids[::-2].astype(np.uint16), [4, 5]), cells[::-2, 4:6])
    assert oracle.distance(np.int32(3), "8") == cells[3, 8]
    assert oracle.matrix([], ids).shape == (0, 400)
    oracle.save_matrix(tmp_path / "m.npy", ids)
    assert np.array_equal(np.load(tmp_path / "m.npy"), cells)


def test_the_additive_method_keeps_its_own_guarantee(keyportal):
    exact = town().exact[:-1, :-1]
    errors = keyportal.build(town().matrix, method="additive").matrix(range(399)) - exact
    assert -1e-6 <= errors.min() <= errors.max() <= 0.1 * exact.max()


def test_neighbours_are_the_smallest_answers(oracle):
    row = oracle.matrix([5], oracle.ids)[0]
    assert oracle.nearest(5, k=10).ids.tolist() == np.argsort(row)[:10].tolist()
    assert oracle.nearest(5, [399, 7, 7], k=3).distances.tolist() == [row[7]]
    assert oracle.within(5, radius=200).distances.tolist() == sorted(row[row <= 200])
    with pytest.raises(ValueError, match="radius"):
        oracle.within(5, radius=-1)


def test_snapping_routes_and_pictures(oracle, tmp_path):
    assert oracle.snap(town().points + 0.01).ids.tolist() == list(range(400))
    with pytest.raises(ValueError, match="snap radius"):
        oracle.snap(town().points + 0.01, radius=0.001)
    assert 399 not in oracle.snap(town().points, largest_component=True).ids
    route = oracle.route(0, 1)
    assert_within(route.length, town().exact[0, 1], 0.1)
    assert (
        oracle.route_geojson(0, 1)["geometry"]["coordinates"] == town().points[route.ids].tolist()
    )
    assert oracle.route(0, 399).length == np.inf
    oracle.draw_distances(tmp_path / "d.svg", 0, width=640)
    oracle.draw_scale(tmp_path / "s.png", 0)
    assert 'width="640"' in (tmp_path / "d.svg").read_text()
    assert (tmp_path / "s.png").read_bytes().startswith(b"\x89PNG")


def test_sweeps_are_chosen_in_builds_and_rebuilds(keyportal, tmp_path):
    def saved(oracle):
        oracle.save(tmp_path / "saved.kpo")
        return (tmp_path / "saved.kpo").read_bytes()

    edges = town().us, town().vs, town().lengths
    searched = keyportal.build(edges, epsilon=2, eta=1, sweeps="dijkstra")
    multiplied = keyportal.build(edges, epsilon=2, eta=1, sweeps="products")
    assert searched.verify().violations == 0
    assert saved(searched) != saved(multiplied)
    assert saved(multiplied.rebuild(edges, sweeps="dijkstra")) == saved(searched)
    with pytest.raises(ValueError, match="eta"):
        keyportal.build(edges, sweeps="dijkstra")


def test_a_rebuild_has_the_new_lengths_and_leaves_the_old_oracle(oracle, tmp_path):
    rebuilt = oracle.rebuild((town().us, town().vs, town().lengths ** 2))
    assert_within(rebuilt.matrix(oracle.ids), csgraph.dijkstra(town().matrix.power(2)), 0.1)
    assert oracle.verify()[:2] == (400 * 400, 0)
    u, v = town().us[0], town().vs[0]
    (tmp_path / "changes.txt").write_text(f"{u} {v} 0\n")
    assert oracle.rebuild(tmp_path / "changes.txt").distance(u, v) == 0
    with pytest.raises(ValueError, match="edge"):
        oracle.rebuild([(0, 399, 1.0)])


def test_errors_are_ordinary_exceptions(keyportal, oracle, tmp_path):
    with pytest.raises(KeyError, match="400"):
        oracle.distances([0, 1], [2, 400])
    with pytest.raises(KeyError, match="007"):
        oracle.distance("007", 1)
    with pytest.raises(OSError, match="/dev/full"):
        oracle.save("/dev/full")
    (tmp_path / "foreign.kpo").write_text("not an oracle" * 100)
    with pytest.raises(ValueError, match=r"foreign\.kpo"):
        keyportal.open(tmp_path / "foreign.kpo")


def test_progress_reaches_one_on_the_callers_thread(keyportal, capsys):
    calls = []
    keyportal.build(town().matrix, progress=lambda _, at: calls.append((at, threading.get_ident())))
    assert calls == sorted(calls)
    assert calls[-1] == (1, threading.get_ident())
    keyportal.build(town().matrix)
    assert not capsys.readouterr().err
    keyportal.build(town().matrix, progress=True)
    assert "100%" in capsys.readouterr().err


def test_another_thread_runs_during_long_work_and_ctrl_c_ends_it(oracle):
    working = threading.Event()

    def interrupt():
        working.wait(PATIENCE)
        os.kill(os.getpid(), signal.SIGINT)

    other = threading.Thread(target=interrupt)
    other.start()
    with pytest.raises(KeyboardInterrupt):
        oracle.save_matrix("/dev/null", MANY, threads=1, progress=lambda *_: working.set())
    other.join()


def test_an_exception_in_the_progress_callback_stops_the_work(oracle, tmp_path):
    with pytest.raises(ZeroDivisionError):
        oracle.save_matrix(tmp_path / "m.csv", MANY, progress=lambda *_: 1 / 0)
    assert not os.listdir(tmp_path)


def test_ctrl_c_ends_a_read_from_a_silent_pipe(module_folder, tmp_path):
    os.mkfifo(tmp_path / "g.gr")
    program = f"import keyportal; keyportal.build({str(tmp_path / 'g.gr')!r})"
    command = [sys.executable, "-c", program]
    with (
        subprocess.Popen(command, cwd=module_folder, stderr=subprocess.PIPE, text=True) as process,
        open(tmp_path / "g.gr", "w"),
    ):
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=PATIENCE)[1].endswith("KeyboardInterrupt\n")


def test_the_package_is_typed_and_has_the_projects_version(keyportal, module_folder):
    assert {"py.typed", "_native.pyi"} <= set(os.listdir(module_folder / "keyportal"))
    declared = re.search(r'^version = "(.*)"', (ROOT / "pyproject.toml").read_text(), re.MULTILINE)
    assert declared[1] == keyportal.__version__

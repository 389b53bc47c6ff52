"""The module among daemon threads, forks and worker processes."""

import multiprocessing
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from harness import PATIENCE, town

PREAMBLE = """
import os, pathlib, signal, threading, time
import numpy as np
import keyportal

land = keyportal.Terrain(np.random.default_rng(0).random((60, 60)))
oracle = keyportal.build(land)
file = pathlib.Path("a.kpo")
oracle.save(file)
updater = oracle.updater()

def keep_calling(call):
    started = threading.Event()
    def serve():
        while True:
            started.set()
            call()
    threading.Thread(target=serve, daemon=True).start()
    started.wait()
"""
CALLS = [
    "oracle.matrix([0, 1, 2])",
    "oracle.distances([0], [1])",
    "keyportal.build(land, threads=4, progress=lambda *_: time.sleep(0.001))",
    "updater.apply([(0, 1, np.random.random())])",
    "oracle.rebuild(land).route(0, 99)",
    "keyportal.open(file).save(file)",
    "keyportal.open(file).nearest(oracle.locate([(1, 1)], snap='street'), k=9)",
]


@pytest.fixture
def run(module_folder, tmp_path):
    def program(text):
        done = subprocess.run(
            [sys.executable, "-W", "ignore::DeprecationWarning", "-c", PREAMBLE + text],
            env=os.environ | {"PYTHONPATH": str(module_folder)},
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            check=False,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return program


@pytest.mark.parametrize("call", CALLS)
def test_a_daemon_thread_inside_a_call_lets_the_program_end(run, call):
    assert not run(f"for _ in range(4):\n keep_calling(lambda: {call})\ntime.sleep(0.05)")


def test_a_child_that_is_forked_amid_calls_works_or_is_told_to_spawn(run):
    calls = ", ".join(f"lambda: {call}" for call in CALLS[2:5])
    endings = run(f"""
calls = [{calls}]
for call in calls:
    keep_calling(call)
for turn in range(60):
    if not (child := os.fork()):
        signal.alarm(60)
        try:
            calls[turn % len(calls)]()
            os._exit(0)
        except ValueError as error:
            os._exit(0 if "spawn" in str(error) and turn % len(calls) else 1)
    print(os.waitpid(child, 0)[1])
""")
    assert endings.split() == ["0"] * 60


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_prepared_targets_go_to_workers(keyportal, start, module_folder, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(module_folder))
    targets = keyportal.build([(0, 1, 1.0), (1, 2, 1.0)], epsilon=0).targets([0])
    with multiprocessing.get_context(start).Pool(1) as pool:
        found = pool.map_async(targets.nearest, [[1], [2]]).get(PATIENCE)
    assert [one.distances.tolist() for one in found] == [[1.0], [2.0]]


def test_pickled_targets_keep_their_places_and_share_a_mapped_file(keyportal, tmp_path):
    keyportal.build(town().matrix, coordinates=town().points).save(tmp_path / "a.kpo")
    oracle = keyportal.open(tmp_path / "a.kpo", shared_mapping=True)
    shops = oracle.locate([(300, 300), (600, 600)], ids=["x", "y"], snap="street")
    for targets in (oracle.targets(shops), oracle.targets()):
        assert len(pickle.dumps(targets)) < 2000
        copy = pickle.loads(pickle.dumps(targets))
        assert all(map(np.array_equal, copy.nearest([5, 9], k=2), targets.nearest([5, 9], k=2)))


def test_of_two_changes_to_an_edge_the_shorter_wins(keyportal):
    oracle = keyportal.build([(0, 1, 5.0)], epsilon=0)
    for change in (oracle.rebuild, oracle.updater().apply):
        with pytest.warns(UserWarning, match="the shorter wins"):
            assert change(([0, 0], [1, 1], [2.0, 9.0])).distance(0, 1) == 2

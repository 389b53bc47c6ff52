"""What the Python tests share: the build's programs, and a graph with known distances."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph
from scipy.spatial import Delaunay

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("KEYPORTAL_BUILD", "build")
PROGRAM = BUILD / "keyportal"
CASES = ROOT / "tests/cases"
#: Only a hung process should meet it.
PATIENCE = 300


def real_data(name):
    """A file in $KEYPORTAL_DATA. Without it, the test is skipped."""
    path = Path(os.environ.get("KEYPORTAL_DATA", ROOT / "data")) / name
    if not path.exists():
        pytest.skip(f"{name} is not in $KEYPORTAL_DATA")
    return path.resolve()


class Cli:
    """Runs `keyportal`. Arguments are the words of a string, and then any that contain spaces."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def start(self, words, *more, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [PROGRAM, *words.split(), *more]
        return subprocess.Popen(command, cwd=self.folder, encoding="utf-8", **pipes | options)

    def run(self, words, *more, stdin="", code=0, **options):
        with self.start(words, *more, **options) as process:
            out, errors = process.communicate(stdin, timeout=PATIENCE)
        assert process.returncode == code, errors
        return subprocess.CompletedProcess(process.args, code, out, errors)

    def json(self, words):
        return json.loads(self.run(words, "--json").stdout)

    def refusal(self, words, *more, code=2, **options):
        """The one line of an error, after any notes."""
        result = self.run(words, *more, code=code, **options)
        assert not result.stdout
        *notes, line = result.stderr.splitlines()
        assert line.startswith("keyportal: ")
        assert all(note.startswith(("read ", "  ")) for note in notes)
        return line


class Town:
    """A Delaunay triangulation of random points, with detours; its last vertex stands alone."""

    def __init__(self, size):
        random = np.random.default_rng(size)
        self.size = size
        self.points = random.uniform(0, 1000, (size, 2))
        corners = Delaunay(self.points[:-1]).simplices
        sides = np.concatenate([corners[:, [0, 1]], corners[:, [1, 2]], corners[:, [2, 0]]])
        self.us, self.vs = np.unique(np.sort(sides), axis=0).T
        straight = np.linalg.norm(self.points[self.us] - self.points[self.vs], axis=1)
        self.lengths = straight * random.uniform(1, 1.5, len(straight))
        upper = coo_array((self.lengths, (self.us, self.vs)), shape=(size, size))
        self.matrix = (upper + upper.T).tocsr()
        self.exact = csgraph.dijkstra(self.matrix)

    def build_with(self, cli, options=""):
        """Makes town.kpo from DIMACS files, whose ids count from 1."""
        arcs = self.matrix.tocoo()
        rows = zip(arcs.row, arcs.col, arcs.data, strict=True)
        lines = "".join(f"a {u + 1} {v + 1} {length}\n" for u, v, length in rows)
        cli.write("town.gr", f"p sp {self.size} {arcs.nnz}\n{lines}")
        cli.write("town.co", "".join(f"v {i} {x} {y}\n" for i, (x, y) in enumerate(self.points, 1)))
        return cli.run(f"build town.gr -o town.kpo {options}")


@cache
def town(size=400):
    return Town(size)


def assert_within(answers, exact, epsilon):
    assert np.shape(answers) == np.shape(exact)
    assert np.all(answers >= exact * (1 - 1e-9))
    assert np.all(answers <= exact * (1 + epsilon) * (1 + 1e-9))

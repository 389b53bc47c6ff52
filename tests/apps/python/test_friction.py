"""Rasters of costs, against scikit-image's search."""

import math

import numpy as np
import pytest
from harness import CASES, assert_within
from skimage.graph import MCP_Geometric


def marsh(seed):
    """With walls, and free cells."""
    random = np.random.default_rng(seed)
    cells = random.lognormal(0, 1, random.integers(2, 30, 2))
    cells[random.random(cells.shape) < 0.05] = 0
    cells[random.random(cells.shape) < 0.1 * (seed % 5)] = math.inf
    return cells


def searched(cells, sources, sampling=None):
    rows = [
        MCP_Geometric(cells, sampling=sampling)
        .find_costs([divmod(source, cells.shape[1])])[0]
        .ravel()
        for source in sources
    ]
    return np.array(rows)[:, sources]


@pytest.mark.parametrize("seed", range(10))
def test_costs_are_those_of_scikit_image(keyportal, seed):
    cells = marsh(seed)
    sites = np.flatnonzero(np.isfinite(cells))[::5]
    exact = searched(cells, sites, sampling=(3, 2))
    for epsilon in (0, 0.1):
        friction = keyportal.Friction(
            np.where(np.isinf(cells), -1, cells), nodata=-1, transform=(2, 0, 900, 0, -3, 900)
        )
        assert_within(keyportal.build(friction, epsilon=epsilon).matrix(sites), exact, epsilon)


def test_a_changed_raster_closes_and_opens_cells(keyportal):
    dry = marsh(2)
    flooded = np.where(
        np.random.default_rng(0).random(dry.shape) < 0.2, math.inf, 2 * np.nan_to_num(dry, posinf=1)
    )
    sites = np.flatnonzero(np.isfinite(flooded))[::5]
    oracle = keyportal.build(keyportal.Friction(dry), epsilon=0)
    for change in (oracle.rebuild, oracle.updater().apply):
        later = change(keyportal.Friction(np.ma.masked_invalid(flooded)))
        assert_within(later.matrix(sites), searched(flooded, sites), 0)
    with pytest.raises(ValueError, match="each other's place"):
        oracle.rebuild(keyportal.Terrain(np.ones_like(dry)))


def test_files_and_arrays_agree_and_say_what_is_wrong(keyportal):
    assert keyportal.build(CASES / "friction.asc", friction=True, epsilon=0).distance(
        0, 8
    ) == pytest.approx(44.142, abs=1e-3)
    flat = keyportal.Terrain(np.zeros((3, 3)), cell_size=10, diagonals="both")
    for oracle in (
        keyportal.build(flat, epsilon=0),
        keyportal.build(CASES / "flat.asc", diagonals="both", epsilon=0),
    ):
        assert oracle.distances([0, 2], [8, 6]) == pytest.approx(28.284, abs=1e-3)
    with pytest.raises(ValueError, match="row 1, column 0: the friction -1 is negative"):
        keyportal.build(keyportal.Friction([[1, 1], [-1, 1]]))
    with pytest.raises(ValueError, match="neither one nor both"):
        keyportal.build(keyportal.Terrain([[0]], diagonals="two"))

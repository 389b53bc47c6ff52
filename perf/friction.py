#!/usr/bin/env python3
"""Times a matrix between sites on a raster of frictions, beside scikit-image's search.

    perf/friction.py [--side N] [--sites N] [--sample N] [--epsilon E] [--rounds N]

Keyportal's time covers the build and the whole matrix. `MCP_Geometric` searches from a sample of
the sites until it has reached all the others, and that time is scaled to all sites. Every answer
of the sample is checked against the guarantee.
"""

import argparse
import statistics
import time
from collections.abc import Callable

import keyportal
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from skimage.graph import MCP_Geometric

Cells = NDArray[np.float64]
ROUNDING = 1e-9


def hills(side: int, random: np.random.Generator) -> Cells:
    """Costs that change smoothly, over some tens of cells, by a factor of about a hundred."""
    field = ndimage.gaussian_filter(random.normal(size=(side, side)), 8)
    return np.asarray(np.exp(0.6 * field / field.std()))


def land_cover(side: int, random: np.random.Generator) -> Cells:
    """Patches of five classes, of which one is a wall, crossed by cheap roads."""
    field = hills(side, random)
    cells = np.array([2, 5, 10, 40, np.inf])[
        np.digitize(field, np.quantile(field, [0.3, 0.6, 0.8, 0.92]))
    ]
    cells[random.integers(side, size=8), :] = cells[:, random.integers(side, size=8)] = 0.2
    return np.asarray(cells)


def noise(side: int, random: np.random.Generator) -> Cells:
    return random.uniform(1, 10, (side, side))


def measure(make: Callable[[int, np.random.Generator], Cells], given: argparse.Namespace) -> str:
    random = np.random.default_rng(1)
    cells = make(given.side, random)
    sites = random.choice(np.flatnonzero(np.isfinite(cells)), given.sites, replace=False)
    places = [divmod(int(site), given.side) for site in sites]
    ours, theirs, worst = [], [], 1.0
    for _ in range(given.rounds):
        start = time.perf_counter()
        oracle = keyportal.build(keyportal.Friction(cells), epsilon=given.epsilon, progress=False)
        answers = oracle.matrix(sites, progress=False)
        ours.append(time.perf_counter() - start)
        size = oracle.info.bytes
        del oracle

        search = MCP_Geometric(cells)
        sample = random.choice(given.sites, given.sample, replace=False)
        start = time.perf_counter()
        exact = np.array(
            [search.find_costs([places[row]], places)[0].ravel()[sites] for row in sample]
        )
        theirs.append((time.perf_counter() - start) * given.sites / given.sample)
        found = answers[sample]
        if not np.all(
            (found >= exact * (1 - ROUNDING)) & (found <= exact * (1 + given.epsilon + ROUNDING))
        ):
            raise SystemExit(f"{make.__name__}: an answer breaks the guarantee")
        reached = np.isfinite(exact) & (exact > 0)
        worst = max(worst, np.max(found[reached] / exact[reached]))
    ratio = statistics.median(b / a for a, b in zip(ours, theirs, strict=True))
    times = f"{statistics.median(ours):>12.2f}{statistics.median(theirs):>16.0f}"
    return f"{make.__name__:<12}{times}{ratio:>8.0f}{worst:>15.3f}{size / 1e6:>8.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    for name, default in (("side", 1000), ("sites", 1000), ("sample", 10), ("rounds", 3)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--epsilon", type=float, default=0.1)
    given = parser.parse_args()
    print("raster       keyportal s  scikit-image s   ratio  worst stretch      MB")
    for make in (hills, land_cover, noise):
        print(measure(make, given), flush=True)


if __name__ == "__main__":
    main()

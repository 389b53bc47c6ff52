#!/usr/bin/env python3
"""Times two `keyportal` programs in turn: a build, and queries of the file that each has saved.

    perf/versus.py OLD NEW [--rounds N] -- GRAPH [BUILD OPTIONS]

A round runs both, and the two take turns to go first. A ratio is NEW over OLD within one round, so
a machine that slows down for a while slows both. The middle half of the ratios shows the noise.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

FIGURES = ("seconds", "bytes", "peak_bytes", "single_ns", "batch_ns")


def report_of(*command: str) -> dict[str, float]:
    done = subprocess.run([*command, "--json"], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr.strip())
    report: dict[str, float] = json.loads(done.stdout)
    return report


def measure(program: str, build: list[str]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        saved = str(Path(folder, "oracle.kpo"))
        return report_of(program, "build", *build, "-o", saved) | report_of(program, "bench", saved)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("build", nargs="+", help="the graph, and options of `keyportal build`")
    parser.add_argument("--rounds", type=int, default=15)
    given = parser.parse_args()
    if given.rounds < 2:
        parser.error("it takes two rounds or more")

    programs = (given.old, given.new)
    runs: tuple[list[dict[str, float]], ...] = ([], [])
    for number in range(given.rounds):
        for which in (number % 2, 1 - number % 2):
            runs[which].append(measure(programs[which], given.build))

    print(f"{'median':<12}{'old':>12}{'new':>12}{'ratio':>8}  middle half")
    for name in FIGURES:
        old, new = ([run[name] for run in of_one] for of_one in runs)
        low, ratio, high = statistics.quantiles(b / a for a, b in zip(old, new, strict=True))
        medians = f"{statistics.median(old):>12.4g}{statistics.median(new):>12.4g}"
        print(f"{name:<12}{medians}{ratio:>8.3f}  {low:.3f} to {high:.3f}")


if __name__ == "__main__":
    main()

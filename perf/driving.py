#!/usr/bin/env python3
"""Measures what turns cost, and compares driving times with those of OSRM's car profile.

    perf/driving.py [--osrm FOLDER] [--keyportal PROGRAM] [--epsilon E] [--rounds N] MAP...

A map is an OpenStreetMap file, or a DIMACS .gr.gz with its .co.gz. The latter is measured twice: as
it is, and as a map of residential streets, where every junction charges for its turns.

FOLDER is that of an installed `osrm` package, with bin/ and share/profiles/. Its server is started
on loopback, and stopped again. Without it, only the cost of turns is measured.
"""

import argparse
import gzip
import json
import shutil
import socket
import statistics
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import keyportal
import numpy as np

FACTOR = 0.8
CAR = ["--highways", "drive", "--cost", "time", "--maxspeed-factor", str(FACTOR)]
STOPS = 200
CLOSE = 0.12
PREPARATIONS = {"mld": ["partition", "customize"], "ch": ["contract"]}
#: The server is asked directly, whatever proxy the environment names.
LOOPBACK = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def run(*words: object, patience: float | None = None) -> str:
    command = list(map(str, words))
    return subprocess.run(
        command, check=True, capture_output=True, text=True, timeout=patience
    ).stdout


def as_street_map(arcs: Path, folder: Path) -> Path:
    def rows(path: Path, tag: str) -> Iterator[list[int]]:
        with gzip.open(path, "rt") as lines:
            yield from (list(map(int, line.split()[1:])) for line in lines if line[0] == tag)

    path = folder / f"{arcs.name.removesuffix('.gr.gz')}.osm"
    with path.open("w") as out:
        out.write('<osm version="0.6">\n')
        for node, x, y in rows(arcs.with_name(f"{path.stem}.co.gz"), "v"):
            out.write(f'<node id="{node}" lon="{x / 1e6}" lat="{y / 1e6}"/>\n')
        edges = sorted({(min(u, v), max(u, v)) for u, v, _ in rows(arcs, "a") if u != v})
        for way, (u, v) in enumerate(edges, 1):
            out.write(f'<way id="{way}"><nd ref="{u}"/><nd ref="{v}"/>')
            out.write('<tag k="highway" v="residential"/></way>\n')
        out.write("</osm>\n")
    return path


def cost_of_turns(path: Path, options: list[str], folder: Path, given: argparse.Namespace) -> str:
    """The median ratios of the two builds, which take turns."""

    def figures(*more: str) -> list[float]:
        build = [given.keyportal, "build", path, "--directed", "--epsilon", given.epsilon, "--json"]
        built = json.loads(run(*build, *options, *more, "-o", folder / "map.kpo"))
        asked = json.loads(run(given.keyportal, "bench", folder / "map.kpo", "--json"))
        times = built["whole"]["seconds"], built["seconds"]
        return [*times, built["bytes"], asked["single_ns"], asked["batch_ns"]]

    rounds = np.array([[figures(), figures("--turns")] for _ in range(given.rounds)])
    ratios = np.median(rounds[:, 1] / rounds[:, 0], axis=0)
    whole, _, size, single, _ = np.median(rounds[:, 1], axis=0)
    return (
        f"with turns {whole:.3f} s, {size / 1e6:.1f} MB, {single:.0f} ns; times --directed: "
        "file to file {:.2f}, build {:.2f}, size {:.2f}, query {:.2f}, batch {:.2f}".format(*ratios)
    )


@contextmanager
def osrm_server(path: Path, algorithm: str, package: Path, patience: float | None) -> Iterator[str]:
    """Prepares the map, and gives the server's address once that accepts connections."""
    run(package / "bin/osrm-extract", "-p", package / "share/profiles/car.lua", path)
    base = next(path.parent.glob("*.osrm.properties")).with_suffix("")
    for step in PREPARATIONS[algorithm]:
        run(package / f"bin/osrm-{step}", base, patience=patience)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    words = [package / "bin/osrm-routed", base, "-a", algorithm, "-i", "127.0.0.1", "-p", port]
    words += ["--max-table-size", STOPS]
    with subprocess.Popen(list(map(str, words)), stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with socket.socket() as knock:
                    if knock.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.002)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def osrm_table(address: str, stops: Any) -> Any:
    points = ";".join(f"{x:.7f},{y:.7f}" for x, y in stops)
    with LOOPBACK.open(f"{address}/table/v1/car/{points}", timeout=600) as reply:
        return np.array(json.load(reply)["durations"], dtype=float)


def first_answer_in_python(path: Path, pair: Any, epsilon: float) -> float:
    start = time.perf_counter()
    car: Any = {"highways": "drive", "cost": "time", "maxspeed_factor": FACTOR}
    oracle = keyportal.build(
        path, directed=True, turns=True, epsilon=epsilon, progress=False, **car
    )
    ends = oracle.locate(pair, snap="street")
    oracle.distance(ends[0], ends[1])
    return time.perf_counter() - start


def beside_osrm(path: Path, folder: Path, given: argparse.Namespace) -> str:
    """Stops are random vertices, moved to where all reach each other."""
    build = [
        given.keyportal,
        "build",
        path,
        "--directed",
        "--turns",
        *CAR,
        "-o",
        folder / "map.kpo",
    ]
    run(*build, "--epsilon", 0)
    oracle = keyportal.open(folder / "map.kpo")
    ids = np.random.default_rng(1).choice(oracle.ids, STOPS)
    points = [oracle.route_geojson(one, one)["geometry"]["coordinates"][0] for one in ids]
    stops = oracle.locate(points, snap="street", radius=np.inf, largest_component=True)
    ours = oracle.matrix(stops, progress=False)
    del oracle

    copy = Path(shutil.copy(path, folder / f"copy{path.name[path.name.rindex('.osm') :]}"))
    seconds: dict[str, list[float]] = {"commands": [], "module": [], "mld": [], "ch": []}
    for _ in range(given.rounds):
        start = time.perf_counter()
        run(*build, "--epsilon", given.epsilon)
        pair = (f"{x},{y}" for x, y in stops.points[:2])
        run(given.keyportal, "query", folder / "map.kpo", "--points", "--snap", "street", *pair)
        seconds["commands"].append(time.perf_counter() - start)
        seconds["module"].append(first_answer_in_python(path, stops.points[:2], given.epsilon))
        for algorithm in PREPARATIONS:
            start = time.perf_counter()
            # A contraction that takes longer than all of the other way is given up.
            patience = seconds["mld"][-1] if algorithm == "ch" else None
            with (
                suppress(subprocess.TimeoutExpired),
                osrm_server(copy, algorithm, given.osrm, patience) as address,
            ):
                osrm_table(address, stops.points[:2])
                seconds[algorithm].append(time.perf_counter() - start)
                theirs = osrm_table(address, stops.points)
    ratios = ours[theirs > 0] / theirs[theirs > 0]
    commands, module, *others = (statistics.median(times) for times in seconds.values() if times)
    return (
        f"median ratio of times {np.median(ratios):.3f}, "
        f"{np.mean(abs(ratios - 1) <= CLOSE):.1%} within {CLOSE:.0%}; "
        f"OSRM's first answer in {min(others):.2f} s: {min(others) / commands:.1f} times that of "
        f"two commands, and {min(others) / module:.1f} times that of the module"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("maps", type=Path, nargs="+", metavar="MAP")
    parser.add_argument("--osrm", type=Path, metavar="FOLDER")
    parser.add_argument("--keyportal", default="keyportal", metavar="PROGRAM")
    parser.add_argument("--epsilon", type=float, default=0.1)
    parser.add_argument("--rounds", type=int, default=5)
    given = parser.parse_args()
    for source in given.maps:
        with tempfile.TemporaryDirectory() as name:
            folder, path = Path(name), source
            if source.name.endswith(".gr.gz"):
                print(f"{source.name}: {cost_of_turns(source, [], folder, given)}", flush=True)
                path = as_street_map(source, folder)
            print(f"{path.name}: {cost_of_turns(path, CAR, folder, given)}", flush=True)
            if given.osrm:
                print(f"{path.name}: {beside_osrm(path, folder, given)}", flush=True)


if __name__ == "__main__":
    main()

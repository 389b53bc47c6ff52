"""query, matrix, nearest, route and snap."""

import csv
import io
import json

import numpy as np
import pytest
from harness import assert_within, town

ODD_IDS = ["007", "7", "9007199254740993", "São Paulo", 'a,"b"', "=1+1", "-5", "--x"]


@pytest.fixture
def built(cli):
    town().build_with(cli)
    return cli


def lines(values):
    return "".join(f"{value}\n" for value in values)


def table(text):
    return list(csv.reader(io.StringIO(text)))


def point(vertex, shift=0.0):
    x, y = town().points[vertex - 1]
    return f"{x + shift},{y}"


def test_pairs_and_both_kinds_of_matrix_give_the_same_answers(built):
    sources, targets = [400, 5, 17, 5], range(1, 401)
    built.write("sources.txt", lines(sources))
    built.write("targets.txt", lines(targets))
    pairs = lines(f"{u} {v}" for u in sources for v in targets)
    answers = built.run("query town.kpo --pairs -", stdin=pairs).stdout.split()
    cells = np.array(answers, dtype=float).reshape(4, 400)
    assert_within(cells, town().exact[np.array(sources) - 1], 0.1)
    assert answers[0] == "inf"
    assert built.run("query town.kpo 5 9").stdout == answers[408] + "\n"

    command = "matrix town.kpo --sources sources.txt --targets targets.txt"
    header, *rows = table(built.run(command).stdout)
    assert header[1:] == [str(v) for v in targets]
    assert [int(row[0]) for row in rows] == sources
    assert [cell for row in rows for cell in row[1:]] == answers
    built.run(f"{command} -o m.npy --threads 2")
    assert np.array_equal(np.load(built.folder / "m.npy"), cells)


def test_printing_loses_no_digit(cli):
    lengths = [1 / 3, 1e-9 / 7, 123456789.12345679, 2.0**53, 100000.0]
    edges = lines(f"0 {v} {length!r}" for v, length in enumerate(lengths, 1))
    cli.run("build - --format edge-list -o g.kpo --epsilon 0", stdin=edges)
    printed = cli.run("query g.kpo --pairs -", stdin=lines(f"0 {v}" for v in range(1, 6))).stdout
    assert [float(line) for line in printed.split()] == lengths
    assert printed.split()[-1] == "100000"


def test_each_answer_comes_before_the_next_pair_is_sent(built):
    with built.start("query town.kpo --pairs -") as process:
        for pair, answer in (("3 3", "0"), ("3 400", "inf")):
            print(pair, file=process.stdin, flush=True)
            assert process.stdout.readline() == answer + "\n"


def test_an_unknown_vertex_is_named_with_its_line(built):
    assert "401" in built.refusal("query town.kpo 1 401")
    built.write("ids.txt", "1\n2\nnowhere\n")
    assert "ids.txt:3:" in built.refusal("matrix town.kpo --sources ids.txt")
    assert "two vertices or --pairs" in built.refusal("query town.kpo 1")


def test_text_ids_stay_text(cli):
    with open(cli.folder / "g.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("from", "to", "length"), *(("hub", v, 1) for v in ODD_IDS)])
    cli.run("build g.csv -o g.kpo --epsilon 0")
    assert cli.run("query g.kpo -5", "São Paulo").stdout == "2\n"
    assert cli.run("query g.kpo hub -- --x").stdout == "1\n"
    found = table(cli.run("nearest g.kpo hub --radius 1").stdout)
    assert {row[1] for row in found[2:]} == {*ODD_IDS} - {"=1+1", "--x"} | {"'=1+1", "'--x"}


def test_nearest_and_radius_keep_their_guarantees(built):
    targets = np.arange(2, 401, 2)
    built.write("targets.txt", lines([*targets, 2, 2]))
    exact = town().exact[6]

    def found(options):
        header, *rows = table(
            built.run(f"nearest town.kpo 7 --targets targets.txt {options}").stdout
        )
        assert header == ["source", "target", "distance"]
        return np.array([int(row[1]) for row in rows]), np.array([float(row[2]) for row in rows])

    ids, answers = found("-k 1000")
    assert sorted(ids) == list(targets[:-1])
    assert_within(answers, np.sort(exact[ids - 1]), 0.1)
    assert list(found("-k 3")[0]) == list(ids[:3]) == list(found("-k 3 --radius 1e9")[0])
    inside = set(found("--radius 500")[0])
    assert set(targets[exact[targets - 1] <= 500 / 1.1]) <= inside
    assert inside <= set(targets[exact[targets - 1] <= 500])


def test_a_route_runs_along_edges_and_is_valid_geojson(built):
    ids = np.array(built.run("route town.kpo 1 2").stdout.split(), dtype=int)
    steps = town().matrix[ids[:-1] - 1, ids[1:] - 1]
    assert (ids[0], ids[-1]) == (1, 2)
    assert np.all(steps > 0)
    assert_within(steps.sum(), town().exact[0, 1], 0.1)

    def feature(ends):
        return json.loads(built.run(f"route town.kpo {ends} --geojson").stdout)

    route = feature("1 2")
    assert route["properties"] == {
        "length": pytest.approx(steps.sum()),
        "vertices": [*map(str, ids)],
    }
    assert route["geometry"] == {
        "type": "LineString",
        "coordinates": town().points[ids - 1].tolist(),
    }
    assert len(feature("1 1")["geometry"]["coordinates"]) == 2
    assert feature("1 400")["geometry"] is None
    assert "no route" in built.run("route town.kpo 1 400").stderr


def test_points_stand_for_their_nearest_vertices(built):
    by_id = built.run("query town.kpo 3 8").stdout
    by_point = built.run(f"query town.kpo --points {point(3, 0.25)} {point(8)}")
    assert by_point.stdout == by_id
    assert "snapped to vertex 3, 0.25 away" in by_point.stderr
    built.write("pairs.csv", f"{point(3)},{point(8)}\n")
    assert built.run("query town.kpo --points --pairs pairs.csv").stdout == by_id

    built.write("points.csv", lines(["x,y", point(3), point(8, 0.5)]))
    snapped = table(built.run("snap town.kpo --list points.csv").stdout)[1:]
    assert [(row[2], round(float(row[3]), 9)) for row in snapped] == [("3", 0), ("8", 0.5)]
    assert built.run("matrix town.kpo --points --sources points.csv").stdout.startswith("id,3,8\n")
    refusal = built.refusal("snap town.kpo --list points.csv --snap-radius 0.1")
    assert "points.csv: point 2:" in refusal


def test_snapping_can_pass_over_a_stray_component(built):
    assert built.run(f"query town.kpo --points {point(400)} {point(1)}").stdout == "inf\n"
    moved = built.run(f"snap town.kpo {point(400)} --largest-component").stdout
    gaps = np.linalg.norm(town().points[:-1] - town().points[-1], axis=1)
    assert int(table(moved)[1][2]) == gaps.argmin() + 1


def test_longitude_comes_first_and_may_be_negative(cli):
    nodes = '<node id="1" lon="-73.99" lat="40.75"/><node id="2" lon="-73.98" lat="40.75"/>'
    way = '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="footway"/></way>'
    cli.write("g.osm", f'<?xml version="1.0"?>\n<osm version="0.6">{nodes}{way}</osm>')
    cli.run("build g.osm -o g.kpo --highways walk")
    result = cli.run("route g.kpo --points -73.99,40.751 -73.98,40.75")
    assert result.stdout == "1\n2\n"
    assert "111.2 m away" in result.stderr
    assert "swapped" in cli.refusal("snap g.kpo 40.75,-73.99")

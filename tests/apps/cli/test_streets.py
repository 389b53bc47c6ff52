"""Directions, points on streets, the users' own rows, and matrices for solvers."""

import csv
import io
import json
import math

import numpy as np
import pytest
from harness import real_data


@pytest.fixture
def helsinki(cases):
    path = real_data("osm/Helsinki.osm.pbf")
    cases.run("build --highways drive --directed --epsilon 0 -o x.kpo", path)
    return cases


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize(
    ("graph", "pair", "right"),
    [
        ("oneway.osm --highways drive --directed", "2 1", 826),
        ("oneway.osm --highways drive --directed", "1 2", 111),
        ("oneway.osm --highways walk --directed", "2 1", 111),
        ("oneway.osm --highways drive --directed --cost time", "2 1", 826 / 25 * 3.6),
        ("oneway-column.csv --directed", "b a", 2),
        ("pgrouting_reverse_cost_shorter.csv", "2 1", 4),
        ("pgrouting_reverse_cost_shorter.csv --directed", "2 1", 4),
        ("pgrouting_cost_minus_one.csv", "3 2", 5),
        ("pgrouting_cost_minus_one.csv --directed", "2 3", math.inf),
        ("bollard.osm --highways drive", "1 2", 826),
        ("bollard.osm --highways bike", "1 2", 111),
        ("ferry.osm --highways drive", "1 4", 580),
        ("osm_proposed_road_is_a_shortcut.osm", "1 2", 2295),
        ("long-street.osm", "--points --snap street 10,50.0044987 10,50.0045014", 0.3),
        ("open_5x5.map", "--points --pairs point_pairs_with_id.csv", 4),
    ],
)
def test_small_cases(cases, graph, pair, right):
    cases.run(f"build {graph} --epsilon 0 -o x.kpo")
    assert float(cases.run(f"query x.kpo {pair}").stdout) == pytest.approx(right, rel=0.002)


def test_lost_directions_are_noted_with_the_option_that_keeps_them(cases):
    assert "--directed" in cases.run("build oneway-column.csv -o x.kpo").stderr
    assert "--directed" in cases.refusal("build oneway-column.csv --strict -o x.kpo")
    assert cases.json("info x.kpo")["directed"] is False
    assert cases.json("build oneway-column.csv --directed -o x.kpo")["directed"] is True
    for other in ("--eta 1", "--method thorup", "--method additive"):
        assert "default method" in cases.refusal(f"build traffic.csv --directed {other} -o x.kpo")

    closing = "rebuild x.kpo --weights close-one-direction.csv -o x.kpo"
    cases.run("build traffic.csv --epsilon 0 -o x.kpo")
    assert "closure of one direction is lost; build it with --directed" in cases.run(closing).stderr
    cases.run("build traffic.csv --directed --epsilon 0 -o x.kpo")
    cases.run(closing)
    assert cases.run("query x.kpo --pairs -", stdin="1 2\n2 1\n").stdout == "260\n60\n"
    assert cases.run("route x.kpo 1 2").stdout == "1\n3\n2\n"
    assert cases.json("verify x.kpo")["violations"] == 0
    cases.run("draw x.kpo --from 1 -o x.svg")
    assert "nan" not in (cases.folder / "x.svg").read_text()


def test_a_point_lies_on_a_curve_and_a_route_follows_it(cases):
    cases.run("build curved.graphml --epsilon 0 -o x.kpo")
    (landed,) = rows(cases.run("snap x.kpo --snap street 10.505,50.5005").stdout)
    assert float(landed["snap_distance"]) < 1e-6
    assert float(landed["share"]) == pytest.approx(0.5, abs=1e-4)
    route = cases.run("route x.kpo --points --snap street 10.5,50.5 10.505,50.5005 --geojson")
    feature = json.loads(route.stdout)
    line = [[10.5, 50.5], [10.505, 50.5], [10.505, 50.5005]]
    np.testing.assert_allclose(feature["geometry"]["coordinates"], line, atol=1e-9)
    assert feature["properties"]["length"] == pytest.approx(409, abs=0.1)
    assert feature["properties"]["metres"] == pytest.approx(409.2, abs=0.1)
    assert "409.2 metres" in route.stderr
    whole = json.loads(cases.run("route x.kpo 2 1 --geojson").stdout)
    assert whole["geometry"]["coordinates"][1] == [10.505, 50.501]


def test_a_table_gives_curves_by_its_geometry(cli):
    cli.write("a.csv", 'u,v,length,geometry\na,b,30,"LINESTRING (0 0, 0 10, 10 10, 10 0)"\n')
    cli.write("places.txt", "a 0 0\nb 10 0\n")
    cli.run("build a.csv --coordinates places.txt --epsilon 0 -o x.kpo")
    asked = "query x.kpo --points --snap street 0,0 4,12"
    assert float(cli.run(asked).stdout) == pytest.approx(14)
    assert float(cli.run(f"{asked} --add-snap-distance").stdout) == pytest.approx(16)


def test_a_dead_end_that_cannot_be_left_captures_no_point_of_the_largest_component(cli):
    cli.write("a.csv", "u,v,length\na,b,10\nb,a,10\nb,c,10\n")
    cli.write("places.txt", "a 0 0\nb 10 0\nc 20 0\n")
    cli.run("build a.csv --directed --coordinates places.txt --epsilon 0 -o x.kpo")
    for snap in ("vertex", "street"):
        asked = f"query x.kpo --points --snap {snap} 18,0 0,0"
        assert cli.run(asked).stdout == "inf\n"
        assert cli.run(f"{asked} --largest-component").stdout == "10\n"


def test_a_one_way_drive_in_helsinki(helsinki):
    assert float(helsinki.run("query x.kpo 6062069534 331916818").stdout) == pytest.approx(
        1425, rel=0.01
    )


def test_points_keep_their_ids_and_two_on_one_vertex_stay_two(helsinki):
    lists = "--points --sources homes.csv --targets clinics.csv"
    found = rows(helsinki.run(f"nearest x.kpo {lists} -k 3").stdout)
    assert list(found[0])[:3] == ["source", "target", "distance"]
    homes, clinics = ["home 1", "home 2"], ["clinic A", "clinic B", "clinic C"]
    assert sorted((row["source_id"], row["target_id"]) for row in found) == [
        (h, c) for h in homes for c in clinics
    ]
    assert len({row["target"] for row in found}) == 2

    assert [row["id"] for row in rows(helsinki.run("snap x.kpo --list homes.csv").stdout)] == homes
    assert rows(helsinki.run(f"matrix x.kpo {lists}").stdout)[0]["id"].isdigit()
    for option in ("--point-ids", "--snap street"):
        table = rows(helsinki.run(f"matrix x.kpo {lists} {option}").stdout)
        assert (list(table[0])[1:], [row["id"] for row in table]) == (clinics, homes)

    helsinki.run(f"matrix x.kpo {lists} --integers -o m.json")
    helsinki.run(f"matrix x.kpo {lists} -o m.npy")
    solved = json.loads((helsinki.folder / "m.json").read_text())
    assert (solved["sources"], solved["targets"]) == (homes, clinics)
    assert all(isinstance(cell, int) for row in solved["distances"] for cell in row)
    assert solved["distances"] == np.ceil(np.load(helsinki.folder / "m.npy")).tolist()


def test_a_point_off_the_map_gives_one_row_and_one_column_of_nan(helsinki):
    asked = "matrix x.kpo --points --sources one-bad-point.csv"
    assert "one-bad-point.csv: point 3: on line 4" in helsinki.refusal(asked)
    result = helsinki.run(f"{asked} --skip-bad")
    assert "skipped 1 bad row; the first is one-bad-point.csv:4" in result.stderr
    cells = np.loadtxt(io.StringIO(result.stdout), delimiter=",", skiprows=1)[:, 1:]
    bad = np.arange(4) == 2
    assert np.array_equal(np.isnan(cells), bad | bad[:, None])


def test_bad_rows_are_skipped_in_every_command(cases):
    cases.write("places.txt", "1 0 0\n2 60 0\n3 120 0\n")
    cases.run("build traffic.csv --coordinates places.txt --epsilon 0 -o x.kpo")
    answers = cases.run("query x.kpo --pairs - --skip-bad", stdin="1 2\n9 8\n1 3\n7 1\n")
    assert answers.stdout == "60\nnan\n120\nnan\n"
    assert "skipped 2 bad rows; the first is standard input:2" in answers.stderr

    cases.write("ids.txt", "1\n9\n3\n")
    assert cases.run("matrix x.kpo --sources ids.txt --skip-bad").stdout == (
        "id,1,9,3\n1,0,nan,120\n9,nan,nan,nan\n3,120,nan,0\n"
    )
    found = cases.run("nearest x.kpo --sources ids.txt --targets ids.txt --skip-bad").stdout
    assert found == "source,target,distance\n1,1,0\n9,nan,nan\n3,3,0\n"

    trips = "trip_id,to_x,to_y,from_x,from_y\na,60,1,0,0\nb,,,0,0\nc,9e9,0,0,0\n"
    answers = cases.run("query x.kpo --points --pairs - --skip-bad --point-ids", stdin=trips)
    assert answers.stdout == "id,distance\na,60\nb,nan\nc,nan\n"
    assert "skipped 2 bad rows; the first is standard input:3" in answers.stderr

    cases.write("changes.txt", "1 9 5\n1 2 5\n")
    assert "changes.txt:1" in cases.refusal("rebuild x.kpo --weights changes.txt -o x.kpo")
    assert (
        "skipped 1 bad row"
        in cases.run("rebuild x.kpo --weights changes.txt --skip-bad -o x.kpo").stderr
    )
    assert cases.run("query x.kpo 1 2").stdout == "5\n"


@pytest.mark.parametrize("option", ["--snap street", "--add-snap-distance", "--point-ids"])
def test_options_for_points_need_points(cases, option):
    cases.run("build long-street.osm -o x.kpo")
    assert "--points" in cases.refusal(f"query x.kpo 1 2 {option}")

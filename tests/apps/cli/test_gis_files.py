"""What GIS tools export: tables, lines, rasters, points and OpenStreetMap files."""

import json
import math

import pytest
from harness import CASES

CAR = "--highways drive --directed --cost time"
STREET = "--points --snap street"


@pytest.mark.parametrize(
    ("graph", "pair", "right"),
    [
        ("uphill.csv --directed --columns u,v,travel_time", "1 2", 300),
        ("geofabrik.geojson --directed", "2 1", 203.7),
        ("links.csv --directed", "2 1", 100),
        (f"tunnel.osm {CAR}", f"{STREET} 10,50 10.003,50.0002", 21.4),
        (f"tunnel.osm {CAR}", f"{STREET} --snap-anywhere 10,50 10.003,50.0002", 488.3),
        ("dateline.osm", "1 4", 2129.0),
        (f"dateline.osm {CAR}", "4 1", 212.9),
        ("globe.asc --cell-units degrees", "0 7", 5_003_779),
        ("floors.geojson --keep-levels", "--points 10,50,0 10,50.0001,4", 166.7),
        (f"overpass-repeats-barrier.osm {CAR}", "1 3", math.inf),
        (f"two-versions.osm {CAR}", "3 1", math.inf),
        ("overpass-center.osm", "1 3", 222.4),
        ("friction.asc --friction", "0 8", 44.142),
        ("flat.asc --diagonals both", "0 8", 28.284),
        ("flat.asc --diagonals both", "2 6", 28.284),
    ],
)
def test_distances(cases, graph, pair, right):
    cases.run(f"build {graph} --epsilon 0 -o x.kpo")
    assert float(cases.run(f"query x.kpo {pair}").stdout) == pytest.approx(right, rel=0.002)


@pytest.mark.parametrize(
    ("graph", "option"), [("floors.geojson", "--keep-levels"), ("flat.asc", "--diagonals both")]
)
def test_a_note_names_the_option_for_the_other_reading(cases, graph, option):
    assert option in cases.run(f"build {graph} -o x.kpo").stderr


@pytest.mark.parametrize("graph", ["history-deleted.osh", "josm-delete.osm"])
def test_a_deleted_way_is_no_road(cases, graph):
    assert "no highway" in cases.refusal(f"build {graph} -o x.kpo")


def test_ids_may_be_tuples(cases):
    cases.run("build tuple-ids.edgelist --epsilon 0 -o x.kpo")
    assert cases.run("query x.kpo", "(0, 0)", "(1, 1)").stdout == "7\n"
    assert cases.run("query x.kpo --pairs -", stdin="(0, 0) (1, 1)\n").stdout == "7\n"


def test_a_ferry_does_not_widen_the_snap_radius(cases):
    cases.run(f"build crossing.osm {CAR} --epsilon 0 -o x.kpo")
    matrix = cases.run(f"matrix x.kpo {STREET} --sources at-sea.csv --skip-bad")
    assert matrix.stdout == "id,depot,sea\ndepot,0,nan\nsea,nan,nan\n"
    snapped = cases.run("snap x.kpo --list at-sea.csv --skip-bad")
    assert snapped.stdout.splitlines()[1:] == ["10,50,1,0,depot", "10.15,50.1,nan,nan,sea"]
    assert "skipped 1 bad row" in snapped.stderr
    assert "radius of 1000.0 m" in cases.refusal("snap x.kpo --list at-sea.csv")


@pytest.mark.parametrize("points", ["points.geojson", "buildings.csv", "odd.csv"])
def test_points_come_from_geojson_and_need_no_height(cases, points):
    cases.write("odd.csv", "id,lon,lat,height,elevation\na,10.001,50,12 m,3\nb,10.003,50,,\n")
    cases.run("build tunnel.osm --epsilon 0 -o x.kpo")
    cases.run(f"matrix x.kpo {STREET} --sources {points} -o x.json")
    matrix = json.loads((cases.folder / "x.json").read_text())
    assert matrix["sources"] == ["a", "b"]
    assert matrix["distances"][0][1] == pytest.approx(142.9, abs=0.06)


def test_bad_points_on_one_line_of_geojson_each_count(cases):
    places = [
        None,
        {"type": "Point", "coordinates": [0, 0]},
        {"type": "Point", "coordinates": [10, 50]},
        None,
    ]
    cases.write("p.json", json.dumps({"features": [{"geometry": place} for place in places]}))
    cases.run("build tunnel.osm -o x.kpo")
    snapped = cases.run("snap x.kpo --list p.json --skip-bad")
    assert [row.split(",")[2] for row in snapped.stdout.split()[1:]] == ["nan", "nan", "1", "nan"]
    assert "skipped 3 bad rows" in snapped.stderr


@pytest.mark.parametrize(
    ("column", "value", "lands"),
    [
        ("highway", "motorway", False),
        ("highway", "['motorway', 'primary']", True),
        ("link_type", "ferry", False),
        ("tunnel", "T", False),
        ("tunnel", "F", True),
        ("tunnel", "building_passage", True),
    ],
)
def test_every_reader_keeps_addresses_off_what_has_none(cli, column, value, lands):
    places = [(10, 50), (10.001, 50), (10, 50.001), (10.001, 50.001)]
    edges = [(0, 1, ""), (2, 3, value)]
    cli.write(
        "xy.csv", "id,lon,lat\n" + "".join(f"{i},{x},{y}\n" for i, (x, y) in enumerate(places))
    )
    cli.write(
        "a.csv",
        f"u,v,length,oneway,{column}\n"
        + "".join(f'{u},{v},9,yes,"{own}"\n' for u, v, own in edges),
    )
    features = [
        {
            "properties": {column: own},
            "geometry": {"type": "LineString", "coordinates": [places[u], places[v]]},
        }
        for u, v, own in edges
    ]
    cli.write("a.geojson", json.dumps({"features": features}))
    nodes = "".join(f"<node id='{i}'/>" for i in range(4))
    links = "".join(
        f"<edge source='{u}' target='{v}'><data key='k'>{own}</data></edge>" for u, v, own in edges
    )
    cli.write(
        "a.graphml",
        f"<graphml><key id='k' attr.name='{column}'/><graph>{nodes}{links}</graph></graphml>",
    )
    for graph in ("a.csv --coordinates xy.csv", "a.graphml --coordinates xy.csv", "a.geojson"):
        cli.run(f"build {graph} -o x.kpo")
        assert cli.run("snap x.kpo 10,50.001").stdout.split()[1].split(",")[2] == (
            "2" if lands else "0"
        )


def test_changes_name_the_nodes_of_openstreetmap(cases):
    cases.run(f"build bollard-update.osm {CAR} --epsilon 0 -o x.kpo")
    cases.run("rebuild x.kpo --weights segments.csv -o x.kpo")
    answers = cases.run("query x.kpo --pairs -", stdin="1 2\n3 -1\n1 3\n").stdout.split()
    assert [float(answer) for answer in answers] == pytest.approx([30, 30, 46.7], abs=0.1)


@pytest.mark.parametrize("options", ["--friction", "--diagonals both"])
def test_a_changed_raster_rebuilds_to_the_answers_of_a_fresh_build(cases, options):
    def matrix(oracle):
        return cases.run(f"matrix {oracle} --sources -", stdin="0\n1\n2\n6\n8\n").stdout

    cases.write("wet.asc", (CASES / "friction.asc").read_text().replace("1 1 1", "1 4 2"))
    cases.run(f"build friction.asc {options} -o x.kpo")
    cases.run(f"build wet.asc {options} -o fresh.kpo")
    for repeated in ("", options):
        cases.run(f"rebuild x.kpo --weights wet.asc {repeated} -o y.kpo")
        assert matrix("y.kpo") == matrix("fresh.kpo") != matrix("x.kpo")


def test_nearest_towards_measures_from_the_targets(cases):
    cases.run("build links.csv --directed --epsilon 0 -o x.kpo")
    cases.write("stations.txt", "1\n3\n")
    ask = "nearest x.kpo 2 --targets stations.txt -k 2"
    assert cases.run(ask).stdout.split()[1:] == ["2,1,100", "2,3,600"]
    assert cases.run(ask, "--towards").stdout.split()[1:] == ["2,1,100", "2,3,100"]

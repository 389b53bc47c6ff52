"""Files as other programs write them: each is read rightly, explained, or refused by name."""

import json
import math
import shutil

import numpy as np
import pytest
from harness import CASES


@pytest.fixture
def cases(cli):
    shutil.copytree(CASES, cli.folder, dirs_exist_ok=True)
    return cli


def answers(cli, question):
    return [float(line) for line in cli.run(f"query x.kpo {question}").stdout.split()]


@pytest.mark.parametrize(
    ("graph", "question", "right"),
    [
        ("tntp_rows_without_leading_tab.tntp", "2 3", [7]),
        ("web_mercator_60n.asc", "3 5", [10.03]),
        ("web_mercator_60n.asc --cell-units metres", "3 5", [20]),
        ("seam-cylinder.obj --weld", "2 16", [0.78]),
        ("seam-cylinder.obj", "2 16", [5.46]),
        (
            "gmns_link.csv --coordinates gmns_node_empty_z.csv",
            "--points 20.001,50.001 20.003,50.002",
            [0.75],
        ),
        ("off_face_over_two_lines.off", "1 2", [math.sqrt(2)]),
        ("osm_overpass_out_geom.osm", "1 2", [71.47]),
        ("locations_on_ways.osm.pbf", "1 2", [71.47]),
        ("networkx_numpy2.edgelist", "1 4", [7.75]),
        ("dimacs10.graph --coordinates dimacs10.xyz", "--points 20.001,50.001 20.003,50.002", [2]),
        ("pace2018_steiner.gr", "1 3", [12]),
        ("dimacs9.gr", "--pairs dimacs9_queries.p2p", [12, 7]),
        ("warehouse.map", "1 3", [2]),
        ("roads.geojson --columns source,target,length", "1 4", [7.75]),
    ],
)
def test_small_cases(cases, graph, question, right):
    cases.run(f"build {graph} --epsilon 0 -o x.kpo")
    assert answers(cases, question) == pytest.approx(right, rel=0.001)


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        ("osm_overpass_timed_out.osm", "the download is partial"),
        ("seam-cylinder.obj", "--weld joins them"),
        ("igraph_named_vertices.graphml", 'not by the attribute "name"'),
    ],
)
def test_what_may_mislead_is_noted(cases, graph, words):
    assert words in cases.run(f"build {graph} -o x.kpo").stderr


def test_an_unknown_id_gets_a_hint(cases):
    cases.run("build igraph_named_vertices.graphml -o x.kpo")
    assert 'ids look like "n0" and "n3"' in cases.refusal("query x.kpo 1 4")
    assert 'ids look like "n0"' in cases.refusal("query x.kpo --pairs -", stdin="n0 4\n")


def test_a_rebuild_drops_no_change_in_silence(cases):
    cases.run("build changes_base.csv --epsilon 0 -o x.kpo")
    rebuild = "rebuild x.kpo -o x.kpo --weights"
    assert "has no lengths" in cases.refusal(f"{rebuild} changes_graphml_no_length.graphml")
    cases.write("twice.txt", "mill bridge 5\nmill mill 1\nmill bridge 9\n")
    assert "twice.txt:3" in cases.refusal(f"{rebuild} twice.txt --strict")
    assert answers(cases, "mill bridge") == [300]
    notes = cases.run(f"{rebuild} twice.txt").stderr
    assert "lost to a shorter length: 1" in notes
    assert "Changes of loops" in notes


def test_a_map_closes_what_it_blocks_and_opens_it_again(cases):
    cases.run("build room.map --epsilon 0 -o x.kpo")
    cases.run("rebuild x.kpo --weights room-with-crate.map -o x.kpo")
    assert answers(cases, "0 8") == [4]
    cases.run("rebuild x.kpo --weights room.map -o x.kpo")
    assert answers(cases, "0 8") == pytest.approx([2 * math.sqrt(2)])

    header = "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
    cases.write("dry.asc", header + "0 0 0\n" * 3)
    cases.write("flooded.asc", header + "0 0 0\n0 -9999 0\n0 0 0\n")
    cases.write("hill.asc", header + "0 0 0\n0 9 0\n0 0 0\n")
    cases.run("build dry.asc --epsilon 0 -o x.kpo")
    cases.run("rebuild x.kpo --weights flooded.asc -o x.kpo")
    assert answers(cases, "0 4") == [math.inf]
    cases.run("rebuild x.kpo --weights hill.asc -o x.kpo")
    assert answers(cases, "2 4") == pytest.approx([math.sqrt(83)])
    cases.write("wall.asc", header + "-9999 0 0\n0 -9999 0\n0 0 -9999\n")
    cases.run("rebuild x.kpo --weights wall.asc -o x.kpo")
    assert answers(cases, "2 6") == [math.inf]

    cases.run("build room.map --four-connected --epsilon 0 -o x.kpo")
    cases.run("rebuild x.kpo --weights room.map -o x.kpo")
    assert answers(cases, "0 8") == [4]


def test_changes_find_lines_by_position_and_ids_by_value(cli):
    def write(name, *lines):
        features = [
            {"properties": {"m": m}, "geometry": {"type": "LineString", "coordinates": points}}
            for m, *points in lines
        ]
        cli.write(name, json.dumps({"features": features}))

    write("a.geojson", (1, (13, 52), (14, 52)), (2, (14, 52), (14, 53)))
    write("b.geojson", (20, (14, 52), (14, 53)))
    write("c.geojson", (20, (14, 52), (15, 53)))
    cli.run("build a.geojson --columns m --epsilon 0 -o x.kpo")
    cli.run("rebuild x.kpo --weights b.geojson --columns m -o x.kpo")
    assert answers(cli, "0 1") + answers(cli, "1 2") == [1, 20]
    assert "no vertex at 15,53" in cli.refusal("rebuild x.kpo --weights c.geojson -o x.kpo")

    cli.write("a.lgl", "# 1e+05\n2 3\n")
    cli.write("changes.txt", "1e+05 2 9\n")
    cli.run("build a.lgl --epsilon 0 -o x.kpo")
    cli.run("rebuild x.kpo --weights changes.txt -o x.kpo")
    assert answers(cli, "1e+05 2") == [9]


@pytest.mark.parametrize(
    "rows",
    ["1 0 0;2 5 0;3 12 0", "0,0;5,0;12,0", "# a comment;0 0;5 0;12 0", "0 0 0;5 0 0;12 0 0"],
)
def test_positions_come_with_ids_or_in_order(cases, rows):
    cases.write("a.xyz", rows.replace(";", "\n"))
    cases.run("build dimacs9.gr --coordinates a.xyz --epsilon 0 -o x.kpo")
    assert answers(cases, "--points 0,0 5,0") == [5]


def test_what_numpy_saves_has_whole_ids(cli):
    np.savetxt(cli.folder / "edges.txt", [[1, 2, 1.5], [2, 100_000, 2]])
    np.savetxt(cli.folder / "pairs.txt", [[1, 100_000]])
    cli.run("build edges.txt --epsilon 0 -o x.kpo")
    assert answers(cli, "1 100000") == answers(cli, "--pairs pairs.txt") == [3.5]


@pytest.mark.parametrize(
    ("name", "start", "words"),
    [
        ("a.shp", b"\0\0\x27\x0a\0\0\0\0", "Shapefile; convert its lines with: ogr2ogr"),
        ("a.gpkg", b"SQLite format 3\0\x10", "GeoPackage"),
        ("a.tif", b"II*\0\x08\0\0\0", "gdal_translate"),
        ("misnamed.csv", b"MM\0+\0\x08", "GeoTIFF"),
        ("a.parquet", b"PAR1\x15\x04\0", "Parquet"),
        ("a.png", b"\x89PNG\r\n\x1a\n\0", "OccupancyMap"),
        ("a.jpg", b"\xff\xd8\xff\xe0\0", "JPEG"),
        ("a.pgm", b"P5\n2 1\n255\n\0\xff", "an image"),
        ("a.bmp", b"BM\x3a\0\0\0\0\0\0\0", "an image"),
        ("a.glb", b"glTF\x02\0\0\0", "glTF"),
        ("a.gltf", b'{"asset": {"version": "2.0"}}', "glTF"),
        ("a.npy", b"\x93NUMPY\x01\0", "numpy.savetxt"),
        ("a.json", b'{"version": 0.6, "osm3s": {}, "elements": []}', "[out:xml]"),
        ("a.net", b"*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("terrain_xyz.xyz", None, "XYZ"),
        ("osm_lz4.osm.pbf", None, "lz4 compression"),
    ],
)
def test_foreign_files_are_named_with_a_way_to_convert_them(cases, name, start, words):
    if start:
        (cases.folder / name).write_bytes(start)
    assert words in cases.refusal(f"build {name} -o x.kpo")


def test_a_route_is_cut_at_the_antimeridian_and_read_back_whole(cli):
    line = [[179.0, 10.0], [179.5, 10.0], [-179.5, 12.0], [-179.0, 12.0]]
    cli.write("a.geojson", json.dumps({"type": "LineString", "coordinates": line}))
    cli.run("build a.geojson --epsilon 0 -o x.kpo")
    (metres,) = answers(cli, "0 3")
    route = cli.run("route x.kpo 0 3 --geojson").stdout
    geometry = json.loads(route)["geometry"]
    assert geometry["type"] == "MultiLineString"
    expected = [[*line[:2], [180, 11]], [[-180, 11], *line[2:]]]
    assert np.array(geometry["coordinates"]) == pytest.approx(np.array(expected))
    cli.write("b.geojson", route)
    cli.run("build b.geojson --epsilon 0 -o x.kpo")
    assert answers(cli, "0 4") == pytest.approx([metres], rel=1e-4)

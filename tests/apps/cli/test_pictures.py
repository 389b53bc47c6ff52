"""draw."""

import struct
import zlib
from xml.etree import ElementTree

import pytest
from harness import town

SVG = "{http://www.w3.org/2000/svg}"
PORTAL_COLOUR = "#e0301e"


def drawn(cli, options, *more):
    cli.run(f"draw {options} -o p.svg", *more)
    return ElementTree.parse(cli.folder / "p.svg").getroot()


def stroke_count(svg, colour=None):
    paths = [path for path in svg.iter(f"{SVG}path") if colour in (None, path.get("stroke"))]
    return sum(path.get("d").count("M") for path in paths)


def test_a_picture_of_distances_has_every_edge_in_many_colours(cli):
    town().build_with(cli)
    svg = drawn(cli, "town.kpo --from 1")
    assert stroke_count(svg) > len(town().us)
    assert len({path.get("stroke") for path in svg.iter(f"{SVG}path")}) > 12


@pytest.mark.parametrize("options", ["", "--method thorup", "--eta 2 --epsilon 0.5"])
def test_deeper_levels_of_a_scale_add_portals(cli, options):
    town().build_with(cli, options)
    scale = cli.json("info town.kpo")["scales"] - 1
    counts = [
        stroke_count(drawn(cli, f"town.kpo --scale {scale} --levels {levels}"), PORTAL_COLOUR)
        for levels in (0, 20)
    ]
    assert counts[0] < counts[1]
    assert "scale" in cli.refusal(f"draw town.kpo --scale {scale + 1} -o p.svg")


def test_a_png_has_its_width_and_is_not_blank(cli):
    town().build_with(cli)
    cli.run("draw town.kpo --from 1 --width 500 -o p.PNG")
    png = (cli.folder / "p.PNG").read_bytes()
    width, height = struct.unpack(">II", png[16:24])
    rows = zlib.decompress(png[png.index(b"IDAT") + 4 :])
    assert (png[1:4], width, len(rows)) == (b"PNG", 500, height * (1 + 3 * width))
    assert len(set(rows)) > 200


def test_an_id_cannot_become_markup_and_coordinates_are_not_needed(cli):
    name = "<script>&é"
    cli.run("build - --format edge-list -o g.kpo", stdin=f"from,to\n{name},b\nb,c\nd,e\n")
    svg = drawn(cli, "g.kpo", "--from", name)
    assert svg.find(f"{SVG}title").text == f"Distances from {name}"
    assert svg.find(f".//{SVG}script") is None
    cli.run("draw g.kpo -o p.png --from", name)


def test_one_vertex_can_be_drawn_but_not_in_any_format_or_size(cli):
    cli.run("demo --vertices 1 -o g.kpo")
    assert "nan" not in ElementTree.tostring(drawn(cli, "g.kpo --from 0"), encoding="unicode")
    assert ".svg or .png" in cli.refusal("draw g.kpo --from 0 -o p.jpg")
    assert "width" in cli.refusal("draw g.kpo --from 0 -o p.png --width 100000")
    assert "--from or --scale" in cli.refusal("draw g.kpo -o p.png")


def test_no_edge_is_drawn_the_long_way_round_the_globe(cases):
    def strokes(graph):
        cases.run(f"build {graph} -o x.kpo")
        return stroke_count(drawn(cases, "x.kpo --from 1"))

    # A ring of eight edges loses one, and a street across the 180th meridian none.
    assert strokes("globe.asc --cell-units degrees") == strokes("globe.asc --cell-units metres")
    assert strokes("dateline.osm") == strokes("overpass-center.osm") + 1

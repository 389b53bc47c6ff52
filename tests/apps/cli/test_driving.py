"""Turns, metres beside the seconds, and segment speeds."""

import json
import math

import pytest

CAR = "--highways drive --directed --cost time"
LEGAL = "--highways drive --directed --turns --epsilon 0"
METRES = f"{CAR} --epsilon 0 --keep-metres"


def answer(cli, words):
    return pytest.approx(float(cli.run(f"query {words}").stdout), abs=0.051)


def test_a_route_goes_round_a_banned_turn_without_turning_in_mid_street(cases):
    assert (
        "restrictions that are obeyed: 1"
        in cases.run(f"build no-left-turn.osm {LEGAL} -o x.kpo").stderr
    )
    assert answer(cases, "x.kpo 1 3") == 627.4
    assert answer(cases, "x.kpo 2 3") == 71.5
    assert cases.run("route x.kpo 1 3").stdout.split() == ["1", "2", "4", "5", "6", "3"]
    found = cases.run("nearest x.kpo 1 -k 9").stdout.splitlines()[1:]
    assert [row.split(",")[1] for row in found] == ["1", "2", "4", "5", "6", "3"]
    info = cases.json("info x.kpo")
    assert (info["vertices"], info["edges"], info["components"], info["turns"]) == (6, 12, 1, True)
    assert cases.json("verify x.kpo")["violations"] == 0
    cases.run("draw x.kpo --scale 0 -o scale.svg")
    cases.write("closure.txt", "4 5 inf\n")
    cases.run("rebuild x.kpo --weights closure.txt -o x.kpo")
    assert answer(cases, "x.kpo 1 3") == math.inf


def test_a_destination_street_is_no_way_through(cases):
    cases.run(f"build destination-shortcut.osm {LEGAL} -o x.kpo")
    assert answer(cases, "x.kpo 1 4") == 945.7
    for start in ("10,50.001", "10,50.002"):
        assert answer(cases, f"x.kpo --points --snap street {start} 10,50.0015") == 55.6


@pytest.mark.parametrize("turns", ["", "--turns"])
def test_metres_are_those_of_the_fastest_route(cases, turns):
    cases.run(f"build bypass.osm {METRES} {turns} -o x.kpo")
    assert cases.json("info x.kpo")["keeps_metres"]
    assert answer(cases, "x.kpo 1 2") == 63.8
    assert answer(cases, "x.kpo --metres 1 2") == 1595.0
    assert answer(cases, "x.kpo --metres --points --snap street 10,50.005 10,50.01") == 556.0
    printed = cases.run("query x.kpo --metres --skip-bad --pairs -", stdin="1 3\n1 9\n").stdout
    assert list(map(float, printed.split())) == pytest.approx([797.5, math.nan], 1e-4, nan_ok=True)
    cases.write("stops.txt", "1\n2\n")
    cases.run("matrix x.kpo --sources stops.txt --metres --integers -o metres.json")
    cells = json.loads((cases.folder / "metres.json").read_text())["distances"]
    assert cells == [[0, 1595], [1595, 0]]


@pytest.mark.parametrize(
    "speeds",
    [
        None,
        "1,3,0\n3,2,45,12.5,a comment, with a comma\n",
        "1e+00,3,0,0\n3,2,45,12.5\n",
        "speed (km/h);to;from\r\n0;3;1\r\n45,0;2;3\r\n",
    ],
)
def test_speeds_set_the_times_of_segments_and_zero_closes(cases, speeds):
    if speeds:
        cases.write("bypass-speeds.csv", speeds)
    cases.run(f"build bypass.osm {METRES} -o x.kpo")
    cases.run("rebuild x.kpo --speeds bypass-speeds.csv -o x.kpo")
    assert answer(cases, "x.kpo 1 2") == 200.2
    assert answer(cases, "x.kpo 3 2") == 63.8
    assert answer(cases, "x.kpo 2 3") == 31.9
    assert answer(cases, "x.kpo --metres 1 2") == 1112.0


def test_the_factor_slows_posted_limits(cases):
    cases.run(f"build bypass.osm {CAR} --maxspeed-factor 0.5 --epsilon 0 -o x.kpo")
    assert answer(cases, "x.kpo 1 2") == 127.6


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (f"build bypass.osm {CAR} --keep-metres -o y.kpo", "needs epsilon 0, not 0.1"),
        ("build bypass.osm --epsilon 0 --keep-metres -o y.kpo", "--cost time"),
        ("build bypass.osm --turns -o y.kpo", "--directed"),
        ("build bypass.osm --maxspeed-factor 0.8 -o y.kpo", "--cost time"),
        (f"build bypass.osm {CAR} --maxspeed-factor -1 -o y.kpo", "from 0.01 to 100"),
        ("query x.kpo --metres 1 2", "--keep-metres"),
        ("matrix x.kpo --metres --sources stops.txt", "--keep-metres"),
        ("rebuild x.kpo -o y.kpo", "--weights is required, or else --speeds"),
        ("rebuild x.kpo --weights a --speeds b -o y.kpo", "not both"),
        ("rebuild metres.kpo --speeds bypass-speeds.csv -o y.kpo", "--cost time"),
        (
            "rebuild x.kpo --speeds negative.csv -o y.kpo",
            'negative.csv:2: the speed "-5" is negative',
        ),
        ("rebuild x.kpo --speeds miles.csv -o y.kpo", 'km/h, but their column is "speed (mph)"'),
        ("rebuild x.kpo --speeds unknown.csv -o y.kpo", 'unknown.csv:2: unknown vertex "9"'),
    ],
)
def test_refusals(cases, words, cause):
    cases.run(f"build bypass.osm {CAR} -o x.kpo")
    cases.run("build bypass.osm -o metres.kpo")
    cases.write("stops.txt", "1\n2\n")
    cases.write("negative.csv", "1,3,30\n3,2,-5\n")
    cases.write("miles.csv", "from,to,speed (mph)\n1,3,30\n")
    cases.write("unknown.csv", "1,3,30\n3,9,30\n")
    assert cause in cases.refusal(words)
    assert not (cases.folder / "y.kpo").exists()

"""build, rebuild, info, verify, bench and the demo."""

import json
import re
import resource

import pytest
from harness import ROOT, town

INFO_KEYS = {
    *("vertices", "edges", "components", "method", "epsilon", "eta", "bytes", "format_version"),
    *("scales", "clusters", "classes", "key_portal_tables", "max_probes", "layout", "swept_by"),
}
BUILD_KEYS = {
    "seconds",
    "threads",
    "stages",
    "work_seconds",
    "span_seconds",
    "peak_bytes",
    "sweeps",
}
MAP = "type octile\nheight 2\nwidth 3\nmap\n...\n...\n"


def test_build_and_info_give_the_same_figures(cli):
    built = json.loads(town().build_with(cli, "--json --threads 3 --pin --trace t.json").stdout)
    info = cli.json("info town.kpo")
    assert set(info) >= INFO_KEYS
    assert set(built) >= BUILD_KEYS
    assert {key: built[key] for key in info} == info
    assert (info["vertices"], info["edges"], info["components"]) == (400, len(town().us), 2)
    assert (info["method"], info["epsilon"], info["eta"]) == ("gu-xu", 0.1, None)
    assert info["bytes"] == (cli.folder / "town.kpo").stat().st_size
    assert built["threads"] == 3
    assert 0 < built["span_seconds"] <= built["work_seconds"]
    assert json.loads((cli.folder / "t.json").read_text())["traceEvents"]
    assert ["vertices", "400"] in map(str.split, cli.run("info town.kpo").stdout.splitlines())


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--epsilon 0", ("gu-xu", 0, None)),
        ("--eta 2 --epsilon 0.5", ("gu-xu", 0.5, 2)),
        ("--eta 1 --sweeps dijkstra", ("gu-xu", 0.1, 1)),
        ("--method thorup", ("thorup", 0.1, None)),
        ("--method additive --eta 1", ("additive", 0.1, 1)),
    ],
)
def test_every_method_builds_and_verifies(cli, options, expected):
    town(150).build_with(cli, options)
    info = cli.json("info town.kpo")
    assert (info["method"], info["epsilon"], info["eta"]) == expected
    verified = cli.json("verify town.kpo")
    assert (verified["pairs"], verified["violations"]) == (150 * 150, 0)


def test_sweeps_are_chosen_and_counted_in_builds_and_rebuilds(cli):
    built = json.loads(town().build_with(cli, "--eta 1 --sweeps dijkstra --json").stdout)
    nodes = built["sweeps"]["dijkstra"]
    assert nodes > 0 == built["sweeps"]["products"]
    cli.write("same.txt", f"{town().us[0] + 1} {town().vs[0] + 1} {town().lengths[0]}\n")
    again = "rebuild town.kpo --weights same.txt -o next.kpo --sweeps"
    assert cli.json(f"{again} products")["sweeps"] == {"dijkstra": 0, "products": nodes}
    assert cli.json(f"{again} dijkstra")["sweeps"] == built["sweeps"]
    assert (cli.folder / "next.kpo").read_bytes() == (cli.folder / "town.kpo").read_bytes()
    assert "auto, dijkstra or products" in cli.refusal(f"{again} both")
    town().build_with(cli, "")
    assert "eta" in cli.refusal(f"{again} dijkstra")


def test_build_says_what_it_merged_and_dropped(cli):
    arcs = ["1 2 5", "2 1 7", "2 3 1", "3 3 4", "4 5 0", "5 4 0", "4 5 9"]
    cli.write("g.gr", "p sp 5 7\n" + "".join(f"a {arc}\n" for arc in arcs))
    result = cli.run("build g.gr -o g.kpo")
    assert not result.stdout
    for said in ("1 one-way arc", "1 unequal", "1 parallel", "1 loop", "1 zero", "2 components"):
        assert said in result.stderr
    assert "g.gr" in cli.refusal("build g.gr -o g.kpo --strict")


@pytest.mark.parametrize(
    ("text", "options", "pair", "distance"),
    [
        ("a,b,km,min\nx,y,3,8\n", "--format edge-list --columns a,b,min", "x y", 8),
        (MAP, "--format moving-ai --four-connected", "0 4", 2),
        (MAP, "--format moving-ai", "0 4", 2**0.5),
    ],
)
def test_reading_options_reach_the_reader(cli, text, options, pair, distance):
    cli.run(f"build - -o g.kpo --epsilon 0 {options}", stdin=text)
    assert float(cli.run(f"query g.kpo {pair}").stdout) == distance


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--epsilon -1", "epsilon must be"),
        ("--epsilon nan", "epsilon must be"),
        ("--epsilon 0.1x", "--epsilon: '0.1x' is not a number"),
        ("--eta 0", "eta must be"),
        ("--eta -1", "--eta: '-1'"),
        ("--eta 1 --method thorup", "has no eta"),
        ("--method fast", "gu-xu"),
        ("--memory-limit lots", "not a size"),
        ("--highways sail", "walk"),
        ("--max-vertices 1", "limit"),
        ("--trace g.kpo", "would replace the oracle"),
        ("--frobnicate", "keyportal build --help"),
    ],
)
def test_a_bad_option_gets_one_line(cli, options, cause):
    cli.write("g.gr", "p sp 2 1\na 1 2 3\n")
    assert cause in cli.refusal(f"build g.gr -o g.kpo {options}")
    assert not (cli.folder / "g.kpo").exists()


def test_bad_input_and_output_are_named(cli):
    cli.write("g.gr", "p sp 2 1\na 1 2 -3\n")
    assert "g.gr:2:" in cli.refusal("build g.gr -o g.kpo")
    assert "absent.gr" in cli.refusal("build absent.gr -o g.kpo")
    assert "nowhere/g.kpo: cannot write" in cli.refusal("build g.gr -o nowhere/g.kpo")
    assert "would replace an input" in cli.refusal("build g.gr -o ./g.gr")
    assert "g.gr" in cli.refusal("info g.gr")


def test_too_little_memory_or_disk_is_code_3_and_keeps_the_old_file(cli):
    town().build_with(cli)
    before = (cli.folder / "town.kpo").read_bytes()
    again = "build town.gr -o town.kpo --epsilon 0.2"
    assert "memory" in cli.refusal(f"{again} --memory-limit 1K", code=3)

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    assert "town.kpo" in cli.refusal(again, code=3, preexec_fn=small_disk)
    assert (cli.folder / "town.kpo").read_bytes() == before


def test_rebuild_closes_and_reopens_an_edge_in_place(cli):
    cli.run("build - --format edge-list -o g.kpo --epsilon 0", stdin="1 2 4\n2 3 5\n")
    for length, answer in (("inf", "inf\n"), ("1.5", "5.5\n")):
        cli.write("changes.txt", f"3 2 {length}\n")
        cli.run("rebuild g.kpo --weights changes.txt -o g.kpo")
        assert cli.run("query g.kpo 1 3").stdout == answer
    cli.write("changes.txt", "1 2 1\n1 3 1\n")
    assert "changes.txt:2:" in cli.refusal("rebuild g.kpo --weights changes.txt -o g.kpo")


def test_verify_exits_with_1_when_a_published_length_disagrees(cli):
    cli.write("m.map", MAP)
    cli.run("build m.map -o m.kpo")
    for length, code in (("2.41421356", 0), ("3.00000000", 1)):
        cli.write("m.scen", f"version 1\n0\tm.map\t3\t2\t0\t0\t2\t1\t{length}\n")
        result = cli.run("verify m.kpo --scenario m.scen --json", code=code)
        assert json.loads(result.stdout)["violations"] == code
    assert "from 0 to 5" in result.stderr


def test_the_terrain_of_the_run_script_needs_covers_and_key_lines(cli):
    terrain = re.search(r"terrain=\((.*)\)", (ROOT / "run").read_text())[1]
    shown = cli.run(f"demo {terrain} --eta 1").stdout
    counts = re.search(r"(\d+) scales, (\d+) clusters and (\d+) tables", shown).groups()
    scales, clusters, tables = map(int, counts)
    assert clusters > scales
    assert tables > 0


def test_the_demo_checks_itself_and_saves_an_oracle_to_time(cli):
    assert " 0 outside the guarantee" in cli.run("demo --vertices 500 -o demo.kpo").stdout
    speed = cli.json("bench demo.kpo --count 1000")
    assert speed["pairs"] == 1000
    assert min(speed["single_ns"], speed["batch_ns"]) > 0

"""Help, version, signals and streams."""

import os
import pty
import re
import select
import signal

import pytest
from harness import PATIENCE, ROOT, town

COMMANDS = [
    *("demo", "build", "rebuild", "query", "matrix", "nearest"),
    *("route", "snap", "draw", "info", "verify", "bench"),
]
ENDLESS_MATRIX = "matrix town.kpo --sources ids.txt -o /dev/null"


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_the_manual_has_each_option(cli, command):
    assert f"keyportal {command}" in cli.run("--help").stdout
    options, examples = cli.run(f"{command} --help").stdout.split("Examples:")
    assert f"keyportal {command}" in examples
    manual = (ROOT / "docs/command-line.md").read_text()
    assert set(re.findall(r"--[a-z-]+", options + examples)) <= set(
        re.findall(r"--[a-z-]+", manual)
    )


def test_the_version_is_the_projects(cli):
    version = re.search(r"keyportal VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
    assert cli.run("--version").stdout == f"keyportal {version}\n"


def test_a_missing_or_unknown_command_points_to_the_help(cli):
    assert "--help" in cli.refusal("")
    assert "no command 'biuld'" in cli.refusal("biuld")


def test_an_error_stays_one_line_whatever_it_quotes(cli):
    assert r"two\x0alines\x1b" in cli.refusal("info", "two\nlines\x1b")


def test_a_full_standard_output_is_code_3(cli):
    with open("/dev/full", "w") as full:
        assert "standard output" in cli.refusal("--version", code=3, stdout=full)


def test_ctrl_c_ends_a_read_from_a_silent_pipe(cli):
    os.mkfifo(cli.folder / "g.gr")
    with cli.start("build g.gr -o g.kpo") as process, open(cli.folder / "g.gr", "w"):
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
        assert process.stderr.read() == "keyportal: interrupted\n"
    assert os.listdir(cli.folder) == ["g.gr"]


def test_ctrl_c_ends_a_build_and_saves_nothing(cli):
    with cli.start("demo --vertices 300000 --epsilon 0.01 -o g.kpo") as process:
        assert process.stdout.readline().startswith("terrain")
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert not os.listdir(cli.folder)


def test_long_work_shows_a_bar_on_a_terminal_and_plain_lines_elsewhere(cli):
    town().build_with(cli)
    cli.write("ids.txt", "1\n2\n" * 100_000)
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with cli.start(ENDLESS_MATRIX, stderr=terminal, env=environment) as process:
        shown = os.read(screen, 1000) if select.select([screen], [], [], PATIENCE)[0] else b""
        process.send_signal(signal.SIGINT)
    os.close(screen)
    os.close(terminal)
    assert re.search(rb"\r.*\[[#.]{30}\] +\d+% matrix", shown)

    with cli.start(ENDLESS_MATRIX) as process:
        logged = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert re.fullmatch(r" *\d+% matrix\n", logged)

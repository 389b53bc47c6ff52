"""Help, version, signals and streams."""

import functools
import json
import os
import pty
import re
import select
import signal
import subprocess

import pytest
from harness import BUILD, PATIENCE, PROGRAM, ROOT, town

COMMANDS = [
    *("demo", "build", "rebuild", "query", "matrix", "nearest"),
    *("route", "snap", "draw", "info", "verify", "bench"),
]
ENDLESS_MATRIX = "matrix town.kpo --sources ids.txt -o /dev/null --threads 1"
#: With this environment no save can end, so a signal never comes too late.
STUCK_DISK = os.environ | {"LD_PRELOAD": str(BUILD / "tests/libstuck_disk.so")}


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
    with cli.start("demo --vertices 300000 --epsilon 0.01 -o g.kpo", env=STUCK_DISK) as process:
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


def test_an_ignored_ctrl_c_stays_ignored(cli):
    os.mkfifo(cli.folder / "g.txt")
    ignore = functools.partial(signal.signal, signal.SIGINT, signal.SIG_IGN)
    with cli.start("build g.txt -o g.kpo", preexec_fn=ignore) as process:
        with open(cli.folder / "g.txt", "w") as pipe:
            process.send_signal(signal.SIGINT)
            pipe.write("1 2 3\n")
        assert process.wait(PATIENCE) == 0


def test_ctrl_c_while_saving_keeps_the_old_file(cli):
    cli.write("g.txt", "1 2 3\n")
    cli.write("g.kpo", "old")
    with cli.start("build g.txt -o g.kpo", env=STUCK_DISK) as process:
        assert "stuck\n" in process.stderr
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert (cli.folder / "g.kpo").read_text() == "old"
    assert sorted(os.listdir(cli.folder)) == ["g.kpo", "g.txt"]


def test_ctrl_c_after_the_save_lets_the_command_finish(cli):
    cli.write("g.txt", "1 2 3\n")
    os.mkfifo(cli.folder / "trace")
    with cli.start("build g.txt -o g.kpo --trace trace") as process:
        while process.poll() is None and not (cli.folder / "g.kpo").exists():
            pass
        process.send_signal(signal.SIGINT)
        assert "traceEvents" in (cli.folder / "trace").read_text()
        assert process.wait(PATIENCE) == 0


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_the_name_of_a_descriptor_is_written_and_never_replaced(cli, name):
    cli.write("g.txt", "1 2 3\n")
    cli.write("ids.txt", "1\n2\n")
    cli.write("log", "before\n")
    (cli.folder / "link").symlink_to("/dev/stdout")
    cli.run("build g.txt --epsilon 0 -o g.kpo")
    with open(cli.folder / "log", "a") as log:
        cli.run(f"matrix g.kpo --sources ids.txt -o {name}", stdout=log)
    assert (cli.folder / "log").read_text() == "before\nid,1,2\n1,0,3\n2,3,0\n"


@pytest.mark.skipif("sanitizers" in BUILD.name, reason="the sanitizers hold memory of their own")
@pytest.mark.parametrize("method", ["", "--eta 1", "--method additive", "--method thorup"])
def test_the_account_covers_the_resident_memory(cli, method):
    cli.write("g.txt", "".join(f"{2 * i} {2 * i + 1} 1\n" for i in range(60_000)))

    def resident(options):
        # A child's peak starts at its parent's, so the parent must be a small process.
        measure = ["/usr/bin/time", "-f", "%M", PROGRAM, "build", "g.txt", "-o", "g.kpo", "--json"]
        command = [*measure, "--threads", "2", *f"{method} {options}".split()]
        result = subprocess.run(command, cwd=cli.folder, capture_output=True, text=True)
        return 1024 * int(result.stderr.split()[-1]), result.stdout

    before, _ = resident("--memory-limit 1K")
    whole, report = resident("")
    peak = json.loads(report)["peak_bytes"]
    slack = 12 << 20
    assert whole - before < 1.2 * peak + slack
    limited, _ = resident(f"--memory-limit {peak // 2}")
    assert limited - before < 1.2 * peak / 2 + slack

"""The manual's examples run, and its links lead somewhere."""

import os
import re
import subprocess
import sys

import pytest
from harness import BUILD, ROOT, real_data

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNABLE = [
    "README.md",
    "docs/command-line.md",
    "docs/python.md",
    "docs/deliveries.md",
    "docs/driving.md",
    "docs/rasters.md",
]
MAPS = {
    "README.md": {
        f"USA-road-d.NY.{end}": f"road/USA-road-d.NY.{end}" for end in ("gr.gz", "co.gz")
    },
    "docs/deliveries.md": {"city.osm.pbf": "osm/Helsinki.osm.pbf"},
}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def without_spacing(code):
    return "".join(code.split())


@pytest.mark.parametrize("name", RUNNABLE)
def test_examples_run_and_print_what_is_shown(name, tmp_path, module_folder):
    for link, source in MAPS.get(name, {}).items():
        (tmp_path / link).symlink_to(real_data(source))
    paths = {"PATH": f"{BUILD}:{os.environ['PATH']}", "PYTHONPATH": str(module_folder)}

    def output_of(*command):
        options = {"cwd": tmp_path, "env": os.environ | paths, "text": True}
        return subprocess.check_output(command, **options)

    session = "".join(blocks(ROOT / name, "console"))
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", session, re.MULTILINE)
    program = "".join(blocks(ROOT / name, "python"))
    assert steps or program
    for command, shown in steps:
        printed = output_of("bash", "-o", "pipefail", "-c", command)
        assert not shown or printed == shown, command
    output_of(sys.executable, "-W", "error", "-c", program)


@pytest.mark.parametrize("name", ["README.md", "docs/library.md", "docs/servers.md"])
def test_cpp_comes_from_the_compiled_examples(name):
    examples = "".join(path.read_text() for path in (ROOT / "docs/examples").glob("*.cpp"))
    shown = blocks(ROOT / name, "cpp")
    assert shown
    assert [code for code in shown if without_spacing(code) not in without_spacing(examples)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r'(?:\]\(|src=")([^):#"]+)[)#"]', page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []

"""The folders of the library include each other in one direction only."""

import re
from pathlib import PurePath

from harness import ROOT

#: Each may include those before it. A new folder of stages must take its place here.
ORDER = [
    "core",
    "stages/support",
    "stages/support/kernels",
    "stages/shape/separators",
    "stages/shape",
    "stages/customise",
    "stages/plan",
    "stages/fill",
    "stages/classes",
    "stages/cover",
    "stages/freeze",
    "stages/update",
    "pipeline",
]


def rank(path):
    path = PurePath(path)
    return ORDER.index(str(path.parent) if path.parts[0] == "stages" else path.parts[0])


def backward_includes(sources):
    return [
        (path, included)
        for path, text in sources.items()
        for included in re.findall(r'^#include "(.*)"', text, re.MULTILINE)
        if rank(included) > rank(path)
    ]


def test_no_folder_includes_a_later_one():
    sources = {
        str(path.relative_to(ROOT)): path.read_text()
        for top in ("core", "stages", "pipeline")
        for path in (ROOT / top).rglob("*.[ch]*")
    }
    assert {rank(path) for path in sources} == set(range(len(ORDER)))
    assert backward_includes(sources) == []


def test_a_cycle_would_be_found():
    plan, fill = "stages/plan/plan.hpp", "stages/fill/fill.hpp"
    sources = {plan: f'#include "{fill}"\n', fill: f'#include "{plan}"\n'}
    assert backward_includes(sources) == [(plan, fill)]

"""Fixtures for the tests of the programs, the Python module and the manual.

They test the build in `build/`, or in the folder that $KEYPORTAL_BUILD names.
"""

import importlib
import shutil
import signal
import subprocess
import sys

import pytest
from harness import BUILD, CASES, Cli

# A shell starts background jobs with SIGINT ignored, and the tests of Ctrl-C would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def cli(tmp_path):
    """The command line, working in an empty folder."""
    return Cli(tmp_path)


@pytest.fixture
def cases(cli):
    """The same, in a folder with the small inputs."""
    shutil.copytree(CASES, cli.folder, dirs_exist_ok=True)
    return cli


@pytest.fixture(scope="session")
def module_folder(tmp_path_factory):
    """The Python package, installed by the same rules that make a wheel."""
    folder = tmp_path_factory.mktemp("site-packages")
    install = ["cmake", "--install", BUILD, "--component", "python", "--prefix", folder]
    subprocess.run(install, check=True, capture_output=True)
    return folder


@pytest.fixture(scope="session")
def keyportal(module_folder):
    sys.path.insert(0, str(module_folder))
    return importlib.import_module("keyportal")

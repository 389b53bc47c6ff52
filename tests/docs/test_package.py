"""The installed package serves a project outside the checkout, and CPack makes a .deb."""

import shutil
import subprocess

import pytest
from harness import BUILD, ROOT


def output_of(*command, folder=None):
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    output_of("cmake", "--install", BUILD, "--prefix", folder)
    return folder


@pytest.fixture(scope="module")
def examples(prefix, tmp_path_factory):
    """The folder of the manual's programs, built with find_package."""
    project = shutil.copytree(ROOT / "docs/examples", tmp_path_factory.mktemp("user") / "project")
    output_of("cmake", "-S", project, "-B", project / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", project / "build", "--parallel", "2")
    return project / "build"


def test_the_examples_and_the_installed_program_agree(prefix, examples, tmp_path):
    built = output_of(examples / "first_oracle", folder=tmp_path)
    question = (tmp_path / "terrain.kpo", "0", "9999")
    assert output_of(examples / "query_only", *question) == built
    answer = output_of(prefix / "bin/keyportal", "query", *question)
    assert float(answer) == pytest.approx(float(built), rel=1e-5)
    assert output_of(examples / "questions", folder=tmp_path).endswith("950 300 church 2 10 0\n")
    assert output_of(examples / "live_updates", folder=tmp_path)


def test_querying_needs_neither_tbb_nor_hwloc(prefix, examples, tmp_path):
    for name, needs_them in (("query_only", False), ("first_oracle", True)):
        libraries = output_of("ldd", examples / name)
        assert ("libtbb" in libraries, "libhwloc" in libraries) == (needs_them, needs_them)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(user CXX)\n"
        "find_package(keyportal REQUIRED COMPONENTS query)\n"
    )
    options = (f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON")
    output_of("cmake", "-S", tmp_path, "-B", tmp_path / "build", *options)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_the_deb_has_the_program_and_names_its_dependencies(tmp_path):
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("keyportal_*.deb")
    contents = output_of("dpkg-deb", "--contents", package)
    for path in ("usr/bin/keyportal\n", "include/keyportal/oracle.hpp", "keyportal-config.cmake"):
        assert path in contents
    assert ".py" not in contents
    needed = {
        entry.split()[0] for entry in output_of("dpkg-deb", "-f", package, "Depends").split(",")
    }
    assert {"libc6", "libtbb12", "libtbb-dev", "libhwloc-dev"} <= needed

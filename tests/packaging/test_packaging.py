"""Each way to install Isleplan, used from another folder once the checkout is gone.

These tests build the last commit, not the working tree. They take minutes and use pip, so only CI runs them.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

GIT_URL = Path(__file__).resolve().parents[2].as_uri()
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}
MPIRUN = ("mpirun", "--oversubscribe", "--bind-to", "none", "-n", "2")


def run(*command, cwd=None):
    result = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, timeout=1800)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def build(source, folder, *options):
    run("cmake", "-S", source, "-B", folder, *options)
    run("cmake", "--build", folder, "--parallel", str(os.cpu_count()))


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """An installed prefix, a Debian package and a wheel, from a clone that is then deleted."""
    folder = tmp_path_factory.mktemp("release")
    clone, prefix = folder / "clone", folder / "first prefix"
    run("git", "clone", GIT_URL, clone)
    without_tests = ["-DISLEPLAN_TESTS=OFF", "-DISLEPLAN_BENCHMARKS=OFF"]
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("GTest", "benchmark", "rapidcheck")]
    quickly = ["-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"]
    build(clone, clone / "build", "-DISLEPLAN_WERROR=ON", *quickly, *without_tests, *hidden)
    run("cmake", "--install", clone / "build", "--prefix", prefix)
    installed = (clone / "build/install_manifest.txt").read_text().splitlines()
    outside = [path for path in installed if not Path(path).is_relative_to(prefix)]
    run("cpack", "-B", folder, cwd=clone / "build")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, clone / "scripts")
    shutil.rmtree(clone)
    [deb], [wheel] = folder.glob("*.deb"), folder.glob("*.whl")
    return SimpleNamespace(prefix=prefix.rename(folder / "moved prefix"), outside=outside, deb=deb, wheel=wheel)


def solve_example(prefix, folder):
    instance = prefix / "share/isleplan/instances/moon-5x21-fixed.json"
    options = ["--algorithm", "ga", "--threads", "1", "--out", "run.h5", "--json"]
    summary = json.loads(run(*MPIRUN, prefix / "bin/isleplan", "solve", instance, *options, cwd=folder))
    assert (summary["makespan"], summary["ranks"]) == (1363, 2)


def assert_reports(folder, *command):
    run(*command, "run.h5", "--out", "report.html", cwd=folder)
    page = (folder / "report.html").read_text()
    assert "1363" in page.replace(",", "")
    assert "<style" in page


def test_the_prefix_solves_and_reports(release, tmp_path):
    solve_example(release.prefix, tmp_path)
    assert_reports(tmp_path, release.prefix / "bin/isleplan", "report")


def test_nothing_is_installed_outside_the_prefix(release):
    assert release.outside == []


def test_the_slurm_scripts_are_installed_with_their_permissions(release):
    for entry in run("git", "ls-tree", "-r", "HEAD", "slurm", cwd=Path(__file__).parents[2]).splitlines():
        mode, _, _, path = entry.split()
        installed = release.prefix / "share/isleplan" / path
        assert installed.is_file()
        assert os.access(installed, os.X_OK) == (mode == "100755")


@pytest.mark.parametrize("age", ["current", "first release"])
def test_the_example_builds_against_the_installed_library(release, tmp_path, age):
    kept = Path(__file__).parents[1] / "end_to_end/releases/1.0/example"
    source = release.prefix / "share/doc/isleplan/examples" if age == "current" else kept
    build(source, tmp_path, f"-DCMAKE_PREFIX_PATH={release.prefix}")
    [program] = [path for path in tmp_path.iterdir() if path.is_file() and os.access(path, os.X_OK)]
    assert "makespan" in run(*MPIRUN, program, cwd=tmp_path)


def test_the_debian_package_solves_and_reports(release, tmp_path):
    run("dpkg-deb", "--extract", release.deb, tmp_path)
    solve_example(tmp_path / "usr", tmp_path)
    assert_reports(tmp_path, tmp_path / "usr/bin/isleplan", "report")


def test_the_debian_package_names_its_dependencies(release):
    depends = run("dpkg-deb", "--field", release.deb, "Depends")
    for package in ("openmpi-bin", "libopenmpi", "libhdf5", "libboost-program-options", "libhwy", "python3-h5py"):
        assert package in depends
    assert "Inst isleplan" in run("apt-get", "install", "--simulate", "--reinstall", release.deb)


def test_the_debian_package_cleans_up_after_python(release, tmp_path):
    run("dpkg-deb", "--control", release.deb, tmp_path)
    assert os.access(tmp_path / "prerm", os.X_OK)
    assert "py3clean" in (tmp_path / "prerm").read_text()


def test_pip_installs_the_wheel_and_all_it_needs(release, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    run(tmp_path / "venv/bin/pip", "install", release.wheel)
    solve_example(release.prefix, tmp_path)
    assert_reports(tmp_path, tmp_path / "venv/bin/isleplan-report")


def test_pip_installs_from_the_git_url(release, tmp_path):
    run(sys.executable, "-m", "venv", "--system-site-packages", tmp_path / "venv")
    run(tmp_path / "venv/bin/pip", "install", f"git+{GIT_URL}#subdirectory=scripts")
    solve_example(release.prefix, tmp_path)
    assert_reports(tmp_path, tmp_path / "venv/bin/isleplan-report")

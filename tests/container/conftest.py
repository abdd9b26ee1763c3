"""An image of the program, and the cluster of tests/slurm to run it on."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1]))
from slurm.conftest import PROGRAM, ROOT, instances, isleplan, slurm, slurm_configuration  # noqa: F401


def copy_with_libraries(programs, root):
    listing = subprocess.run(["ldd", *programs], capture_output=True, text=True, check=True).stdout
    for file in {*map(str, programs), *re.findall(r"(/\S+) \(0x", listing)}:
        copy = root / file.removeprefix("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy)


def stand_in_for_packages(root):
    """Fills `root` with this machine's program and Open MPI, in place of the definition's %post."""
    libraries = next(Path("/usr/lib").glob("*-linux-gnu"))
    plug_ins = [*libraries.glob("openmpi/lib/openmpi3/*.so"), *libraries.glob("pmix2/lib/pmix/*.so")]
    copy_with_libraries([PROGRAM, "/bin/sh", *plug_ins], root)
    (root / "usr/bin").mkdir(exist_ok=True)
    (root / str(PROGRAM).removeprefix("/")).rename(root / "usr/bin/isleplan")


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    """$ISLEPLAN_IMAGE, or else one that is built from the definition's stages without their %post."""
    if subprocess.run(["unshare", "--user", "true"], check=False).returncode != 0:
        pytest.skip("user namespaces cannot start")
    if "ISLEPLAN_IMAGE" in os.environ:
        return Path(os.environ["ISLEPLAN_IMAGE"]).resolve()
    folder = tmp_path_factory.mktemp("image")
    stand_in_for_packages(folder / "root")
    definition = (ROOT / "apptainer/isleplan.def").read_text()
    definition = re.sub(r"Bootstrap: .*\nFrom: .*", f"Bootstrap: localimage\nFrom: {folder}/root", definition)
    definition = re.sub(r"^%(post|files from build)\n( .*\n)+", "", definition, flags=re.MULTILINE)
    (folder / "isleplan.def").write_text(definition)
    subprocess.run(["apptainer", "build", folder / "isleplan.sif", folder / "isleplan.def"], cwd=ROOT, check=True)
    return folder / "isleplan.sif"

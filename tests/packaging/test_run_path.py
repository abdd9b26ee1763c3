"""A library that a module provides through LIBRARY_PATH is still found once the module is unloaded."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# A small program at the end of the project gets the run path that Isleplan's own would, and builds in a second.
PROBE = """
function(add_probe)
    add_executable(probe ${PROBE_FOLDER}/probe.c)
    target_link_libraries(probe PRIVATE ${PROBE_FOLDER}/module/libsite.so)
    install(TARGETS probe COMPONENT probe)
endfunction()
cmake_language(DEFER CALL add_probe)
"""


def test_an_installed_program_remembers_the_folders_of_library_path(tmp_path):
    def run(*command, **variables):
        subprocess.run(command, cwd=tmp_path, env=os.environ | variables, check=True)

    (tmp_path / "module").mkdir()
    (tmp_path / "site.c").write_text("int site(void) { return 0; }\n")
    (tmp_path / "probe.c").write_text("int site(void);\nint main(void) { return site(); }\n")
    (tmp_path / "probe.cmake").write_text(PROBE)
    run("cc", "-shared", "-fPIC", "-Wl,-soname,libsite.so", "site.c", "-o", "module/libsite.so")

    module = {"LIBRARY_PATH": str(tmp_path / "module")}
    probe = [f"-DCMAKE_PROJECT_isleplan_INCLUDE={tmp_path}/probe.cmake", f"-DPROBE_FOLDER={tmp_path}"]
    run("cmake", "-S", ROOT, "-B", "build", "-DISLEPLAN_TESTS=OFF", "-DISLEPLAN_BENCHMARKS=OFF", *probe, **module)
    run("cmake", "--build", "build", "--target", "probe", **module)
    run("cmake", "--install", "build", "--component", "probe", "--prefix", "prefix")
    assert subprocess.run([tmp_path / "prefix/bin/probe"], check=False).returncode == 0

"""A program that was written for release 1.1.0 keeps working. Never change it."""

import sys


def test_its_program_finds_what_that_release_found(run, root):
    """The figures are those of the same run in the release's kept study."""
    kept = root / "tests/end_to_end/releases/1.1"
    printed = run(sys.executable, kept / "example/program.py", kept / "inputs")
    assert printed == "tardiness 33, makespan 29.25, 49 evaluations\n"

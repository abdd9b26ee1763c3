"""The typed options of the Python package are those of the program. This needs no compiled module."""

import re
import runpy
from pathlib import Path
from typing import Literal, get_args, get_origin

TYPES = runpy.run_path(str(Path(__file__).resolve().parents[2] / "src/python/isleplan/_options.py"))
BY_PLACEHOLDER = {"": bool, "N": TYPES["Whole"], "RATE": TYPES["Number"], "TIME": TYPES["Duration"]}


def options_in_help(isleplan, command):
    """By Python's name: the placeholder of the value, and the keywords that it may be."""
    entries = re.findall(
        r"^  (?:-\w, )?--([\w-]+) ?(\S*).*(?:\n {8,}\((.*)\)$)?", isleplan(command, "--help").stdout, re.M
    )
    return {name.replace("-", "_"): (value, set(re.findall(r"[^, ]+", words))) for name, value, words in entries}


def keywords(annotation):
    return {word for each in get_args(annotation) if get_origin(each) is Literal for word in get_args(each)}


def test_the_typed_options_are_those_of_solve(isleplan):
    program, typed = options_in_help(isleplan, "solve"), TYPES["Options"].__annotations__
    assert typed.keys() == program.keys() - {"dry_run"}, "update Options in src/python/isleplan/_options.py"
    for name, annotation in typed.items():
        placeholder, words = program[name]
        if words:
            assert keywords(annotation) == words - {"file:EDGES"}, name
        elif placeholder in BY_PLACEHOLDER:
            assert annotation == BY_PLACEHOLDER[placeholder] | None, name


def test_the_options_of_reading_are_those_that_check_shares_with_solve(isleplan):
    shared = options_in_help(isleplan, "check").keys() & options_in_help(isleplan, "solve").keys()
    assert TYPES["ReadingOptions"].__annotations__.keys() == shared - {"json"}

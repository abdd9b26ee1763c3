"""The configuration that `--control` names."""

import re
from collections.abc import Iterable

from ..errors import InputError
from ..records.study import Configuration, Study
from ..text import listed, printable, quoted
from .legend_names import legend_names


def find_control(study: Study, wanted: str) -> str:
    """By its name, by its words in figures, or by values that only it has. Raises InputError."""
    if wanted in study.configurations:
        return wanted
    found = [name for name, words in legend_names(study).items() if words == wanted]
    terms = set(re.findall(r"[^\s,]+", _plain(wanted)))
    found = found or [name for name, each in study.configurations.items() if terms and _has_terms(each, terms)]
    # One island stands for the cells of every topology, but `isolated` means the configuration that is named so.
    found = [name for name in found if terms <= _terms(name.split())] or found
    if len(found) == 1:
        return found[0]
    names = listed([quoted(printable(name)) for name in found or study.configurations], 12)
    fault = f"fits several configurations: {names}" if found else f"is no configuration; this study has {names}"
    raise InputError(f"--control: {quoted(printable(wanted))} {fault}")


def _plain(text: str) -> str:
    return text.casefold().replace("_", "-")


def _terms(words: Iterable[str]) -> set[str]:
    """Each `OPTION=VALUE` may go by its value too."""
    return {_plain(term) for word in words for term in (word, word.partition("=")[2])}


def _has_terms(configuration: Configuration, terms: set[str]) -> bool:
    """In its name and one of its cells."""
    settings = ([f"{name}={value}" for name, value in cell.items()] for cell in configuration.cells or [{}])
    return any(terms <= _terms([*configuration.name.split(), *own]) for own in settings)

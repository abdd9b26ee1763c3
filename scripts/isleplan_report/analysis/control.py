"""The configuration that `--control` names."""

import re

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
    if len(found) == 1:
        return found[0]
    names = listed([quoted(printable(name)) for name in found or study.configurations], 12)
    fault = f"fits several configurations: {names}" if found else f"is no configuration; this study has {names}"
    raise InputError(f"--control: {quoted(printable(wanted))} {fault}")


def _plain(text: str) -> str:
    return text.casefold().replace("_", "-")


def _has_terms(configuration: Configuration, terms: set[str]) -> bool:
    """Each term is a word of the name, or `OPTION=VALUE` or `VALUE` of one of its cells."""
    for cell in configuration.cells or [{}]:
        own = [*configuration.name.split(), *map(str, cell.values()), *(f"{name}={it}" for name, it in cell.items())]
        if terms <= set(map(_plain, own)):
            return True
    return False

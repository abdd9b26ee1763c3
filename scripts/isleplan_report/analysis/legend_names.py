"""Configurations' names in words, for legends: `ring, every 5 generations` for `topology=ring migration-interval=5`."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from ..records.run import Value
from ..records.study import Study

_PHRASES = {
    "algorithm": "{}",
    "topology": "{}",
    "decoder": "{} decoder",
    "islands": "{} islands",
    "migrants": "{} migrants",
    "generations": "{} generations",
    "evaluations": "{} evaluations",
    "migration-interval": "every {} generations",
    "emigrants": "{} emigrants",
    "replace": "replacing {} residents",
    "time-limit": "{} s",
    "per-island": "by island {}",
}
_EXCEPTIONS = {
    ("algorithm", "ga"): "GA",
    ("per-island", "none"): "islands alike",
    ("per-island", ""): "islands alike",
    ("islands", "1"): "1 island",
    ("migrants", "1"): "1 migrant",
    ("generations", "1"): "1 generation",
    ("migration-interval", "1"): "every generation",
}


def phrase(option: str, value: Value) -> str:
    text = str(value)
    if option == "start-from" or text.startswith("file:"):
        text = PurePosixPath(text.removeprefix("file:")).name
    pattern = _PHRASES.get(option, option.replace("-", " ") + " {}")
    return _EXCEPTIONS.get((option, text)) or pattern.format(text)


def legend_names(study: Study) -> dict[str, str]:
    """By configuration. If words would make two alike, all keep their names."""
    varied = study.manifest.get("varied", [])
    names = {name: _in_words(name, varied) for name in study.configurations}
    return names if len(set(names.values())) == len(names) else {name: name for name in names}


def _in_words(name: str, varied: Sequence[str]) -> str:
    if not varied:
        return name
    own, *settings = re.split(f"(?:^| )({'|'.join(map(re.escape, varied))})=", name)
    return ", ".join(filter(None, [own, *map(phrase, settings[::2], settings[1::2])]))

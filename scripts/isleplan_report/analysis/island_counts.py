"""A study's configurations as lines over the number of islands."""

from collections import defaultdict
from collections.abc import Sequence

from ..records.run import Value
from ..records.study import Configuration
from .legend_names import phrase
from .migration import MIGRATION_OPTIONS

_Setting = dict[str, Value]


def lines_over_islands(configurations: Sequence[Configuration]) -> dict[str, dict[int, str]]:
    """By a line's name and a number of islands: the configuration. Only lines of two points or more.

    Lines differ in the options that vary at one number of islands. Those that follow from it, such as a time limit
    that grows with it, do not split a line. One island has no migration, so it starts the line of every topology.
    """
    by_count: defaultdict[int, list[tuple[str, _Setting]]] = defaultdict(list)
    for each in configurations:
        for setting in (each.options | cell for cell in each.cells):
            by_count[int(setting.get("islands", 1))].append((each.name, setting))
    options = list(dict.fromkeys(name for same in by_count.values() for name in _differing([s for _, s in same])))
    shared = [option for option in options if option not in MIGRATION_OPTIONS]
    alone = {_words(setting, shared): name for name, setting in by_count.pop(1, [])}
    lines: defaultdict[str, dict[int, str]] = defaultdict(dict)
    for count in sorted(by_count):
        for name, setting in by_count[count]:
            line = lines[_words(setting, options)]
            if _words(setting, shared) in alone:
                line[1] = alone[_words(setting, shared)]
            line[count] = name
    return {words: line for words, line in lines.items() if len(line) > 1}


def _differing(settings: Sequence[_Setting]) -> list[str]:
    names = dict.fromkeys(name for setting in settings for name in setting)
    return [name for name in names if len({setting.get(name) for setting in settings}) > 1]


def _words(setting: _Setting, options: Sequence[str]) -> str:
    return ", ".join(phrase(option, setting[option]) for option in options if option in setting) or "default"

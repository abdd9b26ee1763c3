"""A report as a plain value, and as one HTML page that loads nothing."""

import base64
import hashlib
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..figures.chart import Chart, Interactive, inline_svg
from ..text import for_html
from . import tables
from .tables import Table

PAGE_MARK = '<meta name="generator" content="isleplan-report">'


@dataclass(frozen=True)
class Command:
    line: str


Block = str | Command | Table | Chart  # A string is a paragraph.


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    kind: str
    title: str
    conclusion: str
    cautions: Sequence[str]
    facts: Sequence[tuple[str, str]]  # Label and value.
    sections: Sequence[Section]

    @property
    def charts(self) -> list[Chart]:
        return [block for section in self.sections for block in section.blocks if isinstance(block, Chart)]

    @property
    def tables(self) -> list[Table]:
        return [block for section in self.sections for block in section.blocks if isinstance(block, Table)]


def to_html(report: Report) -> str:
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    interactive = {chart.name: chart.interactive() for chart in report.charts if chart.interactive}
    style += "".join(dict.fromkeys(each.style for each in interactive.values()))
    scripts = list(dict.fromkeys(each.script for each in interactive.values() if each.script))
    lines = [
        "<!DOCTYPE html>",
        '<html lang="en"><head><meta charset="utf-8">',
        PAGE_MARK,
        f'<meta http-equiv="Content-Security-Policy" content="{_policy(scripts)}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{for_html(report.title)} · {report.kind}</title>",
        f"<style>{style}</style></head><body><main>",
        *_header(report),
        *_sections(report.sections, interactive),
        "</main>",
        *(f"<script>{script}</script>" for script in scripts),
        "</body></html>\n",
    ]
    return "\n".join(lines)


def _policy(scripts: Sequence[str]) -> str:
    """It lets the browser load nothing, and run only these scripts."""
    digests = [base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts]
    allowed = " ".join(f"'sha256-{digest}'" for digest in digests) or "'none'"
    return f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src {allowed}"


def _header(report: Report) -> Iterator[str]:
    yield f"<header><p class=kind>{report.kind}</p><h1>{for_html(report.title)}</h1>"
    yield f'<p id="conclusion">{for_html(report.conclusion)}</p>'
    yield from (f"<p class=caution>{for_html(caution)}</p>" for caution in report.cautions)
    yield "<dl>"
    yield from (f"<div><dt>{for_html(label)}</dt><dd>{for_html(value)}</dd></div>" for label, value in report.facts)
    yield "</dl><nav>"
    yield from (f'<a href="#section-{n}">{for_html(section.title)}</a>' for n, section in enumerate(report.sections, 1))
    yield "</nav></header>"


def _sections(sections: Sequence[Section], interactive: Mapping[str, Interactive]) -> Iterator[str]:
    figure_numbers, table_numbers = itertools.count(1), itertools.count(1)
    for number, section in enumerate(sections, 1):
        yield f'<section id="section-{number}"><h2>{for_html(section.title)}</h2>'
        for block in section.blocks:
            match block:
                case Table():
                    yield tables.to_html(block, next(table_numbers))
                case Chart():
                    caption = f"<b>Figure {next(figure_numbers)}.</b> {for_html(block.caption)}"
                    drawing = interactive[block.name].html if block.interactive else inline_svg(block)
                    yield f"<figure>{drawing}<figcaption>{caption}</figcaption></figure>"
                case Command():
                    words = (f"<span>{for_html(word)}</span>" for word in re.split(" (?=--)", block.line))
                    yield f"<pre><code>{' '.join(words)}</code></pre>"
                case str():
                    yield f"<p>{for_html(block)}</p>"
        yield "</section>"

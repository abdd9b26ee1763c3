"""From the command line's options to the files that they ask for."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from .collect import collection
from .document import page, tables
from .document.page import Report
from .document.tables import Table
from .errors import InputError
from .figures.chart import FIGURE_MARKS, render
from .output import Output, of_bytes, write_all
from .records.run import load_run
from .records.sealed import COLLECTION_FORMAT, is_sealed_as
from .records.study_files import MANIFEST, load_study
from .sections.run_report import run_report
from .sections.study_report import study_report
from .text import printable


def write_report(options: Namespace) -> str:
    """Returns the report's conclusion and cautions."""
    source: Path = options.source
    inputs, outputs = [source], []
    if _is_study(source):
        study = load_study(source)
        report = study_report(study, options.heat_map, options.plot_instances)
        if source.is_dir():
            inputs += [source / MANIFEST, *(source / run.file for run in study.runs)]
        if options.collect or source.is_dir():
            outputs += collection(study, options.collect or source)
    elif options.collect or options.heat_map:
        raise InputError(f"{source}: --collect and --heat-map are for studies, and this is not one")
    else:
        report = run_report(load_run(source), source)

    outputs.append(of_bytes(options.out, page.PAGE_MARK, lambda: page.to_html(report).encode()))
    if options.figures:
        for file_format in dict.fromkeys(options.figure_format or ["pdf"]):
            outputs += _figures(report, options.figures, file_format)
    if options.tables:
        for file_format in dict.fromkeys(options.table_format or ["csv"]):
            outputs += [_table(table, options.tables, file_format) for table in report.tables]
    write_all(outputs, inputs, force=options.force)
    return "\n".join(map(printable, [report.conclusion, *report.cautions]))


def _is_study(source: Path) -> bool:
    try:
        if source.exists() and not (source.is_dir() or source.is_file()):
            raise InputError(f"{source}: is neither a file nor a folder")
        return source.is_dir() or is_sealed_as(source, COLLECTION_FORMAT)
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror}") from error


def _figures(report: Report, folder: Path, file_format: str) -> list[Output]:
    return [
        of_bytes(folder / f"{chart.name}.{file_format}", FIGURE_MARKS[file_format], partial(render, chart, file_format))
        for chart in report.charts
    ]


def _table(table: Table, folder: Path, file_format: str) -> Output:
    if file_format == "latex":
        return of_bytes(folder / f"{table.name}.tex", tables.LATEX_MARK, lambda: tables.to_latex(table).encode())
    return of_bytes(folder / f"{table.name}.csv", tables.csv_header(table), lambda: tables.to_csv(table).encode())

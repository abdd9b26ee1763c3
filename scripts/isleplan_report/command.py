"""From the command line's options to the files that they ask for."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from .analysis.control import find_control
from .checker import check
from .collect import collection
from .document import latex, page, tables
from .document.page import Report
from .document.tables import Table
from .errors import InputError
from .figures.chart import FIGURE_MARKS, render
from .output import Output, of_bytes, write_all
from .records.baseline import read_baselines
from .records.best_known import read_best_known
from .records.run import load_run
from .records.sealed import COLLECTION_FORMAT, is_sealed_as
from .records.study import Study
from .records.study_files import MANIFEST, load_study
from .sections.check_report import check_report
from .sections.run_report import run_report, run_title
from .sections.study_report import study_report
from .text import printable


def write_report(options: Namespace) -> str:
    """Returns the report's conclusion and cautions, and the page's name unless the options gave it."""
    source: Path = options.source
    inputs, outputs = [source, *filter(None, [options.schedule, options.best_known]), *(options.baseline or [])], []
    if options.schedule:
        report = _report_of_schedule(options)
    elif _is_study(source):
        study = load_study(source)
        report = _report_of_study(study, options)
        if source.is_dir():
            inputs += [source / MANIFEST, *(source / run.file for run in study.runs)]
        if options.collect or source.is_dir():
            outputs += collection(study, options.collect or source)
    elif options.collect or options.heat_map or options.control is not None:
        raise InputError(f"{source}: --collect, --control and --heat-map are for studies, and this is not one")
    else:
        run = load_run(source)
        files = {run_title(run, source): str(run.provenance.get("instance_path", ""))}
        report = run_report(run, source, _best_known(options, files), read_baselines(options.baseline or [], files))

    out = options.out or _default_page(source, options.schedule)
    outputs.append(of_bytes(out, [page.PAGE_MARK], lambda: page.to_html(report).encode()))
    if options.figures:
        for file_format in dict.fromkeys(options.figure_format or ["pdf"]):
            width = options.figure_width or ("page" if file_format == "pdf" else "screen")
            outputs += _figures(report, options.figures, file_format, width)
    if options.tables:
        for file_format in dict.fromkeys(options.table_format or ["csv"]):
            outputs += [_table(table, options.tables, file_format) for table in report.tables]
    write_all(outputs, inputs, force=options.force)
    where = [] if options.out else [f"report: {out}"]
    return "\n".join(map(printable, [report.conclusion, *report.cautions, *where]))


def _report_of_study(study: Study, options: Namespace) -> Report:
    paths = {each["name"]: str(each.get("path", "")) for each in study.manifest["instances"]}
    compared = study.by_objective()
    files = {name: paths.get(name, "") for name in compared.instances}
    known, baselines = _best_known(options, files), read_baselines(options.baseline or [], files)
    control = None if options.control is None else find_control(study, options.control)
    return study_report(compared, options.heat_map, options.plot_instances, known, baselines, control)


def _report_of_schedule(options: Namespace) -> Report:
    for name in "best-known", "baseline", "collect", "control", "heat-map":
        if getattr(options, name.replace("-", "_")) is not None:
            raise InputError(f"--{name} is not for an instance and a schedule")
    plan, warnings = check(options.source, options.schedule, options.reading or [])
    return check_report(plan, options.source, options.schedule, warnings)


def _default_page(source: Path, schedule: Path | None) -> Path:
    if schedule:  # A schedule often has the name of its run, whose page must stay.
        return schedule.with_name(f"{schedule.stem}-checked.html")
    if source.is_dir():
        return source / "report.html"
    return source.with_name(f"{source.name.removesuffix('.h5')}.html")


def _best_known(options: Namespace, instance_files: dict[str, str]) -> dict[str, float] | None:
    return read_best_known(options.best_known, instance_files) if options.best_known else None


def _is_study(source: Path) -> bool:
    try:
        if source.exists() and not (source.is_dir() or source.is_file()):
            raise InputError(f"{source}: is neither a file nor a folder")
        return source.is_dir() or is_sealed_as(source, COLLECTION_FORMAT)
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror}") from error


def _figures(report: Report, folder: Path, file_format: str, width: str) -> list[Output]:
    marks = [FIGURE_MARKS[file_format]]
    return [
        of_bytes(folder / f"{chart.name}.{file_format}", marks, partial(render, chart, file_format, width))
        for chart in report.charts
    ]


def _table(table: Table, folder: Path, file_format: str) -> Output:
    if file_format == "latex":
        return of_bytes(folder / f"{table.name}.tex", [latex.LATEX_MARK], lambda: latex.to_latex(table).encode())
    return of_bytes(folder / f"{table.name}.csv", tables.csv_marks(table), lambda: tables.to_csv(table).encode())

"""The command line. It imports no library until it knows that they are there."""

import argparse
import logging
import signal
import sys
from pathlib import Path

from .errors import InputError
from .libraries import what_to_install

_PROGRAM = "isleplan report"
_USAGE = """%(prog)s RUN.h5|DIR [--out REPORT.html] [options]
       %(prog)s INSTANCE SCHEDULE [--out REPORT.html] [options]"""
_EXAMPLES = """examples:
  isleplan report run.h5
  isleplan report shop.json edited.xlsx
  isleplan report topologies --out topologies.html --figures paper --tables paper --table-format latex"""
# `isleplan check` gets these as they are given, and judges their values.
_READING_OPTIONS = {
    "--format": "NAME",
    "--instance": "NAME|N",
    "--encoding": "NAME",
    "--column": "NAME=HEADING",
    "--time-unit": "UNIT",
    "--start": "DATE",
    "--shifts": "HOURS",
    "--date-order": "ORDER",
}
_MEANT = {
    **{ending: f"--figures DIR --figure-format {ending} writes the figures" for ending in ("pdf", "svg", "png")},
    **dict.fromkeys(["jpg", "jpeg", "eps"], "--figures DIR writes the figures"),
    **dict.fromkeys(["csv", "tsv", "xlsx", "xls", "ods"], "--tables DIR writes the tables as CSV"),
    "tex": "--tables DIR --table-format latex writes the tables",
    **dict.fromkeys(["h5", "hdf5"], "--collect DIR writes a study's study.h5"),
    **dict.fromkeys(["doc", "docx", "json", "md", "txt"], "--figures DIR and --tables DIR write its parts"),
}


def _warn_of_ending(page: Path) -> None:
    if meant := _MEANT.get(page.suffix[1:].lower()):
        print(f"{_PROGRAM}: warning: {page} will be an HTML page, whatever its name; {meant}", file=sys.stderr)


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, found {text!r}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=_PROGRAM,
        usage=_USAGE,
        description="Writes one self-contained HTML page about a run, a checkpoint, a study or a schedule.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("source", type=Path, metavar="RUN.h5|DIR", help="a run file, a study's folder, or its study.h5")
    add("schedule", type=Path, nargs="?", metavar="SCHEDULE", help="a CSV file or a workbook, to check and to draw")
    add(
        "-o",
        "--out",
        type=Path,
        metavar="REPORT.html",
        help="the page; by default RUN.html, DIR/report.html or SCHEDULE-checked.html",
    )
    add("--best-known", type=Path, metavar="FILE.csv", help="values to compare with, in the columns instance and value")
    add(
        "--baseline",
        type=Path,
        metavar="FILE.csv",
        action="append",
        help="published values or another solver's, to set beside ours; may be repeated",
    )
    add("--figures", type=Path, metavar="DIR", help="also write each figure to this folder")
    add("--figure-format", choices=["pdf", "svg", "png"], action="append", help="pdf by default; may be repeated")
    add(
        "--figure-width",
        choices=["screen", "two-column", "page", "one-column"],
        help="of the figures' files: 10, 7, 4.7 or 3.4 inches; by default page for PDF, else screen",
    )
    add("--tables", type=Path, metavar="DIR", help="also write each table to this folder")
    add("--table-format", choices=["csv", "latex"], action="append", help="csv by default; may be repeated")
    add("--force", action="store_true", help="replace files that are not from an earlier report, but never the input")
    add = parser.add_argument_group("for a study").add_argument
    add(
        "--collect",
        type=Path,
        metavar="DIR",
        help="where study.h5, summary.csv and traces.csv go; by default its folder",
    )
    add("--control", metavar="NAME", help="compare every configuration with this one, and not with each other")
    add("--heat-map", nargs=2, metavar=("ROWS", "COLUMNS"), help="two options; by default those with the most values")
    add("--plot-instances", type=_count, metavar="N", default=20, help="draw figures for the first N instances (20)")
    add = parser.add_argument_group("for reading an instance and a schedule; see isleplan check --help").add_argument
    for name, value in _READING_OPTIONS.items():
        add(name, dest="reading", action="append", type=f"{name}={{}}".format, metavar=value)
    add("--literal", dest="reading", action="append_const", const="--literal")
    return parser


def _options() -> argparse.Namespace:
    parser = _parser()
    options, rest = parser.parse_known_args()
    # Before Python 3.13, argparse overlooks an optional operand that follows an option.
    if rest and options.schedule is None and not rest[0].startswith("-"):
        options.schedule = Path(rest.pop(0))
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if options.reading and not options.schedule:
        parser.error(f"{options.reading[0].partition('=')[0]} needs an INSTANCE and a SCHEDULE")
    if options.figure_format and not options.figures:
        parser.error("--figure-format needs --figures DIR")
    if options.figure_width and not options.figures:
        parser.error("--figure-width needs --figures DIR")
    if options.table_format and not options.tables:
        parser.error("--table-format needs --tables DIR")
    return options


def main() -> int:
    options = _options()
    if options.out:
        _warn_of_ending(options.out)
    # It would tell of its caches, which are its own affair, and of each font that lacks a weight.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    try:
        if advice := what_to_install():
            raise InputError(advice)
        from .command import write_report

        print(write_report(options).encode(sys.stdout.encoding, "replace").decode(sys.stdout.encoding))
    except (InputError, OSError) as error:
        print(f"{_PROGRAM}: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        # Its temporary file is gone by now. Only a death by the signal stops a shell's loop too.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)
        raise
    return 0

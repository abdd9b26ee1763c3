"""Runs with calendars, waits, fixed work and dates."""

import csv
import json
import random
from itertools import pairwise

import pytest

from isleplan_report import load_run
from isleplan_report.analysis.delays import Chains
from isleplan_report.analysis.hours import Calendar, Hours
from isleplan_report.analysis.timing import Timing
from isleplan_report.records.plan import Plan


def rows(table, *keys):
    return [tuple(row[key] for key in keys) for row in csv.DictReader(table.read_text().splitlines())]


def test_a_late_part_is_explained_in_dates(isleplan, report, dated_run, tmp_path):
    exports = ["--tables", tmp_path, "--figures", tmp_path, "--figure-format", "svg"]
    assert report(dated_run, "--out", tmp_path / "r.html", *exports)[0] == 0
    assert rows(tmp_path / "late-parts.csv", "due_date", "end_date") == [("2027-01-09 00:00", "2027-01-11 17:00")]
    assert rows(tmp_path / "late-chains.csv", "until_date", "cause", "closed", "what") == [
        ("2027-01-07 09:00", "now", "0", "nothing new starts before now"),
        ("2027-01-07 18:00", "busy", "0", "saw first does axle (cut)"),
        ("2027-01-07 19:00", "setup", "0", "saw is set up"),
        ("2027-01-08 14:00", "work", "12", "saw works on it"),
        ("2027-01-08 14:30", "transport", "0", "it travels to oven"),
        ("2027-01-11 06:00", "unbroken", "0", "it may not pause, and does not fit before oven closes"),
        ("2027-01-11 15:00", "work", "0", "oven works on it"),
        ("2027-01-11 17:00", "wait", "0", "it rests"),
    ]
    assert (tmp_path / "late-causes.csv").read_text().splitlines()[1] == "gear,0,81,9,75.5,1,16,2,0.5"
    assert rows(tmp_path / "critical-path.csv", "waits_for") == [("fixed",), ("machine",), ("route",)]
    assert rows(tmp_path / "utilisation.csv", "work", "closed", "idle") == [("19", "98", "67"), ("9", "94", "82")]
    assert isleplan("check", dated_run, tmp_path / "timetable.csv") == "valid makespan=185 tardiness=65\n"
    figure = (tmp_path / "gantt.svg").read_text()
    assert all(words in figure for words in ("2027-01-08", ">closed<", ">fixed<", "pauses for 12 hours"))


def test_every_chain_accounts_for_all_of_its_parts_time(isleplan, solve):
    shop = json.loads(isleplan("generate", "--parts", 25, "--calendars"))
    shop["parts"][0]["release"] = 500
    timing = Timing(Plan.of(load_run(solve(shop))))
    chains = [Chains(timing).of(part) for part in range(25)]
    for chain, finish in zip(chains, timing.finish, strict=True):
        assert (chain[0].begin, chain[-1].end) == (0, finish)
        assert all(one.end == other.begin for one, other in pairwise(chain))
    causes = {link.cause for chain in chains for link in chain}
    assert causes >= {"material", "busy", "closed", "loads", "setup", "work", "wait", "transport"}
    assert all(link.closed == link.end - link.begin for chain in chains for link in chain if link.cause == "closed")


@pytest.mark.parametrize("seed", range(20))
def test_hours_agree_with_the_calendars_tick_by_tick(seed):
    draw = random.Random(seed)

    def spans(first_before, longest):
        return tuple((begin, begin + draw.randint(0, longest)) for begin in draw.sample(range(first_before), 2))

    def is_open(calendar, moment):
        turns = [moment % calendar.period + turn * calendar.period for turn in (0, 1)] if calendar.period else []
        repeats = not turns or any(a <= each < b for a, b in calendar.open for each in turns)
        extra, closed = (any(a <= moment < b for a, b in own) for own in (calendar.also_open, calendar.closed))
        return (repeats or extra) and not closed

    calendars = [Calendar(period, spans(12, 12), spans(99, 30), spans(99, 9)) for period in (12, 18, None)]
    hours, plain = Hours(calendars), [all(is_open(each, moment) for each in calendars) for moment in range(200)]
    assert [hours.open_before(moment) for moment in range(200)] == [sum(plain[:moment]) for moment in range(200)]
    assert [hours.moment_at(each) for each in range(sum(plain))] == [each for each in range(200) if plain[each]]
    closed = [moment for begin, end in hours.closed_spans(200) for moment in range(begin, end)]
    assert closed == [moment for moment in range(200) if not plain[moment]]

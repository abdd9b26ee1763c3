"""What scripts rely on is what docs/reports.md lists."""

import re
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import get_args

import isleplan_report
from isleplan_report import load_run, load_study
from isleplan_report.document.tables import csv_header
from isleplan_report.records.baseline import Runs
from isleplan_report.records.plan import Plan
from isleplan_report.records.verdict import parse_verdict
from isleplan_report.sections.changes_section import changes_sections
from isleplan_report.sections.check_report import check_report
from isleplan_report.sections.run_report import run_report
from isleplan_report.sections.study_report import study_report

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "reports.md"


def section(heading):
    return MANUAL.read_text(encoding="utf-8").partition(f"## {heading}\n")[2].partition("\n## ")[0]


def documented(heading):
    """From the table below a heading: each row's first name, and the names in its second cell."""
    rows = re.findall(r"^\| `(\S+)` \|(.*?)\|", section(heading), re.MULTILINE)
    return {name: re.findall(r"`([^`(]+)(?:\(\))?`", cell) for name, cell in rows}


def test_csv_columns(
    isleplan, edit_schedule, run_file, late_run, assembly_run, changed_run, topology_study, race_study
):
    study = load_study(topology_study)
    # Two instances, topologies, an unfinished run and best known values bring out every table.
    study = replace(study, runs=[replace(study.runs[0], status="missing", result=None), *study.runs[1:]])
    baselines = {"peer": {"plants-10x43": Runs([2000])}}
    # Of two tables of one name the later counts, which is that of a plain shop.
    tables = run_report(load_run(assembly_run), assembly_run).tables
    plan = Plan.of(load_run(changed_run))
    plain = replace(plan.instance, workers=[], definition=plan.instance.definition | {"clock": None})
    [changed] = changes_sections(replace(plan, instance=plain, schedule=replace(plan.schedule, worker=None)))
    verdict = isleplan("check", assembly_run, edit_schedule(assembly_run, turn=None), "--json", code=1)
    tables += [*changed.blocks[1:], *check_report(parse_verdict(verdict), assembly_run, assembly_run, []).tables]
    tables += run_report(load_run(run_file), run_file).tables + study_report(study, None, 0, {}, baselines).tables
    tables += study_report(load_study(race_study), None, 0).tables
    tables += run_report(load_run(late_run), late_run).tables
    headers = {
        re.sub(r"^plants-\d+x\d+-", "INSTANCE-", table.name): csv_header(table).strip().split(",") for table in tables
    }
    assert headers == documented("The tables' columns")
    assert all(re.fullmatch("[a-z][a-z0-9_]*", key) for keys in headers.values() for key in keys)


# A released member stays, and a new one is added here and to the manual.
MEMBERS = {
    "Run": "instance config config_files provenance outcome schedule trace improvements edges migration "
    "first_search_version islands by_start routes changes",
    "Changes": "operations orders new_operations",
    "ChangedOperation": "operation kind old_machine old_worker old_start overtakes",
    "ChangedOrder": "part kind old_finish finish",
    "Instance": "name plants machines parts operations plant_of part_of definition workers",
    "Outcome": "stop search_version generations evaluations seconds makespan lower_bound objective decimals value "
    "value_bound weighted_sum weighted_sum_bound quantity tick finished",
    "Schedule": "priority order machine setup start end branch worker done",
    "Trace": "generation best mean diversity evaluations seconds",
    "Improvements": "generation island makespan evaluations seconds value values",
    "Migration": "sent accepted improved led_to_best",
    "Study": "name instances configurations runs manifest results unfinished by_objective summary",
    "Configuration": "name options cells algorithm",
    "StudyRun": "instance configuration seed file status error result",
    "Result": "outcome trace improvements migrants worst_island takeover",
    "Takeover": "delay share",
    "MigrantTotals": "sent accepted improved led_to_best landed",
}


def classes_in(annotation):
    if is_dataclass(annotation):
        return {annotation}.union(*(classes_in(field.type) for field in fields(annotation)))
    return set().union(*map(classes_in, get_args(annotation)))


def test_exported_classes_and_their_members():
    classes = classes_in(isleplan_report.Run | isleplan_report.Study)
    exported = {getattr(isleplan_report, name) for name in dir(isleplan_report)}
    assert exported == classes | {isleplan_report.InputError, load_run, load_study}
    public = {
        each.__name__: {name for name in [*each.__annotations__, *vars(each)] if not name.startswith("_")}
        for each in classes
    }
    assert public == {name: set(members.split()) for name, members in MEMBERS.items()}
    assert set(public).union(*public.values()) <= set(re.findall(r"`(\w+)", section("In a notebook")))

"""What the report of a study says, and in which order."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from ..analysis.comparison import Comparison, Ranking, conclusion, rankings
from ..analysis.effort import unequal_effort
from ..analysis.grid import varied_options
from ..analysis.legend_names import legend_names
from ..analysis.migration import idle_configurations, is_untested
from ..analysis.statistics import ALPHA
from ..document.page import Block, Report, Section
from ..document.tables import EXACT, Cell, Column, Table
from ..errors import InputError
from ..figures import study as figures
from ..figures.chart import Chart
from ..records.study import Study
from ..records.study_files import search_version
from ..text import counted, duration, for_file_name, listed, quoted
from . import instance_section
from .best_known_section import Outcomes, best_known_cautions, best_known_section
from .islands_section import topologies
from .targets_section import targets_chart

_METHOD = (
    "On each instance, the final values of every pair of configurations are compared by a two-sided test, with "
    f"Holm's correction over all pairs, at the {ALPHA:.0%} level. Runs with one seed share their founders, so the test "
    "is Wilcoxon's signed-rank test, paired by seed. Where two configurations share too few seeds for that to pass, it "
    "is Mann-Whitney's. A configuration wins on an instance only if it is significantly better than every other. A12 "
    "is the chance that a run of the first configuration beats a run of the second, a tie counting half. The "
    "conclusion claims a difference only if the instances also pass Simes's test together. No significant difference "
    "does not mean no difference: more seeds may find one. Only finished runs count."
)
_UNEQUAL_EFFORT = {
    "evaluations": (
        "The configurations spent unequal numbers of evaluations, so a better final value may only show a larger "
        "budget. The convergence figures compare them at equal effort."
    ),
    "seconds": (
        "The algorithms ran for unequal times, so a better final value may only show a larger budget. Equal "
        "evaluations are not equal effort between algorithms: give them one time limit, or compare by time."
    ),
}


def study_report(
    study: Study, heat_map: Sequence[str] | None, plotted: int, best_known: Mapping[str, float] | None = None
) -> Report:
    """With figures for the first `plotted` instances, and heat maps over the options named, if any are.

    Each instance must have one objective, as `Study.by_objective` ensures.
    """
    _check_heat_map(study, heat_map)
    comparisons = _comparisons(study)
    sections = [_unfinished(study)] if study.unfinished else []
    cautions = _cautions(study, len(comparisons) - plotted)
    if best_known is not None and comparisons:
        outcomes = _outcomes(study)
        sections.append(best_known_section(outcomes, best_known, legend_names(study)))
        cautions += best_known_cautions(outcomes, best_known)
    across = _across_instances(study, comparisons) if len(comparisons) > 1 else []
    if across := [*across, *targets_chart(study, best_known or {})]:
        sections.append(Section("Across instances", across))
    for place, (comparison, stem) in enumerate(zip(comparisons, _file_stems(comparisons), strict=True)):
        blocks: list[Block] = [comparison.verdict()] if len(comparisons) > 1 else []
        blocks.append(instance_section.results_table(study, comparison, stem))
        blocks += instance_section.charts(study, comparison, stem, heat_map) if place < plotted else []
        blocks += topologies(study, comparison, stem, plotted=place < plotted)
        blocks += [instance_section.tests_table(comparison, stem)] if comparison.tests else []
        sections.append(Section(comparison.instance, blocks))
    sections.append(Section("Method", [_METHOD, _configurations(study)]))
    return Report("Isleplan study", study.name, conclusion(comparisons), cautions, _facts(study), sections)


def _outcomes(study: Study) -> Outcomes:
    return {
        instance: {name: [result.outcome for result in results] for name, results in by_name.items()}
        for instance, by_name in study.results.items()
        if by_name
    }


def _comparisons(study: Study) -> list[Comparison]:
    seeds: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for run in study.runs:
        if run.result:
            seeds[run.instance, run.configuration].append(run.seed)
    comparisons = []
    for instance, by_name in _outcomes(study).items():
        values = {name: np.array([each.value for each in runs], np.float64) for name, runs in by_name.items()}
        if is_untested(study, instance):
            comparison = Comparison.without_migrants(instance, values)
        else:
            comparison = Comparison.of(instance, values, {name: np.array(seeds[instance, name]) for name in by_name})
        comparisons.append(replace(comparison, quantity=next(iter(by_name.values()))[0].quantity))
    return comparisons


def _check_heat_map(study: Study, options: Sequence[str] | None) -> None:
    varied = varied_options(list(study.configurations.values()))
    if options and len(varied.keys() & set(options)) < 2:
        raise InputError(
            f"--heat-map needs two options that vary, found {' and '.join(map(quoted, options))}; "
            f"this study varies {', '.join(varied) or 'none'}"
        )


def _file_stems(comparisons: Sequence[Comparison]) -> list[str]:
    """The instances' names, made safe; numbered if that leaves two alike or one empty."""
    stems = [for_file_name(comparison.instance) for comparison in comparisons]
    distinct = len({stem.casefold() for stem in stems if stem}) == len(stems)
    return stems if distinct else [f"{number}-{stem}" for number, stem in enumerate(stems, 1)]


def _facts(study: Study) -> list[tuple[str, str]]:
    outcomes = [run.result.outcome for run in study.runs if run.result]
    quantities = dict.fromkeys(outcome.quantity for outcome in outcomes)
    return [
        *([("objective", ", ".join(quantities))] if quantities else []),
        ("instances", f"{len(study.instances):,}"),
        ("configurations", f"{len(study.configurations):,}"),
        ("seeds", f"{len({run.seed for run in study.runs}):,}"),
        ("finished runs", f"{len(outcomes):,} of {len(study.runs):,}"),
        ("evaluations", f"{sum(outcome.evaluations for outcome in outcomes):,}"),
        ("search time", duration(sum(outcome.seconds for outcome in outcomes))),
        ("search version", _search_versions(study)),
    ]


def _search_versions(study: Study) -> str:
    versions = {
        each.algorithm: search_version(study.manifest, each.algorithm) for each in study.configurations.values()
    }
    if len(set(versions.values())) > 1:
        return ", ".join(f"{algorithm} {version}" for algorithm, version in versions.items())
    return str(study.manifest["search_version"])


def _cautions(study: Study, unplotted: int) -> list[str]:
    cautions = []
    if study.unfinished:
        statuses = [f"{count:,} {status}" for status, count in Counter(run.status for run in study.unfinished).items()]
        cautions.append(
            f"Unfinished: {len(study.unfinished):,} of {counted(len(study.runs), 'run')} ({listed(statuses)}). "
            "They are left out of every figure and test, so the conclusion is provisional."
        )
    if idle := [quoted(name) for name in idle_configurations(study)]:
        cautions.append(
            f"On at least one instance no migrant landed under {listed(idle)}. Such runs are those of isolated islands."
        )
    if len(study.instances) > len(study.manifest["instances"]):
        cautions.append("Runs of different objectives are never compared: an instance is listed once for each.")
    unequal = {unequal_effort(study, instance) for instance in study.instances}
    cautions += [caution for effort, caution in _UNEQUAL_EFFORT.items() if effort in unequal]
    if unplotted > 0:
        cautions.append(f"Figures are left out for {counted(unplotted, 'instance')}; --plot-instances draws more.")
    return cautions


def _unfinished(study: Study) -> Section:
    columns = [Column("instance"), Column("configuration"), Column("seed", "d")]
    columns += [Column("status"), Column("file"), Column("error")]
    rows: list[list[Cell]] = [
        [run.instance, run.configuration, run.seed, run.status, run.file, run.error] for run in study.unfinished
    ]
    caption = "The runs that are left out. Start the study again to finish them."
    if any(run.status == "outdated" for run in study.unfinished):
        caption += " It refuses to mix search versions, so move the outdated files away first."
    return Section("Unfinished runs", [Table("unfinished", caption, columns, rows)])


def _across_instances(study: Study, comparisons: Sequence[Comparison]) -> list[Block]:
    rows: list[list[Cell]] = [
        [each.instance, min(each.medians.values()), max(each.medians.values()), 100 * each.spread, _finding(each)]
        for each in comparisons
    ]
    columns = [Column("instance"), Column("best_median", EXACT), Column("worst_median", EXACT)]
    columns += [Column("apart_percent", ".1f", title="apart %"), Column("finding")]
    blocks: list[Block] = [Table("instances", "The finding on each instance.", columns, rows)]
    found = rankings(comparisons)
    for number, ranking in enumerate(found, 1):
        blocks += _ranks(ranking, legend_names(study), "mean-ranks" if number == 1 else f"mean-ranks-{number}")
    if not found and all(each.ranked for each in comparisons):
        blocks.append("No two instances have the same configurations to compare, so there are no mean ranks.")
    return blocks


def _finding(comparison: Comparison) -> str:
    if not comparison.ranked:
        return "not put to the test: no migrant landed"
    if not comparison.enough_seeds:
        return "too few seeds" if comparison.tests else "nothing to compare"
    if comparison.winner is not None:
        return f"{comparison.winner} beats every other"
    if comparison.wins:
        return f"{len(comparison.beaten)} of {len(comparison.names)} beaten; no single winner"
    return "no significant difference"


def _ranks(ranking: Ranking, words: Mapping[str, str], name: str) -> list[Block]:
    ranks = ranking.mean_ranks
    caption = f"Mean ranks of the median values on {listed([quoted(name) for name in ranking.instances])}."
    shown = {words[each]: rank for each, rank in islice(ranks.items(), figures.MOST_ROWS)}
    return [
        Chart(name, f"{caption} {ranking.verdict()}", partial(figures.mean_ranks, shown, len(ranks))),
        Table(name, caption, [Column("configuration"), Column("mean_rank", ".2f")], list(ranks.items())),
    ]


def _configurations(study: Study) -> Table:
    words = legend_names(study)
    rows = [
        [each.name, " ".join(f"{name}={value}" for name, value in each.options.items()), words[each.name]]
        for each in study.configurations.values()
    ]
    caption = "The options that each configuration sets; the others have their defaults."
    return Table(
        "configurations",
        caption,
        [Column("configuration"), Column("options"), Column("legend", title="in figures", added=True)],
        rows,
    )

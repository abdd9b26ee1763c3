"""What the report of a study says, and in which order."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import islice

import numpy as np

from ..analysis.effort import unequal_effort
from ..analysis.grid import varied_options
from ..analysis.legend_names import legend_names
from ..analysis.migration import idle_configurations, is_untested
from ..document.page import Block, Report, Section
from ..document.tables import EXACT, Cell, Column, Table
from ..errors import InputError
from ..figures import study as figures
from ..figures.chart import Chart
from ..inference.blocks import Sample
from ..inference.comparison import Comparison, Findings
from ..inference.convergence import Speeds
from ..inference.pairs import Design
from ..inference.rankings import Ranking, rankings
from ..inference.verdicts import conclusion, verdict
from ..records.baseline import Baselines
from ..records.study import Study
from ..records.study_files import search_version
from ..text import counted, duration, for_file_name, listed, quoted
from . import instance_section, race_section
from .baseline_section import baseline_cautions, baseline_section
from .best_known_section import Outcomes, best_known_cautions, best_known_section
from .differences_section import convergence_section, differences_section
from .effects_section import effects_section
from .islands_section import topologies
from .pair_tables import tests_table
from .race_section import Race
from .targets_section import targets_chart

_METHOD = (
    "Runs with one instance and seed share their founders, so configurations are compared by Wilcoxon's two-sided "
    "signed-rank test on such pairs of runs, pooled over the instances and on each alone. Where there are too few "
    "pairs for that to pass, the test is Mann-Whitney's within each instance. Both are exact with ties, unless the "
    "samples are large. Holm's correction covers all the comparisons made, and Benjamini and Hochberg's the instances "
    "taken singly. With several instances, nothing is claimed unless a pooled test passes at 4% or a single "
    "instance's at 1%. So if no configuration differs, the chance of any claim about final values is at most 5%. "
    "The tests of convergence, of the options' effects and of baselines have 5% each, and name no winner. A "
    "confidence interval is Student's for one difference, without correction. A12 is the chance that a run of the "
    "first configuration beats a run of the second, a tie counting half. Only finished runs count."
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
    study: Study,
    heat_map: Sequence[str] | None,
    plotted: int,
    best_known: Mapping[str, float] | None = None,
    baselines: Baselines | None = None,
    control: str | None = None,
) -> Report:
    """With figures for the first `plotted` instances, and heat maps over the options named, if any are.

    Each instance must have one objective, as `Study.by_objective` ensures. `control` is a configuration's name.
    """
    race, outcomes, words = Race.of(study), _outcomes(study), legend_names(study)
    _check_heat_map(study, heat_map, race)
    findings = Findings.of(_comparisons(study, race.design(control) if race else Design(control)))
    said, cautions = conclusion(findings), _cautions(study, len(outcomes) - plotted)
    sections = [_unfinished(study)] if study.unfinished else []
    if race:
        said = f"{race.summary()} {said}"
        cautions += [race_section.CAUTION] if race.drops else []
        sections.append(race.section([each.samples[0] for each in findings.by_instance]))
    if best_known is not None and outcomes:
        sections.append(best_known_section(outcomes, best_known, words))
        cautions += best_known_cautions(outcomes, best_known)
    if baselines and outcomes:
        sections.append(baseline_section(outcomes, baselines, words))
        cautions += baseline_cautions(outcomes, baselines)
    speeds = {each.instance: Speeds.of(study, each.samples[0]) for each in findings.by_instance}
    sections += _overall(study, findings, speeds, best_known or {})
    sections += _instances(study, findings.by_instance, speeds, heat_map, plotted)
    sections.append(Section("Method", [_METHOD, _configurations(study)]))
    return Report("Isleplan study", study.name, said, cautions, _facts(study), sections)


def _overall(
    study: Study, findings: Findings, speeds: Mapping[str, Speeds], best_known: Mapping[str, float]
) -> Iterator[Section]:
    if (overall := findings.overall) is not None and overall.tests:
        yield differences_section(overall, legend_names(study))
        if not overall.design.dropped:
            yield from effects_section(study, overall)
        yield convergence_section(overall, speeds, legend_names(study))
    across = _across_instances(study, findings.by_instance) if len(findings.by_instance) > 1 else []
    if across := [*across, *targets_chart(study, best_known)]:
        yield Section("Across instances", across)


def _instances(
    study: Study,
    comparisons: Sequence[Comparison],
    speeds: Mapping[str, Speeds],
    heat_map: Sequence[str] | None,
    plotted: int,
) -> Iterator[Section]:
    for place, (comparison, stem) in enumerate(zip(comparisons, _file_stems(comparisons), strict=True)):
        blocks: list[Block] = [verdict(comparison)] if len(comparisons) > 1 else []
        blocks.append(instance_section.results_table(study, comparison, stem))
        blocks += instance_section.charts(study, comparison, stem, heat_map) if place < plotted else []
        blocks.append(instance_section.convergence_table(comparison, speeds[comparison.instance], stem))
        blocks += topologies(study, comparison, stem, plotted=place < plotted)
        if comparison.tests:
            caption = f"The final values of each pair on {quoted(comparison.instance)}."
            blocks.append(tests_table(f"{stem}-tests", caption, comparison, legend_names(study)))
        yield Section(comparison.instance, blocks)


def _outcomes(study: Study) -> Outcomes:
    return {
        instance: {name: [result.outcome for result in results] for name, results in by_name.items()}
        for instance, by_name in study.results.items()
        if by_name
    }


def _comparisons(study: Study, design: Design) -> list[Comparison]:
    seeds: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for run in study.runs:
        if run.result:
            seeds[run.instance, run.configuration].append(run.seed)
    comparisons = []
    for instance, by_name in _outcomes(study).items():
        values = {name: np.array([each.value for each in runs], np.float64) for name, runs in by_name.items()}
        sample = Sample(instance, values, {name: np.array(seeds[instance, name]) for name in by_name})
        quantity = next(iter(by_name.values()))[0].quantity
        if is_untested(study, instance):
            comparisons.append(Comparison.without_migrants(sample, quantity))
        else:
            comparisons.append(Comparison.of([sample], design, quantity))
    return comparisons


def _check_heat_map(study: Study, options: Sequence[str] | None, race: Race | None) -> None:
    if options and race and race.drops:
        raise InputError("--heat-map needs a full grid, and this study is a race")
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
    if any(each.design.dropped for each in comparisons):
        return blocks
    found = rankings(comparisons)
    for number, ranking in enumerate(found, 1):
        blocks += _ranks(ranking, legend_names(study), "mean-ranks" if number == 1 else f"mean-ranks-{number}")
    if not found and all(each.ranked for each in comparisons):
        blocks.append("No two instances have the same configurations to compare, so there are no mean ranks.")
    return blocks


def _finding(comparison: Comparison) -> str:
    if not comparison.ranked:
        return "not put to the test: no migrant landed"
    if comparison.cut_short:
        return "the race stopped runs too early"
    if not comparison.enough_seeds:
        return "too few seeds" if comparison.tests else "nothing to compare"
    if comparison.winner is not None:
        return f"{comparison.winner} beats every other"
    if comparison.wins and comparison.design.control is not None:
        return f"{len(comparison.wins)} of {len(comparison.tests)} different from the control"
    if comparison.wins:
        return f"{len(comparison.beaten)} of {len(comparison.contenders)} beaten; no single winner"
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
        [Column("configuration"), Column("options"), Column("legend", title="in figures", added=1)],
        rows,
    )

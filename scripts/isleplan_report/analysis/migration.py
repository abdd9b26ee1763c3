"""Whether a study put its topologies and migration options to the test."""

from collections.abc import Iterable

from ..records.study import Configuration, Result, Study
from .grid import varied_options

MIGRATION_OPTIONS = frozenset({"topology", "migration-interval", "migrants", "emigrants", "replace"})


def varies_migration(study: Study, instance: str) -> bool:
    """Among the configurations that have finished runs on the instance."""
    configurations = [study.configurations[name] for name in study.results[instance]]
    return not MIGRATION_OPTIONS.isdisjoint(varied_options(configurations))


def none_landed(results: Iterable[Result]) -> bool:
    """False if the counts were not recorded."""
    return all(result.migrants is not None and not result.migrants.landed for result in results)


def is_untested(study: Study, instance: str) -> bool:
    """Whether the configurations differ in migration, although no migrant landed in any run on the instance."""
    return varies_migration(study, instance) and all(map(none_landed, study.results[instance].values()))


def has_edges(configuration: Configuration) -> bool:
    return configuration.options.get("islands", 1) != 1 and configuration.options.get("topology") != "isolated"


def idle_configurations(study: Study) -> list[str]:
    """Those whose migrants never landed on an instance where the migrants of others did."""
    tested = [each for each in study.instances if varies_migration(study, each) and not is_untested(study, each)]
    idle = {name for each in tested for name, results in study.results[each].items() if none_landed(results)}
    return [name for name, configuration in study.configurations.items() if name in idle and has_edges(configuration)]

"""What the reports of a run and of a valid schedule table both say."""

from ..document.page import Section
from ..gantt.content import Gantt
from ..records.clock import Clock, moment_text
from ..records.plan import Plan
from .assemblies_section import assemblies_sections
from .changes_section import changes_sections
from .parts_section import parts_sections
from .schedule_section import schedule_section
from .utilisation_section import utilisation_section


def plan_sections(gantt: Gantt) -> list[Section]:
    return [
        *changes_sections(gantt.plan),
        schedule_section(gantt),
        *parts_sections(gantt.plan, list(gantt.late.values())),
        *assemblies_sections(gantt.timing),
        utilisation_section(gantt.timing),
    ]


def plan_facts(plan: Plan) -> list[tuple[str, str]]:
    instance = plan.instance
    return [
        *([("finished", moment_text(instance, plan.makespan))] if Clock.of(instance) else []),
        ("parts × operations", f"{len(instance.parts):,} × {len(plan.schedule.done):,}"),
        *([("workers", f"{len(instance.workers):,}")] if instance.workers else []),
    ]

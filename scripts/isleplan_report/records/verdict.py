"""The checker's verdict on a schedule table, as `isleplan check --json` prints it."""

import json

import numpy as np

from .plan import BrokenRule, Plan
from .run import Schedule, instance_of


def parse_verdict(text: str | bytes) -> Plan:
    """So that every bar can be drawn, none ends before it begins."""
    verdict = json.loads(text)
    instance, columns = instance_of(verdict["instance"]), verdict["schedule"]
    time = np.float64 if verdict["decimals"] else np.int64
    start = np.array(columns["start"], time)
    end = np.array(columns["end"], time).clip(min=start)
    order = np.array(columns["order"], np.int64)
    schedule = Schedule(
        priority=order,
        order=order,
        machine=np.array(columns["machine"], np.int64),
        setup=np.array(columns["setup"], time),
        start=start,
        end=end,
        branch=np.array(columns["branch"], np.int64) if verdict["valid"] else None,
        worker=np.array(columns["worker"], np.int64) if instance.workers else None,
    )
    return Plan(
        instance,
        schedule,
        decimals=verdict["decimals"],
        makespan=max(verdict["makespan"], end.max().item()),
        earliest=np.array(columns["earliest"], time) if verdict["valid"] else start,
        broken=[BrokenRule(each["message"], each["operations"]) for each in verdict["broken"]],
        times_judged=verdict["times_judged"],
    )

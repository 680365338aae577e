"""The conditions under which each sample was run, and the ways in which they make a comparison unfair."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tsslab.hitting_times import HittingTimes
from tsslab.results import Results
from tsslab.samples import Sample, Samples

WORK_RATIO = 1.5  # up to which the work under unlike limits counts as equal
_LIMITS = frozenset({"iterations", "seconds", "stagnation", "evaluations"})
_COMMON_LIMITS = ("evaluations", "seconds")  # these mean the same for every algorithm
_MACHINE_COLUMNS = ("threads", "processor", "instruction_set")


@dataclass(frozen=True)
class Conditions:
    """`limits` are those that ended a run, `work` is the mean of each effort that was counted, and `machine` has the
    distinct values of each column that the launches record. `long_start` is a remark, or empty.
    """

    budget: dict[str, float]
    limits: frozenset[str]
    work: dict[str, float]
    machine: dict[str, tuple[str, ...]]
    long_start: str


def _machine_of_runs(results: Results) -> dict[str, NDArray[Any]]:
    """Each run's text for each column; empty if unknown."""
    if "launch" not in results.runs:
        return {}
    columns = {}
    for key in results.provenance.columns.intersection(list(_MACHINE_COLUMNS)):
        texts = results.provenance[key].fillna("").astype(str).str.removesuffix(".0")
        columns[key] = results.runs["launch"].map(texts).fillna("").to_numpy(object)
    return columns


def _long_start(sample: Sample, budget: dict[str, float], times: HittingTimes) -> str:
    for limit in _COMMON_LIMITS:
        limited = budget.get(limit) and limit in times.start and not sample.deterministic
        if limited and (count := int((times.start[limit] > budget[limit] / 2).sum())):
            return f"the start of {sample.algorithm} used up most of its {limit} in {count} of {len(times.runs)} runs"
    return ""


def conditions_of(
    results: Results, samples: Samples, times: dict[str, dict[str, HittingTimes]]
) -> dict[Sample, Conditions]:
    """For every sample."""
    keys, machine = results.runs.index.to_numpy(), _machine_of_runs(results)
    reasons, evaluations = results.runs["stop_reason"].to_numpy(object), results.runs["evaluations"].to_numpy(float)
    types = results.algorithms["type"].to_dict()
    conditions = {}
    for sample in (sample for of_network in samples.values() for sample in of_network.values()):
        rows, budget = np.searchsorted(keys, sample.runs), results.budget(sample.algorithm)
        work = {"seconds": sample.mean_seconds}
        # A construction decides no candidate sets, and another program does so unseen.
        if not sample.deterministic and types[sample.algorithm] != "external":
            work["evaluations"] = float(evaluations[rows].mean())
        seen = {key: {part for text in set(texts[rows]) for part in text.split("; ")} for key, texts in machine.items()}
        conditions[sample] = Conditions(
            budget,
            _LIMITS.intersection(reasons[rows]),
            work,
            {key: tuple(sorted(texts)) for key, texts in seen.items() if "" not in texts},
            _long_start(sample, budget, times[sample.network][sample.algorithm]),
        )
    return conditions


def _amount(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def _unequal_work(x: Conditions, y: Conditions) -> str:
    """Less work is a handicap only if a limit cut the runs short."""
    shared = [effort for effort in _COMMON_LIMITS if effort in x.work and effort in y.work]
    for limit in shared:
        if limit in x.budget and limit in y.budget and x.limits | y.limits <= {limit}:
            lesser = min(x, y, key=lambda side: side.budget[limit])
            if x.budget[limit] == y.budget[limit] or not lesser.limits:
                return ""
            return f"unequal work: limits of {_amount(x.budget[limit])} against {_amount(y.budget[limit])} {limit}"
    lesser, greater = sorted((x, y), key=lambda side: side.work[shared[0]])
    if not lesser.limits or greater.work[shared[0]] <= WORK_RATIO * lesser.work[shared[0]]:
        return ""
    amounts = [f"{_amount(x.work[effort])} against {_amount(y.work[effort])} {effort}" for effort in shared]
    return f"unequal work: {' and '.join(amounts)} a run"


def _unequal_machines(x: Conditions, y: Conditions) -> list[str]:
    known = x.machine.keys() & y.machine.keys()
    # Files that do not name the processor still tell some apart by the instruction set.
    columns = {"threads": "threads", "processor" if "processor" in known else "instruction_set": "processors"}
    return [
        f"unequal {noun}: {' and '.join(x.machine[key])} against {' and '.join(y.machine[key])}"
        for key, noun in columns.items()
        if key in known and len({*x.machine[key], *y.machine[key]}) > 1
    ]


def caveat(x: Conditions, y: Conditions, by_time: bool) -> str:
    """What a reader of the test of x against y must know; empty if the comparison is fair."""
    machines = _unequal_machines(x, y)
    if machines and not by_time and "seconds" not in x.budget | y.budget:
        machines[-1] += " (which affects only the times)"
    return "; ".join(filter(None, [_unequal_work(x, y), *machines, x.long_start, y.long_start]))

"""When each run first reached each target, and from that the expected running time and the ECDF.

The definitions are COCO's: Hansen, Auger, Brockhoff and Tušar, "Anytime performance assessment in blackbox
optimization benchmarking" (IEEE Transactions on Evolutionary Computation, 2022).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from tsslab.arrays import Floats, Integers
from tsslab.objective import Objective

if TYPE_CHECKING:
    from tsslab.results import Results

EFFORTS = {"iterations": "iteration", "seconds": "seconds", "evaluations": "evaluations"}  # of a run: of its trace
PERCENTILES = (0, 10, 25, 50, 75, 90, 100)


@dataclass(frozen=True, eq=False)
class HittingTimes:
    """One algorithm's runs on one network, failed ones included. Each dictionary is by effort.

    `reached` has a row for each run and a column for each target, and is infinite where the run missed. `spent` is
    each whole run, and `start` its part before the first set. An effort that the traces do not record is absent.
    """

    runs: Integers
    targets: tuple[float, ...]
    reached: dict[str, Floats]
    spent: dict[str, Floats]
    start: dict[str, Floats]

    @property
    def successes(self) -> Integers:
        """For each target, the number of runs that reached it."""
        return np.asarray(np.isfinite(self.reached["seconds"]).sum(axis=0), dtype=np.int64)

    def expected(self, effort: str) -> Floats:
        """For each target: what all runs spent until they reached it or ended, divided by the successes."""
        reached, successes = self.reached[effort], self.successes
        total = np.where(np.isfinite(reached), reached, self.spent[effort][:, None]).sum(axis=0)
        return np.asarray(np.where(successes > 0, total / np.maximum(successes, 1), math.inf), dtype=np.float64)

    def ecdf(self, effort: str, budgets: Floats | Sequence[float]) -> Floats:
        """For each budget, the share of the pairs of a run and a target that were reached within it."""
        reached = self.reached[effort]
        hits = np.sort(reached[np.isfinite(reached)])
        return np.asarray(np.searchsorted(hits, budgets, side="right") / reached.size, dtype=np.float64)


def counted_from_one(evaluations: Floats) -> Floats:
    """A start that needed no evaluation counts as one, since IOHanalyzer knows no evaluation 0."""
    return np.maximum(evaluations, 1)


def given_targets(results: "Results", network: str, algorithms: Sequence[str]) -> list[float]:
    """Those at which some of the algorithms stop, the easiest first."""
    given = {target for algorithm in algorithms if (target := results.target(network, algorithm)) is not None}
    return sorted(given, reverse=not results.objective(network).maximised)


def chosen_targets(values: Floats, objective: Objective) -> list[float]:
    """The PERCENTILES of the runs' final values, the easiest first. Each is a value that a run ended with."""
    losses = np.sort(objective.sign * values)
    ranks = np.maximum(-(-np.array(PERCENTILES) * len(losses) // 100) - 1, 0)
    return [objective.sign * float(loss) for loss in np.unique(losses[ranks])[::-1]] if len(losses) else []


def hitting_times(results: "Results", network: str, targets: Sequence[float] | None) -> dict[str, HittingTimes]:
    """By algorithm, in the experiment's order. See `Results.hitting_times`."""
    runs, objective = results.runs_on(network), results.objective(network)
    done, final = (runs["status"] == "done").to_numpy(), runs[objective.name].to_numpy(float)
    rows_of = runs.groupby("algorithm", sort=False).indices
    algorithms = [label for label in results.algorithms.index if label in rows_of]
    if targets is None:
        targets = given_targets(results, network, algorithms) or chosen_targets(final[done], objective)
    points = results.trace_points(runs)
    firsts = np.searchsorted(points["run"], runs.index.to_numpy())
    lengths = np.diff(firsts, append=len(points["run"]))
    traced, losses = lengths > 0, objective.sign * points[objective.trace]
    # A trace never gets worse, so the number of its points that miss a target is the place of the first that meets it.
    misses = np.zeros((len(runs), len(targets)), dtype=np.int64)
    for place, target in enumerate(targets if len(losses) else ()):
        misses[traced, place] = np.add.reduceat(losses > objective.sign * target, firsts[traced], dtype=np.int64)
    in_trace = misses < lengths[:, None]
    succeeded = done[:, None] & (objective.sign * final[:, None] <= objective.sign * np.array(targets))
    reached, spent, start = {}, {}, {}
    for effort, key in EFFORTS.items():
        if key not in points:
            continue
        total = runs[effort].to_numpy(float)
        hit, first = np.repeat(total[:, None], len(targets), axis=1), np.zeros(len(runs))
        hit[in_trace] = points[key][(firsts[:, None] + misses)[in_trace]]
        first[traced] = points[key][firsts[traced]]
        if effort == "evaluations":
            hit, total = counted_from_one(hit), counted_from_one(total)
        reached[effort], spent[effort], start[effort] = np.where(succeeded, hit, math.inf), total, first
    times = {}
    for algorithm in algorithms:
        rows = rows_of[algorithm]
        known = [effort for effort in start if not np.isnan(start[effort][rows]).any()]
        parts = ({effort: arrays[effort][rows] for effort in known} for arrays in (reached, spent, start))
        times[algorithm] = HittingTimes(runs.index.to_numpy()[rows], tuple(targets), *parts)
    return times

"""The set that a run found, and what is known about it."""

from __future__ import annotations

import copy
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from tsslab.arrays import Integers
from tsslab.objective import OBJECTIVES
from tsslab.solver.extension import core
from tsslab.solver.problem import Problem
from tsslab.solver.units import numbers_of
from tsslab.solver.vertex_files import with_descriptions

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """A feasible set, with the fields of `tsslab solve --json`."""

    problem: Problem
    algorithm: str
    vertices: list[int]  # the target set by the problem's numbers, ascending
    activated: int
    cost: float  # of the seeds
    value: float  # of the active vertices
    lower_bound: int  # on the size; 0 under another objective
    bound: float  # on the objective: from above if that is maximised
    bound_basis: str
    optimal: bool
    iterations: int
    evaluations: int
    seconds: float
    stop_reason: str
    notes: list[str]  # what was assumed about the graph, and what the run has to say
    _points: list[tuple[int, float, int, int, float]]
    nominal_activated: int = -1  # without the margin
    _noise: dict[str, str] | None = None  # the settings of a search under noise
    _threads: int | None = None

    @cached_property
    def target_set(self) -> list[Any]:
        """The graph's own nodes, or a file's labels."""
        labels = self.problem.labels
        return [labels[v] for v in self.vertices]

    @property
    def size(self) -> int:
        """The number of seeds."""
        return len(self.vertices)

    @property
    def objective(self) -> str:
        """What was optimised: "size", "cost", "spread" or "value"."""
        return self.problem.objective

    @property
    def best(self) -> float:
        """The set's size, cost, spread or value, whichever is the objective."""
        return self.value if OBJECTIVES[self.objective].maximised else self.cost

    @property
    def bound_kind(self) -> str:
        """Either "lower bound" or "upper bound"."""
        return "upper bound" if OBJECTIVES[self.objective].maximised else "lower bound"

    @property
    def required(self) -> int:
        """The number of vertices that had to be activated."""
        return self.problem.required

    @cached_property
    def trace(self) -> pd.DataFrame:
        """`iteration`, `seconds`, `size`, `evaluations` and `best` at each improvement, and at the end."""
        import pandas as pd

        return pd.DataFrame(self._points, columns=["iteration", "seconds", "size", "evaluations", "best"])

    @cached_property
    def rounds(self) -> Integers:
        """For each of `problem.labels`, the round in which it becomes active: 0 for a seed, -1 if never."""
        return copy.copy(self.problem).rounds(self.vertices)

    @cached_property
    def if_higher(self) -> dict[str, float]:
        """The set's spread or value when all thresholds are higher by the shares "0.01" and "0.1"."""
        return core.reach_if_higher(self.problem._built.instance, self.problem._goal, self.vertices)

    @cached_property
    def robustness(self) -> dict[str, float] | None:
        """After a search under noise: `problem.robustness`, from draws that the search has not seen."""
        return self.problem._noise_judge(self._noise, self._threads).robustness(self.vertices) if self._noise else None

    @cached_property
    def per_seed(self) -> pd.DataFrame:
        """Each seed's `vertex`, `cost` and `loss`: the spread or value that is lost without it. The greatest is first.

        After a search under noise there is also `mean_loss`, over the draws. A vertex file's other columns come last.
        """
        import pandas as pd

        problem, seeds = copy.copy(self.problem), self.vertices
        losses: dict[str, Any] = {"loss": problem.cascade(seeds).losses(seeds)}
        if self._noise:
            losses["mean_loss"] = problem._noise_judge(self._noise, self._threads).mean_losses(seeds)
        frame = pd.DataFrame(
            {"vertex": pd.Series(self.target_set, dtype=object).infer_objects(), "cost": problem.costs[seeds], **losses}
        )
        frame = with_descriptions(frame, seeds, problem._built.descriptions)
        return frame.sort_values(list(reversed(losses)), ascending=False, kind="stable", ignore_index=True)

    @cached_property
    def per_vertex(self) -> pd.DataFrame:
        """Each `vertex`, whether it is a `seed`, its `round` (-1 if never), `threshold`, `cost` and `value`."""
        import pandas as pd

        problem = self.problem
        frame = pd.DataFrame(
            {
                "vertex": pd.Series(problem.labels),
                "seed": self.rounds == 0,
                "round": self.rounds,
                "threshold": numbers_of(problem.thresholds, problem.decimals),
                "cost": problem.costs,
                "value": problem.values,
            }
        )
        return with_descriptions(frame, range(problem.vertex_count), problem._built.descriptions)

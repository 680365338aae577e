"""What `solve` returns, and how it shows itself."""

from __future__ import annotations

import copy
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from tsslab.arrays import Integers
from tsslab.objective import OBJECTIVES
from tsslab.solver.problem import Problem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_NODES_SHOWN = 30


@dataclass(frozen=True, eq=False, repr=False)
class Answer:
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

    def plot_trace(self, x: str = "seconds", ax: Axes | None = None) -> Axes:
        """The objective against a column of `trace`, and a bound that is near. Answers may share `ax`."""
        from tsslab.solver.plots import plot_trace

        return plot_trace(self, x, ax)

    def plot_cascade(self, ax: Axes | None = None) -> Axes:
        """The vertices that each round activates, and their sum."""
        from tsslab.solver.plots import plot_cascade

        return plot_cascade(self, ax)

    def __repr__(self) -> str:
        quality = "optimal" if self.optimal else f"{self.bound_kind} {self.bound}"
        return (
            f"<Answer of {self.algorithm}: {self.objective} {self.best} ({quality}), "
            + ("" if self.objective == "size" else f"size {self.size}, ")
            + f"activates {self.activated} of {self.problem.vertex_count}>"
        )

    def _repr_html_(self) -> str:
        nodes = ", ".join(map(repr, self.target_set[:_NODES_SHOWN]))
        required = f", {self.required:,} required" if self.problem.max_cost is None else ""
        rows = {
            "size": f"{self.size:,}",
            **({"cost": f"{self.cost:,}"} if self.cost != self.size else {}),
            self.objective: f"{self.best:,}" + (" (optimal)" if self.optimal else ""),
            self.bound_kind: f"{self.bound:,} ({self.bound_basis})",
            "activated": f"{self.activated:,} of {self.problem.vertex_count:,}{required}",
            "rounds": f"{max(self.rounds.max(), 0):,}",
            "algorithm": f"{self.algorithm}: {self.iterations:,} iterations in {self.seconds:.3f} s",
            "stop reason": self.stop_reason,
            "target set": nodes + (f", and {self.size - _NODES_SHOWN:,} more" if self.size > _NODES_SHOWN else ""),
        }
        style = 'style="text-align: left; vertical-align: top"'
        cells = [*rows.items(), *(("note", note) for note in self.notes)]
        lines = "".join(f"<tr><th {style}>{name}</th><td {style}>{escape(text)}</td></tr>" for name, text in cells)
        return f"<table>{lines}</table>"

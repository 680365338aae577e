"""What `solve` returns, and how it shows itself."""

from __future__ import annotations

import copy
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from tsslab.arrays import Integers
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
    lower_bound: int
    bound_basis: str
    optimal: bool
    iterations: int
    evaluations: int
    seconds: float
    stop_reason: str
    notes: list[str]  # what was assumed about the graph, and what the run has to say
    _points: list[tuple[int, float, int, int]]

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
    def required(self) -> int:
        """The number of vertices that had to be activated."""
        return self.problem.required

    @cached_property
    def trace(self) -> pd.DataFrame:
        """`iteration`, `seconds`, `size` and `evaluations` at each improvement, and at the end."""
        import pandas as pd

        return pd.DataFrame(self._points, columns=["iteration", "seconds", "size", "evaluations"])

    @cached_property
    def rounds(self) -> Integers:
        """For each of `problem.labels`, the round in which it becomes active: 0 for a seed, -1 if never."""
        return copy.copy(self.problem).rounds(self.vertices)

    def plot_trace(self, x: str = "seconds", ax: Axes | None = None) -> Axes:
        """The best size against a column of `trace`, and a lower bound that is near. Answers may share `ax`."""
        from tsslab.solver.plots import plot_trace

        return plot_trace(self, x, ax)

    def plot_cascade(self, ax: Axes | None = None) -> Axes:
        """The vertices that each round activates, and their sum."""
        from tsslab.solver.plots import plot_cascade

        return plot_cascade(self, ax)

    def __repr__(self) -> str:
        quality = "optimal" if self.optimal else f"lower bound {self.lower_bound}"
        return (
            f"<Answer of {self.algorithm}: size {self.size} ({quality}), "
            f"activates {self.activated} of {self.problem.vertex_count}>"
        )

    def _repr_html_(self) -> str:
        nodes = ", ".join(map(repr, self.target_set[:_NODES_SHOWN]))
        rows = {
            "size": f"{self.size:,}" + (" (optimal)" if self.optimal else ""),
            "lower bound": f"{self.lower_bound:,} ({self.bound_basis})",
            "activated": f"{self.activated:,} of {self.problem.vertex_count:,}, {self.required:,} required",
            "rounds": f"{max(self.rounds.max(), 0):,}",
            "algorithm": f"{self.algorithm}: {self.iterations:,} iterations in {self.seconds:.3f} s",
            "stop reason": self.stop_reason,
            "target set": nodes + (f", and {self.size - _NODES_SHOWN:,} more" if self.size > _NODES_SHOWN else ""),
        }
        style = 'style="text-align: left; vertical-align: top"'
        cells = [*rows.items(), *(("note", note) for note in self.notes)]
        lines = "".join(f"<tr><th {style}>{name}</th><td {style}>{escape(text)}</td></tr>" for name, text in cells)
        return f"<table>{lines}</table>"

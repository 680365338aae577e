"""A network with its weights, thresholds and goal, and the cascades on it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsslab.arrays import Integers
from tsslab.errors import InputError
from tsslab.solver.extension import core
from tsslab.solver.instances import Built, build, network_options
from tsslab.solver.options import refuse_unknown, take, take_goal

Vertices = Iterable[SupportsIndex]

_ARCS_BETWEEN_SIGNALS = 100_000_000


def problem_options() -> list[str]:
    """The options that a Problem takes."""
    return core.goal_options() + network_options()


class Problem:
    """Find the fewest seeds that activate at least `required` vertices.

    `graph` is a path, a NetworkX or igraph graph, a SciPy sparse matrix, a pandas or NumPy table of links, or another
    Problem, to give it a new goal. The options are those of `tsslab solve` with underscores, such as `coverage`,
    `activate`, `directed`, `weights`, `thresholds` and `instance_seed`. Within a Problem, vertices are the numbers
    from 0.
    """

    required: int

    def __init__(self, graph: Any, **options: Any) -> None:
        refuse_unknown(options, problem_options(), "Problem")
        goal, network = take_goal(options), take(options, network_options())
        if isinstance(graph, Problem):
            for name in network:
                raise InputError(f"a Problem's network is settled; give {name} where the Problem is made")
            built = graph._built
        else:
            built = build(graph, network)
            for note in built.notes:
                if note.startswith("warning: "):
                    warnings.warn(note.removeprefix("warning: "), stacklevel=2)
        keeps_goal = isinstance(graph, Problem) and not goal
        self.__setstate__(
            (built, graph.required if keeps_goal else core.required_count(built.instance.vertex_count, goal))
        )

    def __getstate__(self) -> tuple[Built, int]:
        return self._built, self.required

    def __setstate__(self, state: tuple[Built, int]) -> None:
        self._built, self.required = state
        self._evaluator = core.Evaluator(self._built.instance)

    def __copy__(self) -> Problem:
        """The same problem, with a count of evaluations of its own."""
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__, _evaluator=core.Evaluator(self._built.instance))
        return twin

    def __repr__(self) -> str:
        return f"<Problem: activate {self.required} of {self.vertex_count} vertices, with {self.arc_count} arcs>"

    @cached_property
    def vertex_count(self) -> int:
        """Isolated vertices count too."""
        return self._built.instance.vertex_count

    @property
    def arc_count(self) -> int:
        """An undirected edge is two arcs."""
        return self._built.instance.arc_count

    @cached_property
    def labels(self) -> list[Any]:
        """Each vertex's node in the graph, or its label in the file."""
        return list(self._built.labels or self._built.instance.labels())

    @property
    def notes(self) -> list[str]:
        """What was assumed or dropped in reading the graph."""
        return list(self._built.notes)

    @property
    def decimals(self) -> int:
        """`thresholds` and `arc_weights` are whole numbers of 10 ** -decimals, so that they add up exactly."""
        return self._built.instance.decimals

    @property
    def zero_threshold(self) -> Literal["active", "inactive"]:
        """Whether a vertex with threshold 0 is active at once, or needs some input."""
        return "active" if self._built.instance.zero_is_active else "inactive"

    @cached_property
    def thresholds(self) -> Integers:
        """The input that activates each vertex."""
        return np.frombuffer(bytes(self._built.instance.thresholds()), np.int64)

    @cached_property
    def arc_offsets(self) -> Integers:
        """The arcs from v are those from arc_offsets[v] up to arc_offsets[v + 1]."""
        instance = self._built.instance
        stored = np.frombuffer(memoryview(instance), np.uint32, self.vertex_count + 1, instance.arc_layout()[0])
        # Signed, since differences of unsigned numbers wrap.
        return np.frombuffer(stored.astype(np.int64).tobytes(), np.int64)

    @cached_property
    def arc_targets(self) -> NDArray[np.int32]:
        """Where each arc ends; ascending for each vertex."""
        _, first, _, stride, _ = self._built.instance.arc_layout()
        return self._arc_view(first, stride, "i4")

    @cached_property
    def arc_weights(self) -> NDArray[np.signedinteger[Any]]:
        """In 32 bits where every vertex's in-weight fits."""
        _, _, first, stride, width = self._built.instance.arc_layout()
        return self._arc_view(first, stride, f"i{width}")

    @property
    def evaluations(self) -> int:
        """How many sets `spread`, `spreads` and `rounds` have been given. An algorithm's problem starts at 0."""
        return self._evaluator.evaluations

    def vertices(self, labels: Iterable[Any]) -> list[int]:
        """The numbers of the graph's own nodes."""
        if isinstance(labels, (str, bytes, os.PathLike)):
            raise InputError(f"{labels!r} is no list of nodes; give one, such as an answer's target_set")
        found = []
        for label in labels:
            number = self._numbers.get(label if self._built.labels else str(label))
            if number is None:
                raise InputError(f"the graph has no node {label!r}; its nodes are such as {self.labels[0]!r}")
            found.append(number)
        return found

    def spread(self, vertices: Vertices) -> int:
        """How many vertices these seeds activate, themselves included."""
        return self._evaluator.spread(self._plain(vertices))

    def spreads(self, boolean_matrix: ArrayLike) -> Integers:
        """The spread of each row, which has a truth value for each vertex. Faster than `spread` on each."""
        matrix = np.asarray(boolean_matrix.toarray() if hasattr(boolean_matrix, "toarray") else boolean_matrix)
        if matrix.ndim != 2 or matrix.shape[1] != self.vertex_count:
            raise InputError(f"the matrix has the shape {matrix.shape}; give {self.vertex_count} columns, a row a set")
        if matrix.dtype != np.bool_ and not ((matrix == 0) | (matrix == 1)).all():
            raise InputError("the matrix has values other than 0 and 1; mark each seed with True")
        counts = np.empty(len(matrix), np.int64)
        step = 16 * (1 + _ARCS_BETWEEN_SIGNALS // (16 * (self.arc_count + self.vertex_count)))
        for first in range(0, len(matrix), step):
            rows = slice(first, first + step)
            self._evaluator.spreads(np.ascontiguousarray(matrix[rows], np.bool_), counts[rows])
        return counts

    def rounds(self, vertices: Vertices) -> Integers:
        """The round in which each vertex becomes active: 0 for a seed, and -1 if it never does."""
        return np.frombuffer(self._evaluator.rounds(self._plain(vertices)), np.int64)

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def _arc_view(self, first: int, stride: int, dtype: str) -> NDArray[Any]:
        return np.ndarray((self.arc_count,), dtype, memoryview(self._built.instance), first, (stride,))

    def _plain(self, vertices: Vertices) -> Vertices:
        """An array as a list, which is quicker to read. One of truth values is a row of `spreads`."""
        if not isinstance(vertices, np.ndarray):
            return vertices
        is_mask = vertices.dtype == np.bool_ and vertices.shape == (self.vertex_count,)
        numbers: list[int] = (np.flatnonzero(vertices) if is_mask else vertices).tolist()
        return numbers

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
from tsslab.solver.goals import Request, pose, request_of, wanted_attributes, with_defaults
from tsslab.solver.graphs import Attributes
from tsslab.solver.instances import Built, build, network_options
from tsslab.solver.options import refuse_unknown, take

Vertices = Iterable[SupportsIndex]

_State = tuple[Built, Request, tuple[int, "core.Goal", list[str]]]

_ARCS_BETWEEN_SIGNALS = 100_000_000


def problem_options() -> list[str]:
    """The options that a Problem takes."""
    return core.goal_options() + network_options()


def _number(units: int, decimals: int) -> float:
    return units / int(10**decimals) if decimals else units


def _numbers(units: Integers, decimals: int) -> NDArray[Any]:
    return np.frombuffer((units / 10.0**decimals).tobytes()) if decimals else units


class Problem:
    """Find the fewest or cheapest seeds that activate `required` vertices, or activate the most within a limit.

    `graph` is a path, a NetworkX or igraph graph, a SciPy sparse matrix, a pandas or NumPy table of links, or another
    Problem, to change its goal. The options are those of `tsslab solve` with underscores, such as `coverage`,
    `max_seeds`, `costs`, `fixed`, `directed`, `weights` and `thresholds`. Within a Problem, vertices are the numbers
    from 0.
    """

    required: int

    def __init__(self, graph: Any, **options: Any) -> None:
        refuse_unknown(options, problem_options(), "Problem")
        given, network = take(options, core.goal_options()), take(options, network_options())
        earlier = graph._request if isinstance(graph, Problem) else Request({}, {})
        given = with_defaults(given, earlier)
        attributes: Attributes = {}
        if isinstance(graph, Problem):
            for name in network:
                raise InputError(f"a Problem's network is settled; give {name} where the Problem is made")
            if not given:
                self.__setstate__(graph.__getstate__())
                return
            self._built: Built = graph._built
        else:
            self._built, attributes = build(graph, network, wanted_attributes(given))
            for note in self._built.notes:
                if note.startswith("warning: "):
                    warnings.warn(note.removeprefix("warning: "), stacklevel=2)
        request = request_of(given, earlier, attributes, lambda: self.labels, self.vertices)
        self.__setstate__((self._built, request, pose(self._built, request, lambda: self.labels)))

    def __getstate__(self) -> _State:
        return self._built, self._request, (self.required, self._goal, self._goal_notes)

    def __setstate__(self, state: _State) -> None:
        self._built, self._request, (self.required, self._goal, self._goal_notes) = state
        self._evaluator = core.Evaluator(self._built.instance)

    def __copy__(self) -> Problem:
        """The same problem, with a count of evaluations of its own."""
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__, _evaluator=core.Evaluator(self._built.instance))
        return twin

    def __repr__(self) -> str:
        aim = (
            f"activate {self.required} of" if self.max_cost is None else f"most {self.objective} for {self.max_cost} in"
        )
        priced = " at the least cost" if self.objective == "cost" else ""
        return f"<Problem: {aim} {self.vertex_count} vertices{priced}, with {self.arc_count} arcs>"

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
        return [*self._built.notes, *self._goal_notes]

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

    @cached_property
    def objective(self) -> str:
        """What is minimised, "size" or "cost", or what is maximised, "spread" or "value"."""
        return self._goal.objective()

    @property
    def max_cost(self) -> float | None:
        """What the seeds may cost, if they are limited. Under `max_seeds` each costs 1."""
        return None if self._goal.max_cost is None else _number(self._goal.max_cost, self._goal.cost_decimals)

    @cached_property
    def max_seeds(self) -> int | None:
        """How many seeds there may be, if that is the limit."""
        return None if self._goal.costs() else self._goal.max_cost

    @cached_property
    def costs(self) -> NDArray[Any]:
        """Of each vertex as a seed."""
        return _numbers(self._cost_units, self._goal.cost_decimals)

    @cached_property
    def values(self) -> NDArray[Any]:
        """Of each vertex once it is active."""
        return _numbers(self._value_units, self._goal.value_decimals)

    @property
    def fixed(self) -> list[int]:
        """The vertices that every set must hold."""
        return self._goal.fixed

    @property
    def forbidden(self) -> list[int]:
        """The vertices that no set may hold."""
        return self._goal.forbidden

    @property
    def evaluations(self) -> int:
        """How many sets `spread`, `spreads`, `value` and `rounds` were given. An algorithm's problem starts at 0."""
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

    def cost(self, vertices: Vertices) -> float:
        """Of these seeds, summed exactly. This counts as no evaluation."""
        seeds = sorted(set(self._evaluator.vertices(self._plain(vertices))))
        return _number(int(self._cost_units[seeds].sum()), self._goal.cost_decimals)

    def value(self, vertices: Vertices) -> float:
        """Of the vertices that these seeds activate, themselves included, summed exactly."""
        return _number(int(self._value_units[self.rounds(vertices) >= 0].sum()), self._goal.value_decimals)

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

    @cached_property
    def _cost_units(self) -> Integers:
        return self._units(self._goal.costs())

    @cached_property
    def _value_units(self) -> Integers:
        return self._units(self._goal.values())

    def _units(self, stored: bytearray) -> Integers:
        return np.frombuffer(bytes(stored) or np.ones(self.vertex_count, np.int64).tobytes(), np.int64)

    def _arc_view(self, first: int, stride: int, dtype: str) -> NDArray[Any]:
        return np.ndarray((self.arc_count,), dtype, memoryview(self._built.instance), first, (stride,))

    def _plain(self, vertices: Vertices) -> Vertices:
        """An array as a list, which is quicker to read. One of truth values is a row of `spreads`."""
        if not isinstance(vertices, np.ndarray):
            return vertices
        is_mask = vertices.dtype == np.bool_ and vertices.shape == (self.vertex_count,)
        numbers: list[int] = (np.flatnonzero(vertices) if is_mask else vertices).tolist()
        return numbers

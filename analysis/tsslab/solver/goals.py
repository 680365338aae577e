"""From the options that say what a set must achieve to a goal on one instance."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from decimal import ROUND_DOWN, Context
from typing import Any, NamedTuple

import numpy as np

from tsslab.errors import InputError
from tsslab.solver.extension import core
from tsslab.solver.graphs import Attributes, is_a, is_missing
from tsslab.solver.instances import Built, amount_texts, by_vertex, take_values
from tsslab.solver.options import texts

_AIMS = {"coverage", "activate", "max_seeds", "max_cost"}
_ATTRIBUTES = {"costs": "cost", "values": "value", "fixed": "fixed", "forbidden": "forbidden"}
_MARKS = ("fixed", "forbidden")


class Request(NamedTuple):
    """The options as text. For those that are "file", `listed` has an amount for each vertex, or the vertices."""

    options: dict[str, str]
    listed: dict[str, list[Any]]


def _is_text(given: object, *words: str) -> bool:
    return isinstance(given, str) and given in words


def with_defaults(given: dict[str, Any], earlier: Request) -> dict[str, Any]:
    """`max_cost` without costs takes those of the file."""
    return {"costs": "file", **given} if "max_cost" in given and "costs" not in earlier.options else given


def wanted_attributes(given: dict[str, Any]) -> list[str]:
    """Those that are to be read from a file."""
    return [name for key, name in _ATTRIBUTES.items() if _is_text(given.get(key), "file", name, "type=file")]


def _attribute(key: str, given: object, attributes: Attributes) -> Any:
    """The name of the attribute that an option asks for, or None."""
    if _is_text(given, "file", "type=file"):
        name = _ATTRIBUTES[key]
        found = (
            name if name in attributes else next((a for a in attributes if core.goal_attribute(str(a)) == name), None)
        )
        if found is None:
            listed = "the nodes" if key in _MARKS else "a scheme or a number for each node"
            raise InputError(
                f"{key} are to come from the graph, but its vertices have no {name!r}; "
                f"give {key} as {listed}, or give a vertex_file with that column where the Problem is made"
            )
        return found
    return given if isinstance(given, str) and given in attributes and given != "degree" else None


def _marked(key: str, marks: Iterable[Any]) -> list[int]:
    vertices = []
    for v, mark in enumerate(marks):
        if not is_missing(mark) and mark not in (0, 1):
            raise InputError(f"{key} cannot be {mark!r}; mark a vertex with True or 1")
        if not is_missing(mark) and mark:
            vertices.append(v)
    return vertices


def _chosen(key: str, given: Any, labels: list[Any], numbers: Callable[[Iterable[Any]], list[int]]) -> list[int]:
    """One node, several, or a truth value for each."""
    is_mask = getattr(given, "dtype", None) == np.bool_
    if isinstance(given, Mapping):
        given = [list(given)[i] for i in _marked(key, given.values())]
    elif is_mask and is_a(given, "pandas", "Series"):
        given = given.index[given]
    elif is_mask:
        return _marked(key, by_vertex(given, labels, "mark"))
    return sorted(set(numbers(given if isinstance(given, Iterable) and not isinstance(given, str) else [given])))


def request_of(
    given: dict[str, Any],
    earlier: Request,
    attributes: Attributes,
    labels: Callable[[], list[Any]],
    numbers: Callable[[Iterable[Any]], list[int]],
) -> Request:
    """What is not given stays as in `earlier`, unless a new aim has no use for it."""
    dropped = set(given) | (_AIMS if _AIMS & set(given) else set())
    dropped |= {"costs"} if "max_seeds" in given else {"values"} if {"coverage", "activate"} & set(given) else set()
    listed = {key: values for key, values in earlier.listed.items() if key not in dropped}
    if isinstance(share := given.get("coverage"), float):
        # A share is rounded up, so the last digit of 5 / 6 would ask for all of six vertices.
        given["coverage"] = Context(15, ROUND_DOWN).create_decimal(str(share))
    for key in [key for key in _ATTRIBUTES if key in given]:
        values = None if key in _MARKS else take_values(given, key)
        if values is None and (name := _attribute(key, given[key], attributes)) is not None:
            values = attributes[name]()
        if key in _MARKS:
            listed[key] = _chosen(key, given[key], labels(), numbers) if values is None else _marked(key, values)
        elif values is not None:
            listed[key] = list(amount_texts(by_vertex(values, labels(), _ATTRIBUTES[key])))
        if key in listed:
            given[key] = "file"
    return Request({key: text for key, text in earlier.options.items() if key not in dropped} | texts(given), listed)


def request_for(required: int, goal: core.Goal) -> Request:
    """The request that gives this goal."""
    listed: dict[str, list[Any]] = {"fixed": goal.fixed, "forbidden": goal.forbidden}
    for key, units, decimals in (
        ("costs", goal.costs(), goal.cost_decimals),
        ("values", goal.values(), goal.value_decimals),
    ):
        if units:
            listed[key] = [f"{amount}e-{decimals}" for amount in np.frombuffer(units, np.int64).tolist()]
    limit = "max_cost" if "costs" in listed else "max_seeds"
    aim = {"activate": str(required)} if goal.max_cost is None else {limit: f"{goal.max_cost}e-{goal.cost_decimals}"}
    return Request(aim | dict.fromkeys(listed, "file"), listed)


def pose(built: Built, request: Request, labels: Callable[[], list[Any]]) -> tuple[int, core.Goal, list[str]]:
    """The number required, the goal, and notes. Raises InputError if no set is feasible."""
    data = core.VertexData()
    data.fixed, data.forbidden = (request.listed.get(key) for key in _MARKS)
    for v in sorted(set(data.fixed or ()) & set(data.forbidden or ())):
        raise InputError(f"the node {labels()[v]!r} is both fixed and forbidden; take it out of one of them")
    for key in {"costs", "values"} & set(request.listed):

        def name_of(v: int, what: str = _ATTRIBUTES[key]) -> str:
            return f"the {what} of {labels()[v]!r}"

        data.set_amounts(key, request.listed[key], name_of)
    return core.pose(built.instance, request.options, data, built.seed)

"""Turns Python's arguments for a goal into the text and lists that the extension takes.

The options themselves, and the rules on which go together, are declared in src/problem. This module only adds what
Python alone has: costs as a mapping or an array, vertices as the graph's own nodes, and attributes by any name. Each of
these becomes a list, and its option becomes "file", as if a vertex file had held that list.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from tsslab.errors import InputError
from tsslab.solver.amounts import amount_texts, by_vertex
from tsslab.solver.extension import core
from tsslab.solver.instances import Built
from tsslab.solver.links import Attributes
from tsslab.solver.masks import marked_positions
from tsslab.solver.options import is_inexact, sure_share, texts
from tsslab.solver.schemes import take_values


class Request(NamedTuple):
    """What the user has asked for. A Problem keeps it, so that another can be made that differs in one option."""

    options: dict[str, str]  # as the flags would give them
    listed: dict[str, list[Any]]  # for each that is "file": the text of each vertex's amount, or the vertices' numbers


def with_defaults(given: dict[str, Any], earlier: Request) -> dict[str, Any]:
    """Adds the options that the given ones need, as `max_cost` needs costs, unless `earlier` has them."""
    lacking = core.implied_options(set(given)) - set(earlier.options)
    return dict.fromkeys(lacking, "file") | given


def wanted_attributes(given: dict[str, Any]) -> list[str]:
    """The attributes of the vertices that have to be read from a file."""
    return [
        attribute
        for option, attribute in _attributes_of_options().items()
        if _asks_for_file(given.get(option)) or (isinstance(given.get(option), str) and given[option] == attribute)
    ]


def request_of(
    given: dict[str, Any],
    earlier: Request,
    attributes: Attributes,
    labels: Callable[[], list[Any]],
    numbers: Callable[[Iterable[Any]], list[int]],
) -> Request:
    """The given options, with those of `earlier` that they inherit. `numbers` finds the vertices of some nodes."""
    inherited = core.inherited_options(set(given), set(earlier.options))
    listed = {option: values for option, values in earlier.listed.items() if option in inherited}
    for option in given.keys() & core.vertex_options().keys():
        listed[option] = _vertices_for(option, given[option], attributes, labels(), numbers)
    for option in given.keys() & core.amount_options().keys():
        if (amounts := _amounts_for(option, given, attributes, labels)) is not None:
            listed[option] = amounts
    for option in given.keys() & {"coverage", "margin"}:
        given[option] = sure_share(given[option])
    _warn_of_rounding("max_cost", [given.get("max_cost")])
    options = {option: earlier.options[option] for option in inherited} | texts(given | dict.fromkeys(listed, "file"))
    return Request(options, listed)


def request_for(required: int, goal: core.Goal) -> Request:
    """The request that gives this goal."""
    options = core.options_of(required, goal)
    return Request(options, {option: goal.list_of(option) for option, text in options.items() if text == "file"})


def pose(
    built: Built, request: Request, labels: Callable[[], list[Any]]
) -> tuple[core.Instance, int, core.Goal, list[str]]:
    """The instance with its margin, the number required, the goal, and notes. Refuses a goal that no set meets."""
    # The extension would refuse this too, but it does not know the graph's own nodes.
    if both := set(request.listed.get("fixed", ())) & set(request.listed.get("forbidden", ())):
        raise InputError(f"the node {labels()[min(both)]!r} is both fixed and forbidden; take it out of one of them")
    data = core.VertexData()
    for option, values in request.listed.items():
        if option in core.vertex_options():
            data.set_vertices(option, values)
        else:
            data.set_amounts(option, values, _amount_namer(option, labels))
    return core.pose(built.instance, request.options, data, built.seed)


def _attributes_of_options() -> dict[str, str]:
    return core.amount_options() | core.vertex_options()


def _asks_for_file(given: object) -> bool:
    return isinstance(given, str) and given in ("file", "type=file")


def _amount_namer(option: str, labels: Callable[[], list[Any]]) -> Callable[[int], str]:
    return lambda v: f"the {core.amount_options()[option]} of {labels()[v]!r}"


def _attribute_values(option: str, given: object, attributes: Attributes) -> Any:
    """Each vertex's value of the attribute that the option names, or None if it names none.

    "file" stands for the option's usual attribute, in any spelling that a file could have, such as "Cost".
    """
    if not _asks_for_file(given):
        names_attribute = isinstance(given, str) and given in attributes and given != "degree"
        return attributes[given]() if names_attribute else None
    usual = _attributes_of_options()[option]
    for name in [usual, *attributes]:
        if name in attributes and core.goal_attribute(str(name)) == usual:
            return attributes[name]()
    other_way = "the nodes" if option in core.vertex_options() else "a scheme or a number for each node"
    raise InputError(
        f"{option} are to come from the graph, but its vertices have no {usual!r}; "
        f"give {option} as {other_way}, or a vertex_file with this column"
        + ("" if option in core.vertex_options() else f", or another as {usual}_column")
    )


def _amounts_for(
    option: str, given: dict[str, Any], attributes: Attributes, labels: Callable[[], list[Any]]
) -> list[str] | None:
    """The text of each vertex's amount, or None if the option is a scheme such as "degree"."""
    scheme = given[option]
    values = take_values(given, option)
    if values is None:
        values = _attribute_values(option, given[option], attributes)
    if values is None:
        _warn_of_rounding(option, scheme.values() if isinstance(scheme, Mapping) else [scheme])
        return None
    amounts = by_vertex(values, labels(), core.amount_options()[option])
    _warn_of_rounding(option, amounts)
    return list(amount_texts(amounts))


def _warn_of_rounding(option: str, amounts: Iterable[Any]) -> None:
    """Costs and values are decimals. Only weights and thresholds can be other fractions."""
    if rounded := next(filter(is_inexact, amounts), None):
        remedy = "to keep sums exact, multiply all amounts by a common denominator"
        warnings.warn(f"{option}: {rounded} is rounded to {float(rounded)}; {remedy}", stacklevel=2)


def _vertices_for(
    option: str, given: Any, attributes: Attributes, labels: list[Any], numbers: Callable[[Iterable[Any]], list[int]]
) -> list[int]:
    """From an attribute's name, one node, several, or a mask."""
    if (marks := _attribute_values(option, given, attributes)) is not None:
        return marked_positions(option, marks)
    if isinstance(given, Mapping):
        nodes = list(given)
        given = {nodes[position] for position in marked_positions(option, given.values())}
    is_one_node = isinstance(given, str) or not isinstance(given, Iterable)
    return sorted(set(numbers([given] if is_one_node else given)))

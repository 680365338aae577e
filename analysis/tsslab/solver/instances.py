"""From a file or a graph, with the options of `tsslab solve`, to an instance."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from tsslab.errors import InputError
from tsslab.solver.extension import core
from tsslab.solver.graphs import Attributes, Graph, as_graph, find_name, is_a, is_missing, plain_values
from tsslab.solver.options import take, text, texts, whole_number

_RECIPE_OPTIONS = ["directed", "weights", "thresholds", "zero_threshold", "instance_seed"]
_SCHEMES_WITHOUT_VALUES = ("file", "majority")


class Built(NamedTuple):
    """`labels` is None where the instance's own are meant."""

    instance: core.Instance
    labels: list[Any] | None
    notes: list[str]
    seed: int = 0


def network_options() -> list[str]:
    """The options that `build` takes."""
    return _RECIPE_OPTIONS + core.read_options()


def build(source: Any, options: dict[str, Any], wanted: list[str]) -> tuple[Built, Attributes]:
    """Uses `options` up. Returns the vertices' attributes too: of a file, only those `wanted` for a goal."""
    seed = whole_number("instance_seed", options.pop("instance_seed", 0), 0)
    if not isinstance(options.get("directed", False), (bool, np.bool_)):
        raise InputError(f"directed cannot be {options['directed']!r}; give True or False")
    if isinstance(source, (str, bytes, os.PathLike)):
        return _from_file(os.fsencode(source), options, seed, wanted)
    graph = as_graph(source, options)
    return _from_graph(graph, options, seed), graph.vertex_attributes


def take_values(options: dict[str, Any], name: str) -> Any:
    """Removes an option such as `weights` if it lists values, and is no scheme."""
    given = options.get(name)
    if isinstance(given, Mapping) and isinstance(given.get("type"), str):
        options[name] = ",".join(f"{key}={value}" for key, value in texts(given).items())
    elif isinstance(given, Iterable) and not isinstance(given, str):
        options[name] = "file"
        return given
    return None


def _take_recipe(options: dict[str, Any], seed: int) -> core.Recipe:
    words = texts(take(options, ["weights", "thresholds", "zero_threshold"]))
    return core.Recipe(words.get("weights"), words.get("thresholds"), words.get("zero_threshold"), seed)


def _from_file(path: bytes, options: dict[str, Any], seed: int, wanted: list[str]) -> tuple[Built, Attributes]:
    if take_values(options, "weights") is not None:
        raise InputError("a file's weights cannot be listed; give a scheme, or weight_column")
    thresholds = take_values(options, "thresholds")
    recipe, directed = _take_recipe(options, seed), options.pop("directed", None)
    reads_thresholds = recipe.wants_thresholds and thresholds is None
    network, read = core.Network.read(path, directed, texts(options), recipe.wants_weights, reads_thresholds, wanted)
    if thresholds is not None:
        _set_thresholds(network, network.labels(), thresholds)
    instance, notes = network.build(recipe)
    return Built(instance, None, notes, seed), {name: values.copy for name, values in read.items()}


def _from_graph(graph: Graph, options: dict[str, Any], seed: int) -> Built:
    if not graph.labels:
        raise InputError(f"the {graph.kind} has no vertex; give one that has")
    notes: list[str] = []
    weights = take_values(options, "weights")
    thresholds = take_values(options, "thresholds")
    weight_name = _take_attribute(graph, graph.link_attributes, options, "weight", core.is_weight_name)
    threshold_name = _take_attribute(graph, graph.vertex_attributes, options, "threshold", core.is_threshold_name)
    recipe = _take_recipe(options, seed)
    directed = options.pop("directed", None)
    missing_weight, duplicates = options.pop("missing_weight", 1), options.pop("duplicates", None)
    for name in options:
        raise InputError(f"{name} has no meaning for a {graph.kind} in memory; leave it out")

    if graph.directed is None and directed is None:
        notes.append("the table is read as undirected; directed=True reads arcs")
    # An undirected graph's edges have no first end, so they stay two arcs each.
    directed = graph.directed is not False and bool(graph.directed if directed is None else directed)
    is_link = graph.ends[:, 0] != graph.ends[:, 1]
    ends = np.ascontiguousarray(graph.ends[is_link], np.uint32)
    if len(ends) < len(is_link):
        notes.append(f"self-loops dropped: {len(is_link) - len(ends)}")
    network = core.Network(f"the {graph.kind}", len(graph.labels), directed, ends)

    if weights is None and weight_name is not None and recipe.wants_weights:
        weights = graph.link_attributes[weight_name]()
        notes.append(f"weights are taken from {weight_name!r}; weights=1 ignores them")
    if weights is not None:
        values = [value for value, kept in zip(_listed(weights, len(is_link), "link"), is_link, strict=True) if kept]
        if lacking := sum(map(is_missing, values)):
            values = [missing_weight if is_missing(value) else value for value in values]
            notes.append(f"links without a weight, given {missing_weight}: {lacking}; missing_weight gives another")
        network.set_weights(
            amount_texts(values), lambda i: f"the weight of {tuple(graph.labels[v] for v in ends[i])!r}"
        )
    dropped, conflicting = network.merge_duplicates(duplicates)
    if dropped:
        notes.append(f"repeated links merged: {dropped}")
    if conflicting and duplicates is None:
        notes.append(f"warning: {conflicting} repeated links had another weight than the first; see `duplicates`")

    if thresholds is None and threshold_name is not None and recipe.wants_thresholds:
        thresholds = graph.vertex_attributes[threshold_name]()
        notes.append(f"thresholds are taken from {threshold_name!r}")
    if thresholds is not None:
        amounts = _set_thresholds(network, graph.labels, thresholds)
        if (
            weights is None
            and recipe.wants_weights
            and max(map(float, amounts)) <= 1
            and any(float(v) % 1 for v in amounts)
        ):
            notes.append("warning: no threshold exceeds 1, but thresholds are amounts of weight, not shares")
    instance, built_notes = network.build(recipe)
    return Built(instance, graph.labels, notes + [note for note in built_notes if not note.endswith("the file")], seed)


def _take_attribute(
    graph: Graph, attributes: Attributes, options: dict[str, Any], what: str, is_usual: Callable[[str], bool]
) -> Any:
    """The attribute that holds the weights or thresholds: named in place of a scheme, by `what`_column, or as usual."""
    given, named = options.get(f"{what}s"), options.pop(f"{what}_column", None)
    if isinstance(given, str) and given in attributes and given not in _SCHEMES_WITHOUT_VALUES:
        return options.pop(f"{what}s")
    if named == "none":
        return None
    if named is not None:
        return find_name(attributes, named, graph.kind, f"attribute for {what}s")
    return what if what in attributes else next((name for name in attributes if is_usual(str(name))), None)


def _listed(values: Any, count: int, owner: str) -> Sequence[Any]:
    if isinstance(values, Mapping):
        raise InputError("weights cannot be a mapping; give one for each link in the graph's order, or an attribute")
    listed = plain_values(values) if hasattr(values, "dtype") else list(values)
    if len(listed) != count:
        raise InputError(f"{len(listed)} values are given; give one for each {owner}, {count} in all")
    return listed


def amount_texts(values: Iterable[Any]) -> Iterator[str]:
    """Each number as the text that a file would have."""
    for value in values:
        if type(value) is int or type(value) is float:
            yield str(value)
        else:
            yield text(int(value) if isinstance(value, (bool, np.bool_)) else value)


def by_vertex(given: Any, labels: list[Any], what: str, remedy: str = "") -> Sequence[Any]:
    """`given` is by node, or in the order of `labels`."""
    if isinstance(given, Mapping) or is_a(given, "pandas", "Series"):
        # A file's labels are text, where its reader may think of numbers.
        by_node = {str(node): value for node, value in given.items()} | dict(given.items())
        given = [by_node.get(label) for label in labels]
    values = _listed(given, len(labels), "vertex")
    if lacking := [label for label, value in zip(labels, values, strict=True) if is_missing(value)]:
        raise InputError(
            f"no {what} for {len(lacking)} of {len(labels)} vertices, such as {lacking[0]!r}; give one to each{remedy}"
        )
    return values


def _set_thresholds(network: core.Network, labels: list[Any], thresholds: Any) -> Sequence[Any]:
    values = by_vertex(thresholds, labels, "threshold", ", or choose a scheme such as thresholds='majority'")
    network.set_thresholds(amount_texts(values), lambda v: f"the threshold of {labels[v]!r}")
    return values

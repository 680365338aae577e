"""From a file or a graph, with the options of `tsslab solve`, to an instance."""

from __future__ import annotations

import os
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from tsslab.errors import InputError
from tsslab.solver.amounts import amount_texts, by_link, by_vertex, exact_texts
from tsslab.solver.extension import core
from tsslab.solver.graphs import as_graph
from tsslab.solver.links import Attributes, Graph, named_by_options, usual_name
from tsslab.solver.options import take, texts, whole_number
from tsslab.solver.schemes import take_fraction, take_values
from tsslab.solver.values import is_missing, label_of
from tsslab.solver.vertex_files import Descriptions, frames_as_files, with_added_nodes

__all__ = ["Built", "amount_texts", "build", "by_vertex", "network_options", "take_values"]

_RECIPE_OPTIONS = ["directed", "weights", "thresholds", "zero_threshold", "instance_seed"]
_VERTEX_FILE_OPTIONS = ["vertex_file", "vertex_column", "threshold_column", "cost_column", "value_column"]
_LABEL_CHARACTERS = 1000  # of the text that stands for a node in the instance and in messages


class Built(NamedTuple):
    """`labels` is None where the instance's own are meant."""

    instance: core.Instance
    labels: list[Any] | None
    notes: list[str]
    seed: int = 0
    descriptions: Descriptions = ()


def network_options() -> list[str]:
    """The options that `build` takes."""
    return _RECIPE_OPTIONS + core.read_options()


def build(source: Any, options: dict[str, Any], wanted: list[str]) -> tuple[Built, Attributes]:
    """Uses `options` up. Returns the vertices' attributes too: of a file, only those `wanted` for a goal."""
    seed = whole_number("instance_seed", options.pop("instance_seed", 0), 0)
    if not isinstance(options.get("directed", False), (bool, np.bool_)):
        raise InputError(f"directed cannot be {options['directed']!r}; give True or False")
    with frames_as_files(options):
        if isinstance(source, (str, bytes, os.PathLike)):
            return _from_file(os.fsencode(source), options, seed, wanted)
        of_table = texts(take(options, _VERTEX_FILE_OPTIONS)) if "vertex_file" in options else {}
        return _from_graph(as_graph(source, options), options, seed, of_table, wanted)


def _take_recipe(options: dict[str, Any], seed: int) -> core.Recipe:
    words = texts(take(options, ["weights", "thresholds", "zero_threshold"]))
    return core.Recipe(words.get("weights"), words.get("thresholds"), words.get("zero_threshold"), seed)


def _set_thresholds(network: core.Network, labels: list[Any], thresholds: Any) -> None:
    if isinstance(thresholds, Fraction):
        thresholds = [thresholds] * len(labels)
    values = by_vertex(thresholds, labels, "threshold", ", or choose a scheme such as thresholds='majority'")
    network.set_thresholds(exact_texts(values), lambda v: f"the threshold of {labels[v]!r}")


def _take_thresholds(options: dict[str, Any]) -> Any:
    """Listed thresholds, or one Fraction for all; None for a scheme that the extension applies."""
    return take_fraction(options, "thresholds") or take_values(options, "thresholds")


def _weigh_equally(network: core.Network, weight: Fraction | None) -> None:
    if weight is not None:
        network.set_each_weight(next(exact_texts([weight])), lambda _: "the weight")


def _from_file(path: bytes, options: dict[str, Any], seed: int, wanted: list[str]) -> tuple[Built, Attributes]:
    one_weight = take_fraction(options, "weights")
    if take_values(options, "weights") is not None:
        raise InputError("a file's weights cannot be listed; give a scheme, or weight_column")
    thresholds = _take_thresholds(options)
    recipe, directed = _take_recipe(options, seed), options.pop("directed", None)
    reads_weights = recipe.wants_weights and one_weight is None
    reads_thresholds = recipe.wants_thresholds and thresholds is None
    reading = core.ReadOptions(directed, texts(options), reads_weights, reads_thresholds, wanted)
    network, read, descriptions = core.Network.read(path, reading)
    _weigh_equally(network, one_weight)
    if thresholds is not None:
        _set_thresholds(network, network.labels(), thresholds)
    instance, notes = network.build(recipe)
    return Built(instance, None, notes, seed, descriptions), _as_attributes(read)


def _as_attributes(read: dict[str, list[Any]]) -> Attributes:
    return {name: values.copy for name, values in read.items()}


def _from_graph(
    graph: Graph, options: dict[str, Any], seed: int, of_table: dict[str, str], wanted: list[str]
) -> tuple[Built, Attributes]:
    """Finds the weights and thresholds among the options and the attributes, and builds the instance.

    `of_table` has the options for a vertex file, if there is one. Its columns win over the graph's attributes.
    """
    if not graph.labels:
        raise InputError(f"the {graph.kind} has no vertex; give one that has")
    notes = list(graph.notes)
    one_weight = take_fraction(options, "weights")
    weights, thresholds = take_values(options, "weights"), _take_thresholds(options)
    weight_name = _take_attribute(graph, graph.link_attributes, options, "weight", graph.weight_name)
    usual = usual_name(graph.vertex_attributes, "threshold", core.is_threshold_name)
    threshold_name = _take_attribute(graph, graph.vertex_attributes, options, "threshold", usual)
    recipe = _take_recipe(options, seed)
    reads_weights = recipe.wants_weights and one_weight is None
    if weights is None and weight_name is not None and reads_weights:
        weights = graph.link_attributes[weight_name]()
        notes.append(f"weights are taken from {weight_name!r}; weights=1 ignores them")
    network = _network_of(graph, options, weights, reads_weights, notes)
    _weigh_equally(network, one_weight)
    reads_thresholds = recipe.wants_thresholds and thresholds is None
    reading = core.ReadOptions(None, of_table, reads_weights, reads_thresholds, wanted)
    read, descriptions = network.read_vertex_file(reading) if of_table else ({}, [])
    nodes = with_added_nodes(graph.labels, network.labels()) if of_table else graph.labels
    if reads_thresholds and threshold_name is not None and not network.has_thresholds():
        thresholds = graph.vertex_attributes[threshold_name]()
        notes.append(f"thresholds are taken from {threshold_name!r}")
    if thresholds is not None:
        _set_thresholds(network, nodes, thresholds)
    instance, built_notes = network.build(recipe)
    # The builder speaks of a file. Where the values came from is noted above.
    notes += [note for note in built_notes if not note.endswith("taken from the file")]
    notes = [note.replace("the file", f"the {graph.kind}") for note in notes]
    return Built(instance, nodes, notes, seed, descriptions), {**graph.vertex_attributes, **_as_attributes(read)}


def _network_of(
    graph: Graph, options: dict[str, Any], weights: Any, reads_weights: bool, notes: list[str]
) -> core.Network:
    """Hands the graph to the builder that files use, which settles direction, loops, duplicates and missing weights."""
    directed, rules = options.pop("directed", None), take(options, ["missing_weight", "duplicates"])
    for name in options:
        raise InputError(f"{name} has no meaning for a {graph.kind} in memory; leave it out")
    if graph.directed is False:
        directed = None  # its edges have no first end, so each is two arcs whatever is asked
    reading = core.ReadOptions(directed, texts(rules), reads_weights, False, [])
    builder = core.Builder(f"the {graph.kind}", reading)
    builder.add_vertices(_distinct_labels(graph.labels, notes))
    if graph.kind == "table":
        builder.check_labels_of_table()
    elif weights is None and reads_weights:
        builder.note_unused(list(map(label_of, graph.link_attributes)))
    builder.add_links(
        np.ascontiguousarray(graph.ends, np.uint32),
        graph.directed,
        graph.link_directions,
        [] if weights is None else _weight_texts(graph, by_link(weights, graph), "missing_weight" in rules),
        lambda link: f"the weight of {_link_name(graph, link)}",
    )
    return builder.finish()


def _take_attribute(graph: Graph, attributes: Attributes, options: dict[str, Any], what: str, usual: Any) -> Any:
    """The attribute that holds the weights or the thresholds, or None. Removes the options that name it."""
    name = named_by_options(attributes, options, what, graph.kind)
    if name is not None and options.get(f"{what}s") == name:
        del options[f"{what}s"]
    ignored = options.pop(f"{what}_column", None) == "none"
    return name if name is not None or ignored else usual


def _link_name(graph: Graph, link: int) -> str:
    return repr(tuple(graph.labels[v] for v in graph.ends[link]))


def _distinct_labels(nodes: list[Any], notes: list[str]) -> list[str]:
    """A text for each node. Warns of nodes that are probably slips: a missing value, or 2 beside '2'."""
    node_of: dict[str, Any] = {}
    warnings = {}  # one of each kind
    for vertex, node in enumerate(nodes):
        label = label_of(node)[:_LABEL_CHARACTERS]
        if is_missing(node):
            warnings["missing"] = f"warning: the node {node!r} is read as a vertex, but may mark a missing value"
        elif label in node_of and type(node) is not type(node_of[label]):
            warnings["twins"] = f"warning: the nodes {node_of[label]!r} and {node!r} are two vertices"
        while label in node_of:
            label += f" ({vertex})"
        node_of[label] = node
    notes += warnings.values()
    return list(node_of)


def _weight_texts(graph: Graph, weights: Sequence[Any], has_missing_weight: bool) -> list[str | None]:
    """None for a link without a weight.

    As in files, a graph's edge may lack the attribute, but a NaN or a table's empty cell needs `missing_weight`.
    """
    spelled: list[str | None] = list(exact_texts(weights))
    for link, weight in enumerate(weights):
        if not is_missing(weight):
            continue
        if not has_missing_weight and (weight is not None or graph.kind == "table"):
            raise InputError(
                f"the weight of {_link_name(graph, link)} is {weight}; complete it, or give missing_weight"
            )
        spelled[link] = None
    return spelled

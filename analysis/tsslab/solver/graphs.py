"""Other libraries' graphs in one form. None of those libraries is imported: who has such a graph has done that."""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from tsslab.arrays import Integers
from tsslab.errors import InputError
from tsslab.solver.extension import core

# By name, what gives an attribute's value for each link or vertex. None and NaN stand for none.
Attributes = Mapping[Any, Callable[[], Sequence[Any]]]


@dataclass
class Graph:
    """The row of a link in `ends` has two positions in `labels`."""

    kind: str
    labels: list[Any]
    ends: Integers
    directed: bool | None  # None if it does not say
    link_attributes: Attributes = field(default_factory=dict)
    vertex_attributes: Attributes = field(default_factory=dict)


def is_a(value: object, module: str, class_name: str) -> bool:
    """isinstance, without an import."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], class_name))


def as_graph(source: Any, options: dict[str, Any]) -> Graph:
    """Removes from `options` those that it uses."""
    if is_a(source, "networkx", "Graph"):
        return _from_networkx(source)
    if is_a(source, "igraph", "Graph"):
        return _from_igraph(source, options.pop("label_attribute", None))
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        return _from_sparse(source)
    return _from_table(_columns(source), options.pop("source_column", None), options.pop("target_column", None))


def find_name(attributes: Attributes, wanted: object, kind: str, what: str) -> Any:
    """The attribute or column that an option names."""
    if isinstance(wanted, Hashable) and wanted in attributes:
        return wanted
    # As on the command line, a table's columns also go by number from 1.
    if kind == "table" and str(wanted).isdigit() and 1 <= int(str(wanted)) <= len(attributes):
        return list(attributes)[int(str(wanted)) - 1]
    remedy = core.suggest_name(str(wanted), list(map(str, attributes))) if attributes else "it has none"
    raise InputError(f"the {kind} has no {'column' if kind == 'table' and attributes else what} {wanted!r}; {remedy}")


def is_missing(value: Any) -> bool:
    """None, NaN, or one of pandas' markers."""
    return value is None or type(value).__name__ == "NAType" or (value != value) is True


def plain_values(array: Any) -> list[Any]:
    """Python's own objects. A narrow float goes by its own shortest decimal, which widening would spoil."""
    if array.dtype in (np.float16, np.float32):
        array = np.asarray(array).astype(str).astype(np.float64)
    return list(array.tolist())


def _pairs(numbers: Iterable[int]) -> Integers:
    return np.fromiter(numbers, np.int64).reshape(-1, 2)


def _attributes_of(records: Sequence[Mapping[Any, Any]]) -> Attributes:
    def values(name: Any) -> list[Any]:
        return [record.get(name) for record in records]

    return {name: partial(values, name) for name in dict.fromkeys(chain.from_iterable(records))}


def _from_networkx(graph: Any) -> Graph:
    numbers = {node: number for number, node in enumerate(graph)}
    ends: list[int] = []
    records = []
    for source, target, record in graph.edges(data=True):
        ends += numbers[source], numbers[target]
        records.append(record)
    vertex_attributes = _attributes_of(list(graph.nodes.values()))
    return Graph("graph", list(numbers), _pairs(ends), graph.is_directed(), _attributes_of(records), vertex_attributes)


def _from_igraph(graph: Any, label_attribute: object) -> Graph:
    links, vertices = ({name: partial(of.__getitem__, name) for name in of.attributes()} for of in (graph.es, graph.vs))
    labels = list(range(graph.vcount()))
    if label_attribute != "id" and (label_attribute is not None or "name" in vertices):
        name = find_name(vertices, label_attribute or "name", "graph", "vertex attribute")
        labels = list(vertices[name]())
        if len(set(labels)) < len(labels) or any(map(is_missing, labels)):
            raise InputError(f"the attribute {name!r} does not tell the vertices apart; give label_attribute='id'")
    ends = _pairs(chain.from_iterable(graph.get_edgelist()))
    return Graph("graph", labels, ends, graph.is_directed(), links, vertices)


def _from_sparse(matrix: Any) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix has the shape {matrix.shape}; give a square adjacency matrix")
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    directed = (matrix != matrix.T).nnz > 0
    entries = matrix.tocoo()
    kept = slice(None) if directed else entries.row <= entries.col
    ends = np.column_stack([entries.row[kept], entries.col[kept]]).astype(np.int64)
    weights: Attributes = {"weight": partial(plain_values, entries.data[kept])}
    return Graph("matrix", list(range(matrix.shape[0])), ends, directed, weights)


def _columns(table: Any) -> Attributes:
    """Columns without names have numbers."""
    if is_a(table, "pandas", "DataFrame"):
        if not table.columns.is_unique:
            raise InputError("two columns of the table have one name; rename one")
        return {name: partial(plain_values, column) for name, column in table.items()}
    if isinstance(table, np.ndarray) and table.dtype.names:
        return {name: partial(plain_values, table[name]) for name in table.dtype.names}
    if isinstance(table, np.ndarray):
        if table.ndim != 2 or table.shape[1] not in (2, 3):
            raise InputError(
                f"the array has the shape {table.shape}; give a row of source, target and perhaps weight for each "
                "link, or an adjacency matrix as scipy.sparse.csr_array(matrix)"
            )
        return {number: partial(plain_values, column) for number, column in enumerate(np.asarray(table).T, 1)}
    if not isinstance(table, Iterable) or isinstance(table, dict):
        raise TypeError(
            f"{type(table).__name__} is no graph; give a path, a NetworkX or igraph graph, a SciPy sparse matrix, "
            "or a table of links"
        )
    rows = list(table)
    for number, row in enumerate(rows):
        if not isinstance(row, (tuple, list)) or len(row) not in (2, 3) or len(row) != len(rows[0]):
            raise InputError(f"link {number} is {row!r}; give each as (source, target), or each with a weight too")
    columns = list(zip(*rows, strict=True)) or [(), ()]
    return {number: partial(list, column) for number, column in enumerate(columns, 1)}


def _from_table(columns: Attributes, source: object, target: object) -> Graph:
    names = list(columns)
    if len(names) < 2:
        raise InputError("the table has fewer than two columns; give one for each end of a link")
    named = any(isinstance(name, str) for name in names)
    usual = [names[i] for i in (named and core.end_columns(list(map(str, names)))) or (0, 1)]
    ends = [
        default if given is None else find_name(columns, given, "table", "column")
        for given, default in zip((source, target), usual, strict=True)
    ]
    if ends[0] == ends[1]:
        raise InputError(f"the column {ends[0]!r} is both ends of a link; give source_column and target_column")
    if not named and len(names) == 3:
        columns = {**columns, "weight": columns[next(name for name in names if name not in ends)]}

    numbers: dict[Any, int] = {}
    nodes = chain.from_iterable(zip(columns[ends[0]](), columns[ends[1]](), strict=True))
    pairs = _pairs(numbers.setdefault(node, len(numbers)) for node in nodes)
    for node, number in numbers.items():
        if is_missing(node):
            raise InputError(f"row {np.argmax(pairs == number) // 2} of the table lacks an end; drop that row")
    # A column of weights makes a whole array one of floats.
    labels = [int(node) if isinstance(node, float) and node.is_integer() else node for node in numbers]
    return Graph("table", labels, pairs, None, columns)

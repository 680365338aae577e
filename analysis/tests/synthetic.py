"""Writes results files with made-up runs, for the tests and the benchmark."""

import json
from dataclasses import dataclass, field

import h5py
import numpy as np

TRACE_POINTS = 5
NOTED_SIZE = 9  # runs of this size carry a note


@dataclass
class Cell:
    """The runs of one algorithm on one network. A size of None is a failed run."""

    network: str
    algorithm: str
    sizes: list
    deterministic: bool = False
    lower_bound: int = 0
    current: bool = True
    start: int | None = None
    seconds: float = 1.0
    budget: dict = field(default_factory=lambda: {"iterations": 10_000})
    stop_reason: str = "iterations"
    evaluations: int = 10_000
    launch: int = 0
    first_seed: int = 1


@dataclass
class Network:
    """By default the path v0 -> v1 -> ..., which any one arc passes on."""

    vertices: int = 8
    arcs: list | None = None
    thresholds: list | None = None
    zero_threshold: str = "inactive"
    instance: str | None = None
    labels: list = field(default_factory=list)
    parameters: dict = field(default_factory=dict)


def _write_table(root, name, columns, fixed_strings):
    group = root.require_group(name)
    for key, values in columns.items():
        if isinstance(values, np.ndarray):
            group.create_dataset(key, data=values, **({"compression": 1, "shuffle": True} if len(values) else {}))
        elif fixed_strings:
            group[key] = np.array([value.encode() for value in values], dtype="S")
        else:
            group.create_dataset(key, data=np.array(values, dtype=object), dtype=h5py.string_dtype())


def _write_instance(root, name, network, fixed_strings):
    arcs = network.arcs if network.arcs is not None else [(v, v + 1, 1) for v in range(network.vertices - 1)]
    sources, targets, weights = np.array(sorted(arcs), dtype=int).reshape(-1, 3).T
    columns = {
        "labels": network.labels or [f"v{v}" for v in range(network.vertices)],
        "thresholds": np.array(network.thresholds or [1] * network.vertices),
        "arc_offsets": np.searchsorted(sources, np.arange(network.vertices + 1)),
        "arc_targets": targets,
        "arc_weights": weights,
    }
    _write_table(root, f"instances/{name}", columns, fixed_strings)
    root[f"instances/{name}"].attrs.update(decimals=0, zero_threshold=network.zero_threshold)


def _runs_and_traces(cells, points):
    counts = [len(cell.sizes) for cell in cells]

    def each_run(value_of):
        return np.repeat([value_of(cell) for cell in cells], counts)

    sizes = np.array([-1 if size is None else size for cell in cells for size in cell.sizes], dtype=np.int32)
    done, fixed = sizes >= 0, each_run(lambda cell: cell.deterministic).astype(bool)
    lengths = np.where(done, np.where(fixed, 1, points), 0)
    offsets, set_lengths = np.cumsum(lengths) - lengths, np.maximum(sizes, 0).astype(np.int64)
    seconds = each_run(lambda cell: float(cell.seconds))
    runs = {
        "job_id": [f"{run:032x}" for run in range(len(sizes))],
        "network": [cell.network for cell in cells for _ in cell.sizes],
        "algorithm": [cell.algorithm for cell in cells for _ in cell.sizes],
        "seed": np.array(
            [0 if c.deterministic else i + c.first_seed for c in cells for i in range(len(c.sizes))], dtype=int
        ),
        "status": ["done" if ok else "failed" for ok in done],
        "error": ["" if ok else "out of memory" for ok in done],
        "note": ["gave up the proof" if size == NOTED_SIZE else "" for size in sizes],
        "stop_reason": ["finished" if c.deterministic else c.stop_reason for c in cells for _ in c.sizes],
        "current": each_run(lambda cell: cell.current).astype(np.int8),
        "size": sizes,
        "lower_bound": each_run(lambda cell: cell.lower_bound),
        "optimal": (each_run(lambda cell: cell.lower_bound) == sizes).astype(np.int8),
        "iterations": np.where(fixed, 0, 10_000),
        "evaluations": np.where(fixed, 0, each_run(lambda cell: cell.evaluations)),
        **{key: np.full(len(sizes), 8) for key in ("activated", "required")},
        "launch": each_run(lambda cell: cell.launch),
        "rank": np.zeros(len(sizes), dtype=int),
        "seconds": seconds,
        "trace_offset": offsets,
        "trace_length": lengths,
        "set_offset": np.cumsum(set_lengths) - set_lengths,
        "set_length": set_lengths,
    }
    owner = np.repeat(np.arange(len(sizes)), lengths)
    progress = np.where(fixed[owner], 1, (np.arange(len(owner)) - offsets[owner]) / (points - 1))
    starts = each_run(lambda cell: cell.start or max(size or 0 for size in cell.sizes) + 16)
    traces = {
        "iteration": np.where(fixed[owner], 0, (progress * 10_000).round().astype(int)),
        "seconds": seconds[owner] * (0.2 + 0.8 * progress),
        "size": (sizes[owner] + (starts - sizes)[owner] * (1 - progress) ** 2).round().astype(np.int32),
    }
    vertices = np.arange(set_lengths.sum()) - np.repeat(runs["set_offset"], set_lengths)
    return runs, traces, vertices.astype(np.int32)


def _entries(labels, swept):
    return {
        "label": labels,
        "name": [label.split("(")[0] if label in swept else label for label in labels],
        "swept": [json.dumps(swept.get(label, {})) for label in labels],
        "parameters": [json.dumps(swept.get(label, {})) for label in labels],
    }


def write_results(path, cells, *, swept=None, networks=None, pending=(), fixed_strings=False, points=TRACE_POINTS):
    """A run's set is its first `size` vertices. `swept` and `networks` are by label. Returns the path."""
    labels = list(dict.fromkeys([cell.network for cell in cells] + [job[0] for job in pending]))
    algorithms = list(dict.fromkeys([cell.algorithm for cell in cells] + [job[1] for job in pending]))
    deterministic = {cell.algorithm for cell in cells if cell.deterministic}
    budgets = {cell.algorithm: cell.budget for cell in cells if not cell.deterministic}
    default = Network(max([8] + [size or 0 for cell in cells for size in cell.sizes]))
    described = [(networks or {}).get(label, default) for label in labels]
    instances = [network.instance or f"{number:016x}" for number, network in enumerate(described)]
    runs, traces, vertices = _runs_and_traces(cells, points)
    tables = {
        "runs": runs,
        "traces": traces,
        "target_sets": {"vertices": vertices},
        "pending": {
            "job_id": [f"p{number}" for number in range(len(pending))],
            "network": [job[0] for job in pending],
            "algorithm": [job[1] for job in pending],
            "seed": np.array([job[2] for job in pending], dtype=int),
        },
        "networks": {
            **_entries(labels, swept or {}),
            "parameters": [
                json.dumps((swept or {}).get(label, {}) | network.parameters)
                for label, network in zip(labels, described, strict=True)
            ],
            "instance": instances,
            "vertices": np.array([network.vertices for network in described]),
            "arcs": np.array([len(n.arcs) if n.arcs is not None else n.vertices - 1 for n in described]),
            "required": np.full(len(labels), 8),
            "assumptions": ["undirected\nweights 1"] * len(labels),
        },
        "algorithms": {
            **_entries(algorithms, swept or {}),
            "type": ["greedy" if label in deterministic else "ea" for label in algorithms],
            "deterministic": np.array([label in deterministic for label in algorithms], dtype=np.int8),
            "budget": [json.dumps(budgets.get(label, {})) for label in algorithms],
        },
        "provenance": {"started": ["2024-01-01T00:00:00Z"], "commit": ["abc1234"], "ranks": np.array([2])},
    }
    with h5py.File(path, "w") as root:
        text = np.bytes_ if fixed_strings else str
        root.attrs.update(format=text("tsslab-results"), format_version=1, name=text("synthetic"))
        root["experiment/yaml"] = text("name: synthetic\n")
        for name, columns in tables.items():
            _write_table(root, name, columns, fixed_strings)
        for name, network in dict(zip(instances, described, strict=True)).items():
            _write_instance(root, name, network, fixed_strings)
    return path


def amend(path, **tables):
    """Adds or replaces columns, given by table and name. Returns the path."""
    with h5py.File(path, "r+") as root:
        for name, columns in tables.items():
            for key in columns.keys() & root[name].keys():
                del root[name][key]
            _write_table(root, name, columns, False)
    return path


def write_traced(path, traces, **options):
    """The runs of each algorithm on the network "a", as lists of (iteration, evaluations, seconds, size)."""
    runs = [np.array(run, dtype=float) for own in traces.values() for run in own]
    write_results(path, [Cell("a", label, [run[-1][3] for run in own]) for label, own in traces.items()], **options)

    def columns(points, *keys):
        return {key: points[:, i].astype(float if key == "seconds" else int) for i, key in enumerate(keys)}

    lengths = np.array([len(run) for run in runs])
    ends = columns(np.array([run[-1] for run in runs]), "iterations", "evaluations", "seconds")
    return amend(
        path,
        traces=columns(np.concatenate(runs), "iteration", "evaluations", "seconds", "size"),
        runs={**ends, "trace_length": lengths, "trace_offset": np.cumsum(lengths) - lengths},
    )

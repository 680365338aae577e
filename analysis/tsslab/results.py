"""Results files as tidy pandas frames."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsslab.activation import Activation, replay
from tsslab.arrays import Integers
from tsslab.errors import InputError
from tsslab.hitting_times import HittingTimes, hitting_times
from tsslab.joining import join
from tsslab.objective import OBJECTIVES, Objective
from tsslab.results_file import ResultsFile, column
from tsslab.stored import POSITIONS, Stored, read_stored

PathLike = str | os.PathLike[str]


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """What `load` returns. Traces and target sets are read when first used. `path` is the first of `paths`."""

    path: Path
    name: str
    runs: pd.DataFrame
    networks: pd.DataFrame
    algorithms: pd.DataFrame
    pending: pd.DataFrame
    provenance: pd.DataFrame
    experiment: str
    earlier_runs: int
    runs_in_other_shards: int
    _files: Sequence[Stored]
    _positions: pd.DataFrame
    notes: Sequence[str] = ()

    def __repr__(self) -> str:
        return f"<tsslab.Results {self.name!r}: {len(self.runs)} runs from {self._origin}>"

    @property
    def paths(self) -> list[Path]:
        """The files, in the order given."""
        return [stored.file.path for stored in self._files]

    @cached_property
    def traces(self) -> pd.DataFrame:
        """A row for each trace point: run, network, algorithm, seed, and the other arrays of `trace_points`."""
        return self._with_run_keys("trace", self.trace_points(self.runs))

    @cached_property
    def target_sets(self) -> pd.DataFrame:
        """A row for each vertex of each run's set: run, network, algorithm, seed, vertex, label."""
        vertices = self._parts(self.runs, "set", "target_sets/vertices")
        labels = np.empty(len(vertices), dtype=object)
        codes, instances = pd.factorize(self.runs["network"].map(self.networks["instance"]))
        places = codes * len(self._files) + self._sources(self.runs)
        owners = np.repeat(places, self._span(self.runs, "set")[1])
        for place in np.unique(places):
            code, source = divmod(int(place), len(self._files))
            rows = owners == place
            with self._files[source].file.root() as root:
                labels[rows] = column(root[f"instances/{instances[code]}/labels"])[vertices[rows]]
        return self._with_run_keys("set", {"vertex": vertices, "label": labels})

    def objective(self, network: str) -> Objective:
        """What the runs on a network optimise. Every table, test and figure asks here."""
        return OBJECTIVES[self.networks["objective"][network]]

    def budget(self, algorithm: str) -> dict[str, float]:
        """An algorithm's limits, by name."""
        return self._budgets.get(algorithm, {})

    def target(self, network: str, algorithm: str) -> float | None:
        """The value at which the algorithm stops on the network, if any."""
        target = self._network_targets.get(network)
        return self.budget(algorithm).get("target") if target is None else target

    def runs_on(self, network: str) -> pd.DataFrame:
        """One network's rows of `runs`."""
        return self.runs.iloc[self._rows_by_network.get(network, np.empty(0, np.int64))]

    def hitting_times(self, network: str, targets: Sequence[float] | None = None) -> dict[str, HittingTimes]:
        """When each algorithm's runs on a network reached these targets; by default, those of the report."""
        if network not in self.networks.index:
            raise _unknown(self.networks, network, "network", self._origin)
        return hitting_times(self, network, targets)

    def trace_points(self, runs: pd.DataFrame) -> dict[str, NDArray[Any]]:
        """The arrays run, iteration, seconds and size for some rows of `runs`, without reading the other traces.

        Where a file records them there are evaluations too, which are NaN for a run that has none, and `best`,
        the value of the objective.
        """
        keys = dict.fromkeys(key for stored in self._files for key in stored.trace_columns)
        points = {key: self._parts(runs, "trace", f"traces/{key}") for key in keys}
        if "evaluations" in points and (unknown := points["evaluations"] < 0).any():
            points["evaluations"] = np.where(unknown, np.nan, points["evaluations"])
        if "best" in points:
            points["best"] = np.where(points["best"] < 0, points["size"], points["best"])
        return {"run": np.repeat(runs.index.to_numpy(), self._span(runs, "trace")[1]), **points}

    def activation(self, run: int) -> Activation:
        """The cascade from one run's target set, round by round."""
        row = self.runs.loc[[run]]
        seeds = self._parts(row, "set", "target_sets/vertices")
        with self._files[self._sources(row)[0]].file.root() as root:
            return replay(root["instances"][self.networks["instance"][row["network"].iloc[0]]], seeds)

    def select(self, networks: Iterable[str] = (), algorithms: Iterable[str] = ()) -> "Results":
        """The runs of some networks and algorithms, each given by label, or by name for all its swept values."""
        kept_networks = _matching(self.networks, networks, "network", self._origin)
        kept_algorithms = _matching(self.algorithms, algorithms, "algorithm", self._origin)

        def kept(jobs: pd.DataFrame) -> pd.DataFrame:
            return jobs.loc[jobs["network"].isin(kept_networks.index) & jobs["algorithm"].isin(kept_algorithms.index)]

        return replace(
            self, runs=kept(self.runs), pending=kept(self.pending), networks=kept_networks, algorithms=kept_algorithms
        )

    @property
    def _origin(self) -> str:
        return ", ".join(map(str, self.paths))

    @cached_property
    def _budgets(self) -> dict[Any, dict[str, float]]:
        return self.algorithms["budget"].to_dict() if "budget" in self.algorithms else {}

    @cached_property
    def _network_targets(self) -> dict[Any, float | None]:
        parameters = self.networks["parameters"].to_dict() if "parameters" in self.networks else {}
        return {label: values.get("target") for label, values in parameters.items()}

    @cached_property
    def _rows_by_network(self) -> dict[Any, Integers]:
        return {network: np.asarray(rows) for network, rows in self.runs.groupby("network").indices.items()}

    def _position(self, runs: pd.DataFrame, key: str) -> Integers:
        return self._positions[key].to_numpy(np.int64).take(runs.index.to_numpy(np.int64))

    def _sources(self, runs: pd.DataFrame) -> Integers:
        return self._position(runs, "source")

    def _span(self, runs: pd.DataFrame, kind: str) -> tuple[Integers, Integers]:
        return self._position(runs, f"{kind}_offset"), self._position(runs, f"{kind}_length")

    def _parts(self, runs: pd.DataFrame, kind: str, array: str) -> NDArray[Any]:
        """The runs' parts of a flat array, each from its own file. A trace column that a file lacks is -1."""
        (offsets, lengths), sources = self._span(runs, kind), self._sources(runs)
        pieces = []
        for rows in np.split(np.arange(len(runs)), np.flatnonzero(np.diff(sources)) + 1):
            stored = self._files[sources[rows[0]] if len(rows) else 0]
            if kind == "trace" and array.removeprefix("traces/") not in stored.trace_columns:
                pieces.append(np.full(lengths[rows].sum(), -1))
            else:
                pieces.append(stored.file.parts(array, offsets[rows], lengths[rows]))
        return pieces[0] if len(pieces) == 1 else np.concatenate(pieces)

    def _with_run_keys(self, kind: str, columns: dict[str, NDArray[Any]]) -> pd.DataFrame:
        runs = self.runs
        lengths = self._span(runs, kind)[1]
        keys: dict[str, Any] = {"run": np.repeat(runs.index.to_numpy(), lengths)}
        for key in ("network", "algorithm"):
            codes, labels = pd.factorize(runs[key])
            keys[key] = pd.Categorical.from_codes(np.repeat(codes.astype(np.int32), lengths), labels)
        keys["seed"] = np.repeat(runs["seed"].to_numpy(), lengths)
        return pd.DataFrame({**keys, **columns}, copy=False)


def _unknown(entries: pd.DataFrame, word: str, kind: str, origin: str) -> InputError:
    known = ", ".join(repr(label) for label in entries.index[:12]) + (", ..." if len(entries) > 12 else "")
    return InputError(f"{origin}: no {kind} is called {word!r}; choose from {known}")


def _matching(entries: pd.DataFrame, words: Iterable[str], kind: str, origin: str) -> pd.DataFrame:
    wanted = [words] if isinstance(words, str) else list(words)
    if not wanted:
        return entries
    for word in wanted:
        if word not in entries.index and word not in set(entries["name"]):
            raise _unknown(entries, word, kind, origin)
    names = [word for word in wanted if word not in entries.index]
    return entries.loc[entries.index.isin(wanted) | entries["name"].isin(names)]


def _swept_columns(runs: pd.DataFrame, entries: dict[str, pd.DataFrame]) -> pd.DataFrame:
    swept = {kind: pd.DataFrame(list(table["swept"]), index=table.index) for kind, table in entries.items()}
    names = [*runs.columns, *(key for values in swept.values() for key in values.columns)]
    columns = {
        key if names.count(key) == 1 else f"{kind}.{key}": runs[kind].map(values[key])
        for kind, values in swept.items()
        for key in values.columns
    }
    return pd.DataFrame(columns, index=runs.index)


def _with_outcomes(runs: pd.DataFrame, networks: pd.DataFrame) -> pd.DataFrame:
    """Gives each objective its column. A failed run has no value, and its -1 would pass unseen into a mean."""
    outcomes = {"size": runs["size"]}
    if "cost" in runs or (networks["objective"] != "size").any():
        outcomes["spread"] = runs["activated"]
        for key, default in (("cost", runs["size"]), ("value", runs["activated"])):
            outcomes[key] = runs[key].where(runs[key] >= 0, default) if key in runs else default
    done = runs["status"] == "done"
    return runs.assign(**{key: values if done.all() else values.where(done) for key, values in outcomes.items()})


def _with_bounds(networks: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """Adds what any run proved or found. It holds for every network with that instance, required count and goal."""
    done = runs.loc[runs["status"] == "done"]
    problems = networks.groupby(["instance", "required", "goal"]).ngroup()
    problem_of_run, objective_of_run = (done["network"].map(each) for each in (problems, networks["objective"]))

    def least(values: "pd.Series[Any]") -> "pd.Series[Any]":
        return problems.map(values.groupby(problem_of_run).min())

    best, bound = (pd.Series(np.nan, index=networks.index) for _ in range(2))
    for name in set(objective_of_run):
        sign, own = OBJECTIVES[name].sign, networks["objective"] == name
        proven = done["lower_bound"] if name == "size" else done.get("bound", pd.Series(-1, index=done.index))
        best = best.mask(own, sign * least(sign * done[name]))
        bound = bound.mask(own, -sign * least(-sign * proven.where(proven >= 0)))
    return networks.assign(
        lower_bound=(-least(-done["lower_bound"])).fillna(0).astype(np.int64),
        best_size=least(done["size"]),
        optimal=bound == best,
        best=best,
        bound=bound,
    )


def results_of(opened: Sequence[ResultsFile], include_earlier: bool) -> Results:
    """`load` for files that are open."""
    files = [read_stored(file, include_earlier) for file in opened]
    joined = join(files)
    hidden = [*POSITIONS, "source"]
    runs = _with_outcomes(joined.runs.drop(columns=hidden).rename_axis("run"), joined.entries["network"])
    texts = [f"# {stored.file.path}\n{stored.experiment.rstrip()}\n" for stored in files]
    return Results(
        path=opened[0].path,
        name=" + ".join(dict.fromkeys(stored.name for stored in files)),
        runs=runs.join(_swept_columns(runs, joined.entries)),
        networks=_with_bounds(joined.entries["network"], runs),
        algorithms=joined.entries["algorithm"].astype({"deterministic": bool, "cooperative": bool}),
        pending=joined.pending,
        provenance=joined.provenance,
        experiment=files[0].experiment if len(files) == 1 else "---\n".join(texts),
        earlier_runs=sum(stored.earlier_runs for stored in files),
        runs_in_other_shards=joined.runs_in_other_shards,
        _files=files,
        _positions=joined.runs[hidden].reindex(range(sum(stored.rows for stored in files)), fill_value=0),
        notes=joined.notes,
    )


def load(path: PathLike | Iterable[PathLike], *more: PathLike, include_earlier: bool = False) -> Results:
    """Reads results files as one study. Raises InputError if one is missing, damaged, foreign or of a newer format.

    Runs kept from an earlier matrix are left out, unless `include_earlier` is set.
    """
    paths = [*([path] if isinstance(path, str | os.PathLike) else path), *more]
    if not paths:
        raise InputError("no results file was given; name at least one")
    return results_of([ResultsFile(Path(each)) for each in paths], include_earlier)

"""`Results`: the runs of one or several files as tidy pandas frames."""

import fnmatch
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsslab.arrays import Integers
from tsslab.errors import InputError, choices
from tsslab.objective import OBJECTIVES, Objective
from tsslab.results.activation import Activation, replay
from tsslab.results.hitting_times import HittingTimes, hitting_times
from tsslab.results.renaming import check_names, renamed_entries
from tsslab.results.results_file import column
from tsslab.results.stored import Stored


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
    _positions: pd.DataFrame  # by run: the number of its file, and the offset and length of its trace and its set there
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
        instance_of_run, instances = pd.factorize(self.runs["network"].map(self.networks["instance"]))
        # The labels are read once for each pair of an instance and a file. Each pair has a number.
        pair_of_run = instance_of_run * len(self._files) + self._sources(self.runs)
        pair_of_row = np.repeat(pair_of_run, self._span(self.runs, "set")[1])
        for pair in np.unique(pair_of_run):
            instance, source = divmod(int(pair), len(self._files))
            rows = pair_of_row == pair
            with self._files[source].file.root() as root:
                labels[rows] = column(root[f"instances/{instances[instance]}/labels"])[vertices[rows]]
        return self._with_run_keys("set", {"vertex": vertices, "label": labels})

    def objective(self, network: str) -> Objective:
        """What the runs on a network optimise. Every table, test and figure asks here."""
        return OBJECTIVES[self._objectives[network]]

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
        (seeds,) = self.sets_of(self.runs.loc[[run]])
        with self.instance_of(run) as instance:
            return replay(instance, seeds)

    def sets_of(self, runs: pd.DataFrame) -> list[Integers]:
        """The vertices of the set of each of these rows of `runs`."""
        ends = np.cumsum(self._span(runs, "set")[1])
        return np.split(self._parts(runs, "set", "target_sets/vertices"), ends)[:-1]

    @contextmanager
    def instance_of(self, run: int) -> Iterator[Any]:
        """A run's group of /instances, in h5py. What fails inside the block counts as damage to its file."""
        row = self.runs.loc[[run]]
        with self._files[self._sources(row)[0]].file.root() as root:
            yield root["instances"][self.networks["instance"][row["network"].iloc[0]]]

    def select(self, networks: Iterable[str] = (), algorithms: Iterable[str] = ()) -> "Results":
        """The runs of some networks and algorithms, each given by label, or by name for all its swept values.

        Any other word is a pattern for labels and names, in which * stands for any text and ? for one character.
        """
        kept_networks = _matching(self.networks, networks, "network", self._origin)
        kept_algorithms = _matching(self.algorithms, algorithms, "algorithm", self._origin)

        def kept(jobs: pd.DataFrame) -> pd.DataFrame:
            return jobs.loc[jobs["network"].isin(kept_networks.index) & jobs["algorithm"].isin(kept_algorithms.index)]

        return replace(
            self, runs=kept(self.runs), pending=kept(self.pending), networks=kept_networks, algorithms=kept_algorithms
        )

    def renamed(self, names: Mapping[str, str]) -> "Results":
        """The same runs with other words for some names, labels or swept keys, as in {"generator.p": "rewiring"}.

        The columns of `runs` keep their headings.
        """
        check_names(names, [self.networks, self.algorithms])
        networks, algorithms = renamed_entries(self.networks, names), renamed_entries(self.algorithms, names)
        labels = {
            "network": dict(zip(self.networks.index, networks.index, strict=True)),
            "algorithm": dict(zip(self.algorithms.index, algorithms.index, strict=True)),
        }
        runs, pending = (
            jobs.assign(**{kind: jobs[kind].map(new) for kind, new in labels.items()})
            for jobs in (self.runs, self.pending)
        )
        return replace(self, runs=runs, pending=pending, networks=networks, algorithms=algorithms)

    @property
    def _origin(self) -> str:
        return ", ".join(map(str, self.paths))

    @cached_property
    def _objectives(self) -> dict[Any, str]:
        return self.networks["objective"].to_dict()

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
        """The number of each run's file."""
        return self._position(runs, "source")

    def _span(self, runs: pd.DataFrame, kind: str) -> tuple[Integers, Integers]:
        """The offset and the length of each run's "trace" or "set"."""
        return self._position(runs, f"{kind}_offset"), self._position(runs, f"{kind}_length")

    def _parts(self, runs: pd.DataFrame, kind: str, array: str) -> NDArray[Any]:
        """The runs' parts of a flat array, each from its own file. A trace column that a file lacks is -1."""
        (offsets, lengths), sources = self._span(runs, kind), self._sources(runs)
        pieces = []
        changes_of_file = np.flatnonzero(np.diff(sources)) + 1
        for rows in np.split(np.arange(len(runs)), changes_of_file):
            stored = self._files[sources[rows[0]] if len(rows) else 0]
            if kind == "trace" and array.removeprefix("traces/") not in stored.trace_columns:
                pieces.append(np.full(lengths[rows].sum(), -1))
            else:
                pieces.append(stored.file.parts(array, offsets[rows], lengths[rows]))
        return pieces[0] if len(pieces) == 1 else np.concatenate(pieces)

    def _with_run_keys(self, kind: str, columns: dict[str, NDArray[Any]]) -> pd.DataFrame:
        """A frame of all traces' or sets' columns, with each row's run, network, algorithm and seed before them."""
        runs = self.runs
        lengths = self._span(runs, kind)[1]
        keys: dict[str, Any] = {"run": np.repeat(runs.index.to_numpy(), lengths)}
        for key in ("network", "algorithm"):
            codes, labels = pd.factorize(runs[key])
            keys[key] = pd.Categorical.from_codes(np.repeat(codes.astype(np.int32), lengths), labels)
        keys["seed"] = np.repeat(runs["seed"].to_numpy(), lengths)
        return pd.DataFrame({**keys, **columns}, copy=False)


def _unknown(entries: pd.DataFrame, word: str, kind: str, origin: str) -> InputError:
    return InputError(f"{origin}: no {kind} is called {word!r}; choose from {choices(list(entries.index))}")


def _matching(entries: pd.DataFrame, words: Iterable[str], kind: str, origin: str) -> pd.DataFrame:
    wanted = [words] if isinstance(words, str) else list(words)
    if not wanted:
        return entries
    labels, names = entries.index, entries["name"]
    kept = np.zeros(len(entries), dtype=bool)
    for word in wanted:
        # Brackets are common in labels, so they stand for themselves.
        fits = re.compile(fnmatch.translate(word.replace("[", "[[]"))).match
        if word in labels:
            matches = labels == word
        elif not (matches := (names == word).to_numpy()).any():
            matches = np.array([bool(fits(label) or fits(name)) for label, name in zip(labels, names, strict=True)])
        if not matches.any():
            raise _unknown(entries, word, kind, origin)
        kept |= matches
    return entries.loc[kept]

"""The finished runs, grouped into a sample for each network and algorithm."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from tsslab.arrays import Floats, Integers
from tsslab.objective import SIZE, Objective
from tsslab.results import Results


@dataclass(frozen=True, eq=False)
class Sample:
    """One algorithm's finished runs on one network.

    `runs` are their keys in `Results.runs`, `values` their final values of the objective, and `target` the value at
    which they were to stop. `cooperative` runs have exchanged sets, and are not independent.
    """

    network: str
    algorithm: str
    deterministic: bool
    runs: Integers
    values: Floats
    mean_seconds: float
    objective: Objective = SIZE
    target: float | None = None
    cooperative: bool = False

    @property
    def sizes(self) -> Floats:
        """`values`, by the name that fits where the size is minimised."""
        return self.values

    @cached_property
    def mean(self) -> float:
        """The mean value."""
        return float(self.values.mean())

    @property
    def mean_loss(self) -> float:
        """Sorts the better sample first."""
        return self.objective.sign * self.mean

    @cached_property
    def deviation(self) -> float | None:
        """The sample standard deviation; unknown after one random run, or runs that cooperated."""
        if self.cooperative:
            return None
        if len(self.values) == 1:
            return 0.0 if self.deterministic else None
        return float(self.values.std(ddof=1))

    @cached_property
    def margin(self) -> float | None:
        """Half the width of Student's 95% confidence interval of the mean."""
        if not self.deviation:
            return self.deviation
        return float(stdtrit(len(self.values) - 1, 0.975) * self.deviation / np.sqrt(len(self.values)))


Samples = dict[str, dict[str, Sample]]


def samples_of(results: Results) -> Samples:
    """By network and then by algorithm, in the experiment's order. What has no finished run is absent."""
    done = results.runs.loc[results.runs["status"] == "done"]
    networks, algorithms = list(results.networks.index), list(results.algorithms.index)
    cells = results.networks.index.get_indexer(pd.Index(done["network"])) * len(algorithms)
    cells += results.algorithms.index.get_indexer(pd.Index(done["algorithm"]))
    order = np.argsort(cells, kind="stable")
    distinct, starts = np.unique(cells[order], return_index=True)
    keys, seconds = done.index.to_numpy(), done["seconds"].to_numpy(float)
    objectives = [results.objective(network) for network in networks]
    columns = {objective: done[objective.name].to_numpy(float) for objective in set(objectives)}
    deterministic, cooperative = (list(results.algorithms[key]) for key in ("deterministic", "cooperative"))
    samples: Samples = {}
    for cell, rows in zip(distinct, np.split(order, starts[1:]), strict=False):
        row, column = divmod(int(cell), len(algorithms))
        network, algorithm, values = networks[row], algorithms[column], columns[objectives[row]][rows]
        # A time limit can make a deterministic algorithm's result vary.
        fixed = deterministic[column] and bool(np.ptp(values) == 0)
        target, mean_seconds = results.target(network, algorithm), float(seconds[rows].mean())
        samples.setdefault(network, {})[algorithm] = Sample(
            network, algorithm, fixed, keys[rows], values, mean_seconds, objectives[row], target, cooperative[column]
        )
    return samples

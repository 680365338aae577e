"""The results, with what several sections compute from them."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from tsslab.report.conditions import Conditions, conditions_of
from tsslab.results import Results
from tsslab.results.hitting_times import HittingTimes, hitting_times_on
from tsslab.stats.ensembles import Ensemble, ensemble_samples, ensembles_of
from tsslab.stats.samples import Sample, Samples, samples_of


@dataclass(frozen=True)
class Study:
    """`times` is by network and then by algorithm, like `samples`."""

    results: Results
    samples: Samples
    times: dict[str, dict[str, HittingTimes]]
    conditions: dict[Sample, Conditions]

    @cached_property
    def failed_runs(self) -> Counter[str]:
        """By algorithm, over all networks."""
        runs = self.results.runs
        return Counter(runs["algorithm"][runs["status"] != "done"])

    @cached_property
    def ensembles(self) -> list[Ensemble]:
        """Every network is in one of them."""
        return ensembles_of(self.results)

    @cached_property
    def pooled(self) -> Samples:
        """By ensemble and then by algorithm, with a value for each draw."""
        return ensemble_samples(self.results, self.ensembles, self.samples)

    @cached_property
    def drawn_ensembles(self) -> list[Ensemble]:
        """Those that are more than a single network, and have a finished run."""
        return [ensemble for ensemble in self.ensembles if ensemble.drawn and ensemble.label in self.pooled]

    @cached_property
    def distinct_draws(self) -> dict[Ensemble, list[str]]:
        """A network for each instance. Where nothing is random, as in a grid, all seeds give the same one."""
        instances = self.results.networks["instance"].to_dict()
        return {each: list({instances[draw]: draw for draw in each.networks}.values()) for each in self.ensembles}

    @cached_property
    def types(self) -> dict[str, str]:
        """By algorithm."""
        return dict(zip(self.results.algorithms.index, self.results.algorithms["type"], strict=True))

    def samples_on(self, networks: list[str]) -> list[dict[str, Sample]]:
        """The samples of each of these networks that has a finished run, by algorithm."""
        return [self.samples[network] for network in networks if network in self.samples]

    @staticmethod
    def of(results: Results) -> "Study":
        """Reads every trace once."""
        samples = samples_of(results)
        times = hitting_times_on(results, list(results.networks.index))
        return Study(results, samples, times, conditions_of(results, samples, times))

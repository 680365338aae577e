"""The results, with what several sections compute from them."""

from dataclasses import dataclass

from tsslab.hitting_times import HittingTimes
from tsslab.report.conditions import Conditions, conditions_of
from tsslab.results import Results
from tsslab.samples import Sample, Samples, samples_of


@dataclass(frozen=True)
class Study:
    """`times` is by network and then by algorithm, like `samples`."""

    results: Results
    samples: Samples
    times: dict[str, dict[str, HittingTimes]]
    conditions: dict[Sample, Conditions]

    @staticmethod
    def of(results: Results) -> "Study":
        """Reads every trace once."""
        samples = samples_of(results)
        times = {network: results.hitting_times(network) for network in results.networks.index}
        return Study(results, samples, times, conditions_of(results, samples, times))

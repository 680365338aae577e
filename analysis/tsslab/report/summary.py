"""The summary in the layout of the paper's Table II, and the statistics behind it."""

import statistics

from tsslab.report.section import Section
from tsslab.report.table import Column, Table, Value
from tsslab.results import Results
from tsslab.samples import Sample, Samples

_STATISTICS = (
    Column("network"),
    Column("algorithm"),
    Column("runs", "d"),
    Column("best", "d"),
    Column("median", ".1f"),
    Column("mean", ".2f"),
    Column("std", ".2f"),
    Column("ci95", ".2f"),
    Column("worst", "d"),
    Column("seconds", ".4g"),
    Column("bound", "d"),
    Column("bound_kind"),
    Column("gap_best", "d"),
    Column("gap_mean", ".2f"),
    Column("gap_percent", ".2f"),
)


def _cell(sample: Sample) -> str:
    size = f"{sample.mean:.0f}" if len(sample.sizes) == 1 else f"{sample.mean:.1f}"
    seconds = sample.mean_seconds
    time = f"{seconds:.0f}" if seconds >= 100 else f"{seconds:.3g}" if seconds >= 0.001 else "<0.001"
    return f"{size} ({time} s)"


def _overview(results: Results, samples: Samples) -> Table:
    algorithms = list(results.algorithms.index)
    rows: list[list[Value]] = []
    bold = set()
    for row, network in enumerate(results.networks.index):
        cells = [samples.get(network, {}).get(algorithm) for algorithm in algorithms]
        best = min((cell.mean for cell in cells if cell), default=None)
        bold |= {(row, column) for column, cell in enumerate(cells, start=1) if cell and cell.mean == best}
        rows.append([network, *(_cell(cell) if cell else "no run" for cell in cells)])
    caption = "Mean size of the target set, and mean time. The smallest mean of each network is in bold."
    columns = [Column("network"), *(Column(algorithm, "") for algorithm in algorithms)]
    return Table("summary", caption, columns, rows, frozenset(bold))


def _statistics(sample: Sample, bound: int, best_known: float, optimal: bool) -> list[Value]:
    sizes = sample.sizes.tolist()
    best, gap = int(min(sizes)), sample.mean - bound
    row: list[Value] = [sample.network, sample.algorithm, len(sizes), best, statistics.median(sizes), sample.mean]
    row += [sample.deviation, sample.margin, int(max(sizes)), sample.mean_seconds]
    if not bound and not optimal:
        return row + [None] * 5
    row += [bound, "optimum" if optimal else "lower bound"]
    if 2 * bound < best_known:
        return row + [None] * 3
    return [*row, best - bound, gap, 100 * gap / bound if bound else None]


def summary_section(results: Results, samples: Samples) -> Section:
    """The tables `summary` and `statistics`."""
    bounds, optimal = results.networks["lower_bound"].to_dict(), results.networks["optimal"].to_dict()
    rows = [
        _statistics(sample, int(bounds[network]), results.networks["best_size"][network], optimal[network])
        for network, of_network in samples.items()
        for sample in of_network.values()
    ]
    caption = (
        "Sizes over the finished runs. ci95 is half the width of the mean's 95% confidence interval. The bound is the "
        "best that any run on the network proved. The gaps lead from it to the best and to the mean size. They "
        "are left out where the bound is below half of the best set, and so says little."
    )
    return Section("Summary", tables=[_overview(results, samples), Table("statistics", caption, _STATISTICS, rows)])

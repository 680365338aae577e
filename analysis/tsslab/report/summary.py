"""The summary in the layout of the paper's Table II, and the statistics behind it."""

import statistics

from tsslab.objective import plain
from tsslab.report.section import Section
from tsslab.report.study import Study
from tsslab.report.table import Column, Table, Value
from tsslab.results import Results
from tsslab.samples import Sample, Samples

_STATISTICS = (
    Column("network"),
    Column("algorithm"),
    Column("runs", "d"),
    Column("best", ".10g"),
    Column("median", ".1f"),
    Column("mean", ".2f"),
    Column("std", ".2f"),
    Column("ci95", ".2f"),
    Column("worst", ".10g"),
    Column("seconds", ".4g"),
    Column("bound", ".10g"),
    Column("bound_kind"),
    Column("gap_best", ".10g"),
    Column("gap_mean", ".2f"),
    Column("gap_percent", ".2f"),
)


def _cell(sample: Sample) -> str:
    mean = f"{sample.mean:.10g}" if len(sample.values) == 1 else f"{sample.mean:.1f}"
    seconds = sample.mean_seconds
    time = f"{seconds:.0f}" if seconds >= 100 else f"{seconds:.3g}" if seconds >= 0.001 else "<0.001"
    return f"{mean} ({time} s)"


def _optimised(results: Results) -> str:
    return " or ".join(dict.fromkeys(results.objective(network).name for network in results.networks.index))


def _overview(results: Results, samples: Samples) -> Table:
    algorithms = list(results.algorithms.index)
    rows: list[list[Value]] = []
    bold = set()
    for row, network in enumerate(results.networks.index):
        cells = [samples.get(network, {}).get(algorithm) for algorithm in algorithms]
        best = min((cell.mean_loss for cell in cells if cell), default=None)
        bold |= {(row, column) for column, cell in enumerate(cells, start=1) if cell and cell.mean_loss == best}
        rows.append([network, *(_cell(cell) if cell else "no run" for cell in cells)])
    caption = f"Mean {_optimised(results)} of the sets, and mean time. The best mean of each network is in bold."
    columns = [Column("network"), *(Column(algorithm, "") for algorithm in algorithms)]
    return Table("summary", caption, columns, rows, frozenset(bold))


def _statistics(sample: Sample, bound: float, best_known: float, optimal: bool) -> list[Value]:
    objective, values = sample.objective, sample.values.tolist()
    best, gap = objective.best(values), objective.shortfall(sample.mean, bound)
    row: list[Value] = [sample.network, sample.algorithm, len(values), plain(best), statistics.median(values)]
    row += [sample.mean, sample.deviation, sample.margin, plain(objective.worst(values)), sample.mean_seconds]
    if not bound and not optimal:
        return row + [None] * 5
    row += [plain(bound), "optimum" if optimal else "upper bound" if objective.maximised else "lower bound"]
    if 2 * min(bound, best_known) < max(bound, best_known):
        return row + [None] * 3
    return [*row, plain(objective.shortfall(best, bound)), gap, 100 * gap / bound if bound else None]


def summary_section(study: Study) -> Section:
    """The tables `summary` and `statistics`."""
    results, samples = study.results, study.samples
    known = results.networks[["bound", "best", "optimal"]].fillna(0)
    bounds = {network: values for network, *values in known.itertuples()}
    every = [sample for of_network in samples.values() for sample in of_network.values()]
    rows = [_statistics(sample, *bounds[sample.network]) for sample in every]
    caption = (
        f"The {_optimised(results)} over the finished runs. ci95 is half the width of the mean's 95% confidence "
        "interval. The bound is the best that any run on the network proved. The gaps lead from it to the best and "
        "to the mean. They are left out where the bound is off by more than a factor of two, and so says little."
    )
    section = Section("Summary", tables=[_overview(results, samples), Table("statistics", caption, _STATISTICS, rows)])
    if any(sample.target is not None for sample in every):
        section.paragraphs.append("Runs that stop at a target end much alike. Compare those by their time to target.")
    return section

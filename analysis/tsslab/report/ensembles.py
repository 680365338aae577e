"""Means over the draws of each ensemble, and tests that pair two algorithms by draw."""

from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

import numpy as np

from tsslab.objective import plain
from tsslab.report.comparisons import affordable
from tsslab.report.conditions import caveat
from tsslab.report.measure import by_value, measure_of
from tsslab.report.options import Options
from tsslab.report.section import LIFT_LIMITS, Section, counted
from tsslab.report.study import Study
from tsslab.report.table import Column, Table, Value
from tsslab.stats.across_networks import TIE_DECIMALS, signed_rank_balance, signed_rank_test
from tsslab.stats.ensembles import Ensemble, value_text
from tsslab.stats.holm import holm

_MEAN_COLUMNS = (
    Column("ensemble"),
    Column("algorithm"),
    Column("draws", "d"),
    Column("vertices", ".10g"),
    Column("mean", ".2f"),
    Column("ci95", ".2f"),
    Column("share", ".4f"),
)
_TEST_COLUMNS = (
    Column("ensemble"),
    Column("algorithm"),
    Column("other"),
    Column("draws", "d"),
    Column("better_on", "d"),
    Column("worse_on", "d"),
    Column("mean_difference", "+.2f"),
    Column("p", ".3g"),
    Column("p_holm", ".3g"),
    Column("verdict"),
    Column("measure"),
    Column("caveat", remark=True),
)


@dataclass(frozen=True)
class PairedTest:
    """One algorithm against another, on the draws that have runs of both."""

    draws: int
    better_on: int
    worse_on: int
    mean_difference: float | None
    p: float
    leads: bool  # the signed ranks favour the first algorithm
    direction: str  # the word for that, such as "smaller"
    measure: str
    by_time: bool
    caveat: str


def paired_test(study: Study, ensemble: Ensemble, algorithm: str, other: str) -> PairedTest:
    """The signed-rank test of the draws' means, or of their expected running times where runs stop at a target."""
    draws = (study.samples.get(network, {}) for network in study.distinct_draws[ensemble])
    pairs = [(draw[algorithm], draw[other]) for draw in draws if algorithm in draw and other in draw]
    measures = [measure_of(study, pair) for pair in pairs]
    by_time = bool(measures) and all(measure.by_time for measure in measures)
    if not by_time:
        measures = [by_value(pair) if own.by_time else own for pair, own in zip(pairs, measures, strict=True)]
    scores = [measure.comparable_scores() for measure in measures]
    lags = np.array([first - second for first, second in scores]).round(TIE_DECIMALS)
    leads = signed_rank_balance(lags) < 0
    pooled = [study.pooled[ensemble.label][each] for each in (algorithm, other)]
    words = measures[0] if measures else by_value(pooled)
    remarks = [f"{sample.algorithm}: {sample.failures}" for sample in pooled if sample.failed]
    unfair = (caveat(study.conditions[x], study.conditions[y], by_time) for x, y in pairs if not x.failed + y.failed)
    remarks.append(next(filter(None, unfair), ""))
    return PairedTest(
        draws=len(pairs),
        better_on=int((lags < 0).sum()),
        worse_on=int((lags > 0).sum()),
        mean_difference=float(np.mean([x.mean - y.mean for x, y in pairs])) if pairs else None,
        p=signed_rank_test(lags) if lags.any() else 1.0,
        leads=leads,
        direction=words.better if leads else words.worse,
        measure=words.name,
        by_time=by_time,
        caveat="; ".join(filter(None, remarks)),
    )


def least_p(draws: int) -> float:
    """The least p that n draws can give is that of n equal signs, 2 / 2^n."""
    return 2 * 0.5**draws


def _verdict(test: PairedTest, p_holm: float, alpha: float) -> str:
    if p_holm <= alpha:
        return f"significantly {test.direction}"
    if test.p <= alpha:
        return f"{test.direction} by the raw p-value, but not significantly after Holm's adjustment"
    if least_p(test.draws) > alpha:
        return f"no significant difference, which {counted(test.draws, 'draw')} cannot show; add draws"
    return "no significant difference"


def _tests(study: Study, ensemble: Ensemble, alpha: float) -> list[list[Value]]:
    """All pairs on one ensemble, which Holm's method adjusts together."""
    pairs = list(combinations(study.pooled[ensemble.label], 2))
    tests = [paired_test(study, ensemble, *pair) for pair in pairs]
    rows: list[list[Value]] = []
    for pair, test, p_holm in zip(pairs, tests, holm(np.array([test.p for test in tests])).tolist(), strict=True):
        counts: list[Value] = [test.draws, test.better_on, test.worse_on, test.mean_difference]
        findings: list[Value] = [test.p, p_holm, _verdict(test, p_holm, alpha), test.measure, test.caveat]
        rows.append([ensemble.label, *pair, *counts, *findings])
    return rows


def _tests_table(study: Study, options: Options, notices: list[str]) -> Table:
    by_label = {ensemble.label: ensemble for ensemble in study.drawn_ensembles}
    groups = [list(study.pooled[label].values()) for label in by_label]
    kept = affordable([(samples, comb(len(samples), 2)) for samples in groups], options)
    if skipped := len(groups) - len(kept):
        notices.append(f"The paired tests leave out {counted(skipped, 'ensemble')} to save time. {LIFT_LIMITS}")
    rows = [row for samples in kept for row in _tests(study, by_label[samples[0].network], options.alpha)]
    caption = (
        f"Two-sided Wilcoxon signed-rank tests at level {options.alpha:g}, paired by draw and adjusted within each "
        "ensemble. better_on and worse_on count draws. The verdict describes the algorithm beside the other."
    )
    return Table("ensemble_tests", caption, _TEST_COLUMNS, rows)


def _with_swept_values(table: Table, ensembles: list[Ensemble]) -> Table:
    """A column for each swept key of the rows' ensembles, so that other tools can plot the CSV form."""
    keys = list(dict.fromkeys(key for ensemble in ensembles for key in ensemble.swept))
    taken = {column.name for column in table.columns}
    columns = [Column(f"network.{key}" if key in taken else key) for key in keys]
    rows = [
        [*row, *(value_text(ensemble.swept[key]) if key in ensemble.swept else None for key in keys)]
        for row, ensemble in zip(table.rows, ensembles, strict=True)
    ]
    return replace(table, columns=[*table.columns, *columns], rows=rows)


def _means_table(study: Study) -> Table:
    caption = (
        "Networks that differ only in their seed are draws of one ensemble. mean is over the draws' means, ci95 is "
        "half the width of its 95% confidence interval, and share is mean / vertices."
    )
    cells = [(each, sample) for each in study.drawn_ensembles for sample in study.pooled[each.label].values()]
    rows: list[list[Value]] = []
    for ensemble, sample in cells:
        sizes: list[Value] = [len(sample.values), plain(ensemble.vertices), sample.mean, sample.margin]
        rows.append([ensemble.label, sample.algorithm, *sizes, sample.mean / ensemble.vertices])
    columns = list(_MEAN_COLUMNS)
    if any(sample.failed for _, sample in cells):
        rows = [[*row, sample.failed] for row, (_, sample) in zip(rows, cells, strict=True)]
        caption += " failed counts the runs that the means leave out."
        columns.append(Column("failed", "d"))
    table = Table("ensembles", caption, columns, rows)
    return replace(table, records=_with_swept_values(table, [ensemble for ensemble, _ in cells]))


def ensembles_section(study: Study, options: Options, notices: list[str]) -> Section:
    """The tables `ensembles` and `ensemble_tests`, and the figures of shares. Empty if no network has several draws."""
    section = Section("Ensembles")
    if not study.drawn_ensembles:
        return section
    if repeated := [each for each in study.drawn_ensembles if len(study.distinct_draws[each]) < len(each.networks)]:
        section.paragraphs.append(
            f"In {counted(len(repeated), 'ensemble')}, such as {repeated[0].label}, several seeds give the very same "
            "instance. The tests count it once."
        )
    section.tables.append(_means_table(study))
    if len(study.results.algorithms) > 1:
        section.tables.append(_tests_table(study, options, notices))
    if options.figures:
        from tsslab.figures.shares import share_plots

        if options.limited:
            section.paragraphs.append("The sweeps average over the draws. --no-limits adds those of single draws.")
        section.plots = share_plots(study.ensembles, study.pooled, options.mine)
    return section

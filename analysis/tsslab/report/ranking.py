"""The comparison across networks: mean ranks, Friedman's test and signed-rank tests."""

from itertools import combinations

import numpy as np

from tsslab.arrays import Floats
from tsslab.report.measure import Measure, by_value, measure_of
from tsslab.report.options import Options
from tsslab.report.section import Section, counted
from tsslab.report.study import Study
from tsslab.report.table import Column, Table, Value
from tsslab.samples import Sample
from tsslab.stats.across_networks import critical_difference, friedman_test, ranks, signed_rank_test
from tsslab.stats.holm import holm

LEAST_NETWORKS = 5
_ALL_PAIRS_UP_TO = 100


def _measure(study: Study, samples: list[Sample]) -> Measure:
    """By time only if every search on the network stops at a target."""
    stop = all(sample.target is not None for sample in samples if not sample.deterministic)
    return measure_of(study, samples) if stop else by_value(samples)


def _scores(measure: Measure) -> Floats:
    """Times count by their ratios. An infinite one is last, and ties with another."""
    overall = np.array([scores.overall for scores in measure.scores.values()])
    return np.log(overall.clip(1e-30, 1e30)) if measure.by_time else overall


def _basis(measures: list[Measure]) -> str:
    kinds = ("expected running time" if measure.by_time else f"mean {measure.name}" for measure in measures)
    return " or ".join(dict.fromkeys(kinds))


def _ranks_table(algorithms: list[str], mean_ranks: Floats, networks: int, basis: str) -> Table:
    rows: list[list[Value]] = [
        [algorithms[i], float(mean_ranks[i]), networks] for i in np.argsort(mean_ranks, kind="stable")
    ]
    columns = [Column("algorithm"), Column("mean_rank", ".2f"), Column("networks", "d")]
    return Table("ranks", f"Mean rank by {basis}. 1 is the best, and ties share their ranks.", columns, rows)


def _friedman_table(scores: Floats, difference: float, alpha: float) -> Table:
    statistic, p = friedman_test(scores)
    verdict = "the algorithms differ significantly" if p <= alpha else "no significant difference"
    columns = [Column("networks", "d"), Column("algorithms", "d"), Column("chi_squared", ".2f"), Column("p", ".3g")]
    columns += [Column("critical_difference", ".2f"), Column("verdict")]
    caption = f"Friedman's test, and Nemenyi's critical difference of mean ranks at level {alpha:g}."
    return Table("friedman", caption, columns, [[*scores.shape, statistic, p, difference, verdict]])


def _signed_rank_table(
    algorithms: list[str], scores: Floats, pairs: list[tuple[int, int]], alpha: float, measures: list[Measure]
) -> Table:
    words = {(measure.better, measure.worse) for measure in measures}
    better, worse = words.pop() if len(words) == 1 else ("better", "worse")
    raw = [signed_rank_test(scores[:, i] - scores[:, j]) for i, j in pairs]
    rows: list[list[Value]] = []
    for (i, j), p, p_holm in zip(pairs, raw, holm(np.array(raw)).tolist(), strict=True):
        smaller, larger = int((scores[:, i] < scores[:, j]).sum()), int((scores[:, i] > scores[:, j]).sum())
        direction = better if smaller > larger else worse
        verdict = f"significantly {direction}" if p_holm <= alpha else "no significant difference"
        counts = (larger, smaller) if better == "larger" else (smaller, larger)
        rows.append([algorithms[i], algorithms[j], *counts, p, p_holm, verdict])
    columns = [Column("algorithm"), Column("other"), Column("smaller_on", "d"), Column("larger_on", "d")]
    columns += [Column("p", ".3g"), Column("p_holm", ".3g"), Column("verdict")]
    caption = f"Two-sided Wilcoxon signed-rank tests of each network's {_basis(measures)}, at level {alpha:g}."
    caption += " smaller_on counts the networks on which the algorithm is better." * (better == "better")
    return Table("signed_rank", caption, columns, rows)


def ranking_section(study: Study, baseline: str | None, options: Options, caveats: bool) -> Section:
    """The tables `ranks`, `friedman` and `signed_rank` and the diagram, or the reason for their absence."""
    section, samples = Section("Across networks"), study.samples
    algorithms = list(dict.fromkeys(algorithm for of_network in samples.values() for algorithm in of_network))
    complete = [of_network for of_network in samples.values() if len(of_network) == len(algorithms)]
    if len(algorithms) < 2:
        section.paragraphs.append("Ranks need at least two algorithms with finished runs.")
        return section
    if len(complete) < len(samples):
        lacking = counted(len(samples) - len(complete), "network")
        section.paragraphs.append(f"Left out here: {lacking} on which some algorithm has no finished run.")
    if len(complete) < LEAST_NETWORKS:
        section.paragraphs.append(
            f"The Friedman and signed-rank tests and the critical-difference diagram need at least {LEAST_NETWORKS} "
            f"networks, since with fewer they can show next to nothing. This report has {len(complete)}."
        )
    if len(complete) < 2:
        return section
    measures = [_measure(study, [of_network[algorithm] for algorithm in algorithms]) for of_network in complete]
    if caveats:
        section.paragraphs.append("The caveats of the tests within each network hold here too.")
    scores = np.array([_scores(measure) for measure in measures])
    mean_ranks = ranks(scores).mean(axis=0)
    section.tables.append(_ranks_table(algorithms, mean_ranks, len(complete), _basis(measures)))
    if len(complete) < LEAST_NETWORKS:
        return section
    if options.limited and len(algorithms) > _ALL_PAIRS_UP_TO and baseline in algorithms:
        base = algorithms.index(baseline)
        pairs = [(i, base) for i in range(len(algorithms)) if i != base]
        section.paragraphs.append("The signed-rank tests cover only the baseline's pairs. Pass --no-limits for all.")
    else:
        pairs = list(combinations(range(len(algorithms)), 2))
    difference = critical_difference(len(algorithms), len(complete), options.alpha)
    section.paragraphs.append("These tests take the networks as independent. Swept variants of one network are not.")
    section.tables.append(_friedman_table(scores, difference, options.alpha))
    section.tables.append(_signed_rank_table(algorithms, scores, pairs, options.alpha, measures))
    if options.figures:
        from tsslab.figures.critical_difference import critical_difference_plot

        by_algorithm = dict(zip(algorithms, mean_ranks.tolist(), strict=True))
        section.plots.append(critical_difference_plot(by_algorithm, difference))
    return section

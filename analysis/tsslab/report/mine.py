"""One algorithm against all others, in the table that papers print."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from tsslab.report.conditions import caveat
from tsslab.report.ensembles import least_p, paired_test
from tsslab.report.measure import measure_of
from tsslab.report.options import Options
from tsslab.report.section import Section, counted
from tsslab.report.study import Study
from tsslab.report.summary import objective_names
from tsslab.report.table import Column, Table, Value
from tsslab.stats.ensembles import Ensemble
from tsslab.stats.holm import holm
from tsslab.stats.samples import Sample, Samples, failures_of

_SIGNS = {"win": "+", "tie": "≈", "loss": "\N{MINUS SIGN}"}
_RECORD = "algorithm runs failed mean std p p_holm mark measure caveat"


@dataclass(frozen=True)
class Duel:
    """The user's algorithm against one rival in one place. Two fixed values need no test, and have no p."""

    mark: str  # "win", "tie" or "loss", for the user's algorithm
    p: float | None
    p_holm: float | None
    measure: str
    by_time: bool
    caveat: str


Duels = dict[tuple[str, str], Duel]  # by place, which is a network or an ensemble, and by rival


@dataclass(frozen=True)
class Comparison:
    """What one table shows. `places` has the networks of each row, and `method` adds to the note below it."""

    name: str
    noun: str  # for a place
    places: dict[str, list[str]]
    samples: Samples
    duels: Duels
    method: str = ""


def _duels_on(study: Study, mine: Sample, alpha: float) -> Duels:
    """Two-sided tests, which Holm's method adjusts together."""
    rivals = [each for each in study.samples[mine.network].values() if each is not mine and not each.cooperative]
    measures = {rival: measure_of(study, (mine, rival)) for rival in rivals}
    outcomes = {rival: measure.test(mine, rival) for rival, measure in measures.items()}
    raw = {rival: outcome.p_two_sided for rival, outcome in outcomes.items() if outcome.test != "none"}
    adjusted = dict(zip(raw, holm(np.array(list(raw.values()))).tolist(), strict=True))
    duels = {}
    for rival, outcome in outcomes.items():
        measure = measures[rival]
        # One timing of each is no fixed value, even if both are deterministic.
        decided = adjusted[rival] <= alpha if rival in raw else outcome.a12 != 0.5 and not measure.by_time
        duels[mine.network, rival.algorithm] = Duel(
            mark="tie" if not decided else "win" if outcome.a12 < 0.5 else "loss",
            p=raw.get(rival),
            p_holm=adjusted.get(rival),
            measure=measure.name,
            by_time=measure.by_time,
            caveat=caveat(study.conditions[mine], study.conditions[rival], measure.by_time),
        )
    return duels


def _duels_over_draws(study: Study, ensemble: Ensemble, mine: str, alpha: float) -> Duels:
    """Tests that are paired by draw, which Holm's method adjusts together."""
    own = study.pooled[ensemble.label]
    tests = {rival: paired_test(study, ensemble, mine, rival) for rival in own if rival != mine and mine in own}
    adjusted = holm(np.array([test.p for test in tests.values()])).tolist()
    duels = {}
    for (rival, test), p_holm in zip(tests.items(), adjusted, strict=True):
        is_hopeless = p_holm > alpha and len(tests) * least_p(test.draws) > alpha
        too_few = f"{counted(test.draws, 'draw')} cannot show a difference, so add draws" if is_hopeless else ""
        duels[ensemble.label, rival] = Duel(
            mark="tie" if p_holm > alpha else "win" if test.leads else "loss",
            p=test.p,
            p_holm=p_holm,
            measure=test.measure,
            by_time=test.by_time,
            caveat="; ".join(filter(None, [too_few, test.caveat])),
        )
    return duels


def _on_networks(study: Study, mine: str, alpha: float) -> Comparison:
    """It has a duel wherever both sides have independent finished runs."""
    duels: Duels = {}
    for of_network in study.samples.values():
        if mine in of_network and not of_network[mine].cooperative:
            duels |= _duels_on(study, of_network[mine], alpha)
    places = {network: [network] for network in study.results.networks.index}
    return Comparison("comparison", "network", places, study.samples, duels)


def _on_ensembles(study: Study, mine: str, alpha: float, on_networks: Duels) -> Comparison:
    """A network that is no draw keeps its row and its duels."""
    singles = {ensemble.label for ensemble in study.ensembles if not ensemble.drawn}
    duels = {key: duel for key, duel in on_networks.items() if key[0] in singles}
    for ensemble in study.drawn_ensembles:
        duels |= _duels_over_draws(study, ensemble, mine, alpha)
    places = {ensemble.label: ensemble.networks for ensemble in study.ensembles}
    method = " In an ensemble, each draw counts once, by the mean of its runs, and the tests are paired by draw."
    return Comparison("ensemble_comparison", "ensemble", places, study.pooled, duels, method)


def comparisons_of(study: Study, mine: str, alpha: float) -> list[Comparison]:
    """The one by networks. If some are draws of an ensemble, then the one by ensembles comes before it."""
    on_networks = _on_networks(study, mine, alpha)
    if not study.drawn_ensembles:
        return [on_networks]
    return [_on_ensembles(study, mine, alpha, on_networks.duels), on_networks]


def _cell(sample: Sample | None, lacks: list[str], duel: Duel | None, decimals: int) -> str:
    if sample is None:
        return ", ".join(lacks) or "no run"
    if sample.deterministic or sample.deviation is None:
        words = [f"{round(sample.mean, decimals):.10g}"]
    else:
        words = [f"{sample.mean:.{decimals}f} ± {sample.deviation:.{decimals}f}"]
    words += [f"({', '.join(lacks)})"] if lacks else []
    return " ".join(words + ([_SIGNS[duel.mark]] if duel else []))


def _lacks(draws: list[dict[str, Sample]], algorithm: str, failed: int) -> list[str]:
    """What the algorithm's mean leaves out: failed runs, and draws that others have finished."""
    own = sum(algorithm in draw for draw in draws)
    lacks = [f"{failed:,} failed"] if failed else []
    return lacks + ([f"{own:,} of {len(draws):,} draws"] if 0 < own < len(draws) else [])


def _decimals(samples: dict[str, Sample]) -> int:
    """One, or more where a mean would show fewer than three digits."""
    least = min((sample.mean for sample in samples.values() if sample.mean > 0), default=100)
    return max(1, 2 - math.floor(math.log10(least)))


def _record(place: str, algorithm: str, sample: Sample | None, failed: int, duel: Duel | None) -> list[Value]:
    runs: list[Value] = [len(sample.runs), failed, sample.mean, sample.deviation] if sample else [0, failed, None, None]
    test: list[Value] = [duel.p, duel.p_holm, duel.mark, duel.measure, duel.caveat] if duel else [None] * 5
    return [place, algorithm, *runs, *test]


def _note(study: Study, mine: str, comparison: Comparison, alpha: float) -> str:
    duels = comparison.duels.values()
    note = (
        f"Mean {objective_names(study.results)} ± standard deviation; the best mean is in bold. {mine} is "
        f"significantly better than this algorithm (+), worse ({_SIGNS['loss']}), or neither (≈), by two-sided tests "
        f"at level {alpha:g} with Holm's adjustment within each {comparison.noun}.{comparison.method}"
    )
    if any(duel.p is None and not duel.by_time for duel in duels):
        note += " Two deterministic results are compared without a test."
    if any(duel.by_time for duel in duels):
        note += " Where runs stop at a target, the marks compare the seconds to it."
    if study.failed_runs:
        note += " A mean that leaves out failed runs is never bold."
    return note


def _table(study: Study, mine: str, comparison: Comparison, options: Options) -> Table:
    """Its CSV form has a row for each cell of the printed one."""
    failures, duels = failures_of(study.results), comparison.duels
    rivals = [algorithm for algorithm in study.results.algorithms.index if algorithm != mine]
    algorithms = [mine, *rivals]
    records, bold = [], set()
    rows: list[list[Value]] = []
    for row, (place, networks) in enumerate(comparison.places.items()):
        own, draws = comparison.samples.get(place, {}), study.samples_on(networks)
        failed = {each: sum(failures[network, each] for network in networks) for each in algorithms}
        lacks = {each: _lacks(draws, each, failed[each]) for each in algorithms}
        whole = {each: sample.mean_loss for each, sample in own.items() if not lacks[each]}
        best, decimals = min(whole.values(), default=math.nan), _decimals(own)
        rows.append([place])
        for column, algorithm in enumerate(algorithms, start=1):
            sample, duel = own.get(algorithm), duels.get((place, algorithm))
            rows[row].append(_cell(sample, lacks[algorithm], duel, decimals))
            records.append(_record(place, algorithm, sample, failed[algorithm], duel))
            if algorithm in whole and math.isclose(whole[algorithm], best, rel_tol=1e-12):
                bold.add((row, column))
    marks = Counter((rival, duel.mark) for (_, rival), duel in duels.items())
    rows.append(["wins/ties/losses", "", *("/".join(str(marks[rival, mark]) for mark in _SIGNS) for rival in rivals)])
    return Table(
        name=comparison.name,
        caption="",
        columns=[Column(comparison.noun), *(Column(algorithm, "") for algorithm in algorithms)],
        rows=rows,
        bold=frozenset(bold),
        printed_width=options.table_width,
        foot=True,
        note=_note(study, mine, comparison, options.alpha),
        records=Table(comparison.name, "", [Column(name) for name in [comparison.noun, *_RECORD.split()]], records),
    )


def comparison_section(study: Study, mine: str, comparisons: list[Comparison], options: Options) -> Section:
    """A table for each comparison, after the first caveat."""
    caveats = [
        f"Caveat for {mine} against {rival} on {place}: {duel.caveat}. The CSV file has every caveat."
        for comparison in comparisons
        for (place, rival), duel in comparison.duels.items()
        if duel.caveat
    ]
    return Section(f"{mine} against all", caveats[:1], [_table(study, mine, each, options) for each in comparisons])

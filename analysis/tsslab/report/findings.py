"""What the first screen of the page says: who won where, and by how much."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from operator import attrgetter
from statistics import fmean

from tsslab.arrays import evenly_spaced
from tsslab.report.conditions import NOISE_SECONDS, WORK_RATIO
from tsslab.report.mine import Duels
from tsslab.report.ranking import network_measure
from tsslab.report.section import counted, listed
from tsslab.report.study import Study
from tsslab.report.table import Table, Value
from tsslab.stats.ensembles import Ensemble

_MOST_PLACES = 8
_MOST_NAMED = 3


@dataclass(frozen=True)
class Finding:
    """A sentence in parts, as in "On `place`: `winner` `detail`"."""

    place: str
    winner: str
    detail: str
    caveat: str = ""


@dataclass(frozen=True)
class Findings:
    """`headlines` are about the whole study. `rest` says what `places` leaves out."""

    headlines: Sequence[str] = ()
    places: Sequence[Finding] = ()
    rest: str = ""


@dataclass(frozen=True)
class Standing:
    """The algorithms on one network or ensemble. `scores` are by algorithm; `sign` times a score is a loss."""

    place: str
    measure: str  # as in "mean size"
    better: str  # as in "significantly smaller"
    scores: dict[str, float]
    sign: int
    seconds: dict[str, float] = field(default_factory=dict)  # of a run, unless the scores are times
    flattered: frozenset[str] = frozenset()  # those whose score leaves out failed runs or whole draws

    def groups(self) -> list[list[str]]:
        """The algorithms with equal scores, the best first. A flattered score competes only if all are."""
        contenders = [each for each in self.scores if each not in self.flattered] or list(self.scores)
        by_loss: dict[float, list[str]] = {}
        for algorithm in contenders:
            by_loss.setdefault(round(self.sign * self.scores[algorithm], 9), []).append(algorithm)
        return [by_loss[loss] for loss in sorted(by_loss)]


Tests = dict[tuple[Value, Value, Value], dict[str, Value]]  # the cells of a row, by its place and two algorithms


def _standing(study: Study, ensemble: Ensemble) -> Standing:
    """By the mean over the draws: of the final values, or of the expected running times where runs stop at a target."""
    draws = study.samples_on(ensemble.networks)
    pooled, label = study.pooled[ensemble.label], ensemble.label
    over = f" over {counted(len(draws), 'draw')}" if ensemble.drawn else ""
    incomplete = frozenset(each for each in pooled if any(each not in draw for draw in draws))
    measures = list(takewhile(attrgetter("by_time"), (network_measure(study, list(draw.values())) for draw in draws)))
    if len(measures) == len(draws):
        times = {
            (each.algorithm, i): own.overall for i, draw in enumerate(measures) for each, own in draw.scores.items()
        }
        scores = {each: fmean(times.get((each, i), math.inf) for i in range(len(draws))) for each in pooled}
        if math.isfinite(min(scores.values())):
            return Standing(label, f"expected {measures[0].name}{over}", measures[0].better, scores, 1)
    objective = next(iter(pooled.values())).objective
    means = {algorithm: sample.mean for algorithm, sample in pooled.items()}
    flattered = incomplete.union(algorithm for algorithm, sample in pooled.items() if sample.failed)
    seconds = {algorithm: sample.mean_seconds for algorithm, sample in pooled.items()}
    return Standing(label, f"mean {objective.name}{over}", objective.better, means, objective.sign, seconds, flattered)


def _named(algorithms: list[str]) -> str:
    more = [f"{len(algorithms) - _MOST_NAMED + 1} others"]
    return listed(algorithms if len(algorithms) <= _MOST_NAMED else algorithms[: _MOST_NAMED - 1] + more)


def _number(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0") if value >= 10 else f"{value:.3g}"


def _tests(tables: list[Table]) -> Tests:
    tests: Tests = {}
    for table in tables:
        names = [column.name for column in table.columns]
        for row in table.rows:
            tests[row[0], row[1], row[2]] = tests[row[0], row[2], row[1]] = dict(zip(names, row, strict=True))
    return tests


def _verdict(standing: Standing, winner: str, test: dict[str, Value]) -> str:
    """The winner is picked from these very runs, so its p is the one that is adjusted over all pairs."""
    if not test:
        return "not tested"
    if test.get("test") == "none":
        return "both deterministic"
    verdict, p = str(test["verdict"]), f"adjusted p = {test['p_holm']:.2g}"
    if not verdict.startswith("significantly"):
        return f"not significant, {p}"
    # A rank test can disagree with the means, or be of the times to a target.
    if (standing.better in verdict) != (test["algorithm"] == winner) or str(test["measure"]) not in standing.measure:
        return f"by {test['measure']}, {test['algorithm']} is {verdict} than {test['other']}, {p}"
    return f"significant, {p}"


def _finding(standing: Standing, tests: Tests) -> Finding:
    winners, *others = standing.groups()
    best = standing.scores[winners[0]]
    detail, caveat = f"{_number(best)} ({standing.measure})", ""
    if others and standing.scores[others[0][0]] == math.inf:
        detail += "; no other reached it"
    elif others:
        rival = others[0][0]
        second = standing.scores[rival]
        detail += f", ahead of {_named(others[0])} by {_number(abs(second - best))}"
        detail += f" or {_number(float(f'{100 * abs(second - best) / second:.2g}'))}%" if second else ""
        pair = f"{winners[0]} against {rival}: " if winners[1:] or others[0][1:] else ""
        test = tests.get((standing.place, winners[0], rival), {})
        detail += f"; {pair}{_verdict(standing, winners[0], test)}"
        caveat = str(test.get("caveat", ""))
        ours, theirs = (standing.seconds.get(each, 0) for each in (winners[0], rival))
        if ours > max(WORK_RATIO * theirs, theirs + NOISE_SECONDS):
            detail += f". A run took {_number(ours)} s against {_number(theirs)} s"
    if winners[0] in standing.flattered:
        detail += ". Every mean here leaves out failed or missing runs"
    elif standing.flattered:
        detail += f". Not ranked, for failed or missing runs: {_named(sorted(standing.flattered))}"
    return Finding(standing.place, _named(winners), f"{detail}.", caveat)


def _overall(standings: list[Standing], noun: str) -> str:
    """Who is first most often."""
    firsts = [standing.groups()[0] for standing in standings]
    alone = Counter(winners[0] for winners in firsts if len(winners) == 1)
    total = counted(len(standings), noun)
    if len(standings) == 1:
        return f"{_named(firsts[0])} {'lead' if firsts[0][1:] else 'leads'} on {standings[0].place}."
    if not alone:
        return f"On each of the {total}, several algorithms share the first place."
    (leader, wins), *others = alone.most_common()
    if wins == len(standings):
        return f"{leader} leads on all {total}."
    parts = [f"{leader} leads on {wins:,} of the {total}"]
    parts += [f"{algorithm} on {count:,}" for algorithm, count in others[: _MOST_NAMED - 1]]
    parts += [f"others on {rest:,}"] if (rest := sum(count for _, count in others[_MOST_NAMED - 1 :])) else []
    shared = len(standings) - sum(alone.values())
    return f"{listed(parts)}." + (f" On {shared:,}, several share the first place." if shared else "")


def _chance(standings: list[Standing], tests: Tests) -> str:
    """A sentence, if some of the leads that `_overall` counts are not significant."""
    doubtful = 0
    for standing in standings:
        winners, *others = standing.groups()
        if len(winners) == 1 and others:
            test = tests.get((standing.place, winners[0], others[0][0]), {})
            doubtful += _verdict(standing, winners[0], test).startswith("not significant")
    if len(standings) == 1:
        return " The lead is not significant." if doubtful else ""
    return f" The lead is not significant on {doubtful:,}." if doubtful else ""


def _tally(mine: str, duels: Duels) -> str:
    marks = Counter(duel.mark for duel in duels.values())
    text = f"Of its {counted(len(duels), 'comparison')}, {mine} wins {marks['win']:,}, ties {marks['tie']:,}"
    winners = Counter(rival for (_, rival), duel in duels.items() if duel.mark == "loss")
    to_whom = f", to {_named([rival for rival, _ in winners.most_common()])}" if winners else ""
    doubtful = sum(bool(duel.caveat) for duel in duels.values())
    caveats = f" A caveat stands beside {doubtful:,} of them." if doubtful else ""
    return f"{text} and loses {marks['loss']:,}{to_whom}.{caveats}"


def findings_of(study: Study, tables: list[Table], mine: str | None, duels: Duels) -> Findings:
    """The verdicts are those of `tables`: the tests of all pairs, on networks and on ensembles."""
    standings = [_standing(study, ensemble) for ensemble in study.ensembles if ensemble.label in study.pooled]
    noun = "ensemble" if study.drawn_ensembles else "network"
    contested = [standing for standing in standings if len(standing.scores) > 1]
    tests = _tests(tables)
    headlines = [_overall(contested, noun) + _chance(contested, tests)] if contested else []
    headlines += [_tally(mine, duels)] if mine is not None and duels else []
    shown = [standings[i] for i in evenly_spaced(len(standings), _MOST_PLACES)]
    rest = f"These are {len(shown)} of the {counted(len(standings), noun)}. The tables below have all."
    places = [_finding(standing, tests) for standing in shown]
    return Findings(headlines, places, rest if len(shown) < len(standings) else "")

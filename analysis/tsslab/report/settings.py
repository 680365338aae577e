"""The best setting of each swept algorithm, and the settings that are not significantly worse."""

from collections import defaultdict

import numpy as np

from tsslab.report.comparisons import affordable
from tsslab.report.conditions import caveat
from tsslab.report.measure import measure_of
from tsslab.report.options import Options
from tsslab.report.section import LIFT_LIMITS, Section, counted, listed
from tsslab.report.study import Study
from tsslab.report.table import Column, Table, Value
from tsslab.samples import Sample
from tsslab.stats.across_networks import ranks
from tsslab.stats.holm import holm

_BEST, _AS_GOOD, _WORSE = "best", "not significantly worse", "significantly worse"
_COLUMNS = (
    Column("network"),
    Column("algorithm"),
    Column("setting"),
    Column("mean", ".2f"),
    Column("p", ".3g"),
    Column("p_holm", ".3g"),
    Column("verdict"),
    Column("measure"),
    Column("caveat", remark=True),
)
_MOST_SENTENCES = 12  # on single networks
_MOST_NAMED = 12


def _judged(study: Study, name: str, sweep: list[Sample], alpha: float) -> tuple[list[list[Value]], dict[str, str]]:
    """The rows of one sweep on one network, and each setting's verdict. The best comes first."""
    measure = measure_of(study, sweep)
    best, *others = sorted(sweep, key=lambda sample: measure.scores[sample].overall)
    outcomes = [measure.test(sample, best) for sample in others]
    adjusted = holm(np.array([outcome.p_two_sided for outcome in outcomes])).tolist()
    rows: list[list[Value]] = [[best.network, name, best.algorithm, best.mean, None, None, _BEST, measure.name, ""]]
    verdicts = {best.algorithm: _BEST}
    for sample, outcome, p_holm in zip(others, outcomes, adjusted, strict=True):
        certain = outcome.test == "none" and not measure.by_time
        verdicts[sample.algorithm] = _WORSE if outcome.a12 > 0.5 and (certain or p_holm <= alpha) else _AS_GOOD
        remark = caveat(study.conditions[sample], study.conditions[best], measure.by_time)
        findings: list[Value] = [outcome.p_two_sided, p_holm, verdicts[sample.algorithm], measure.name, remark]
        rows.append([best.network, name, sample.algorithm, sample.mean, *findings])
    return rows, verdicts


def _named(settings: list[str]) -> str:
    rest = [f"{len(settings) - _MOST_NAMED} more"] if len(settings) > _MOST_NAMED else []
    return listed(settings[:_MOST_NAMED] + rest) or "none"


def _on_one_network(name: str, network: str, verdicts: dict[str, str]) -> str:
    as_good = [setting for setting, verdict in verdicts.items() if verdict == _AS_GOOD]
    best = next(iter(verdicts))
    return f"On {network}, the best setting of {name} is {best}. Not significantly worse: {_named(as_good)}."


def _over_networks(study: Study, name: str, verdicts: dict[str, dict[str, str]]) -> list[str]:
    """A sentence, if several networks have every setting."""
    settings = list(dict.fromkeys(setting for own in verdicts.values() for setting in own))
    complete = [network for network, own in verdicts.items() if len(own) == len(settings)]
    if len(complete) < 2:
        return []
    measures = [measure_of(study, [study.samples[network][each] for each in settings]) for network in complete]
    mean_ranks = ranks(np.array([[scores.overall for scores in each.scores.values()] for each in measures])).mean(
        axis=0
    )
    leaders = [setting for setting, rank in zip(settings, mean_ranks, strict=True) if rank == mean_ranks.min()]
    safe = [setting for setting in settings if all(verdicts[network][setting] != _WORSE for network in complete)]
    return [
        f"Over {counted(len(complete), 'network')}, the best mean rank of {name} is {mean_ranks.min():.2f}, for "
        f"{_named(leaders)}. Significantly worse on none of them: {_named(safe)}."
    ]


def settings_section(study: Study, options: Options, notices: list[str]) -> Section:
    """The table `best_settings`, with its findings in words. Adds a notice if the limit leaves sweeps out."""
    algorithms, alpha = study.results.algorithms, options.alpha
    names = algorithms["name"].loc[algorithms["swept"].map(bool).astype(bool)].to_dict()
    sweeps = defaultdict(list)
    for network, of_network in study.samples.items():
        for algorithm, sample in of_network.items():
            if algorithm in names and not sample.cooperative:
                sweeps[network, names[algorithm]].append(sample)
    groups = [(sweep, len(sweep) - 1) for sweep in sweeps.values() if len(sweep) > 1]
    kept = affordable(groups, options)
    if skipped := len(groups) - len(kept):
        notices.append(f"The best settings leave out {counted(skipped, 'sweep')} to save time. {LIFT_LIMITS}")
    rows: list[list[Value]] = []
    verdicts: dict[str, dict[str, dict[str, str]]] = defaultdict(dict)  # by name, network and setting
    for sweep in kept:
        name = names[sweep[0].algorithm]
        own_rows, verdicts[name][sweep[0].network] = _judged(study, name, sweep, alpha)
        rows += own_rows
    if not rows:
        return Section("Best settings")
    paragraphs = [sentence for name, own in verdicts.items() for sentence in _over_networks(study, name, own)]
    single = [_on_one_network(name, *item) for name, own in verdicts.items() for item in own.items()]
    caption = (
        "The best setting has the best mean, or the least expected running time where runs stop at a target. Each "
        f"other is tested against it, two-sided at level {alpha:g} and adjusted within the sweep. It was picked "
        "from these very runs, so confirm it on new seeds."
    )
    paragraphs += single if len(single) <= _MOST_SENTENCES else []
    return Section("Best settings", paragraphs, [Table("best_settings", caption, _COLUMNS, rows)])

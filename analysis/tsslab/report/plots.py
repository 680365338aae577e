"""Plans the figures. Nothing else in the report needs Matplotlib, which is slow to import."""

from collections.abc import Iterable
from itertools import chain, zip_longest

from tsslab.figures.box import box_plot
from tsslab.figures.convergence import convergence_plots
from tsslab.figures.ecdf import ecdf_plots
from tsslab.figures.network import MOST_VERTICES, network_plot
from tsslab.figures.plot import Plot
from tsslab.figures.style import Palette
from tsslab.figures.sweeps import sweep_plots
from tsslab.report.options import Options
from tsslab.report.section import LIFT_LIMITS, Section, counted
from tsslab.report.study import Study

_WORK_OF_EMPTY_FIGURE = 20  # in boxes or curves
# These kinds have half as much again to themselves, so that they displace none of the others.
_EXTRA_KINDS = ("ecdf-", "convergence-evaluations")


def _drawings(study: Study, notices: list[str]) -> list[Plot]:
    results, samples = study.results, study.samples
    small = [network for network in samples if results.networks["vertices"][network] <= MOST_VERTICES]
    if len(small) < len(samples):
        large = counted(len(samples) - len(small), "network")
        notices.append(f"--draw leaves out {large} with more than {MOST_VERTICES} vertices.")
    return [network_plot(results, samples[network]) for network in small]


def figure_sections(study: Study, options: Options, notices: list[str]) -> list[Section]:
    """The sections that have only figures."""
    results, samples = study.results, study.samples
    palette = Palette(list(results.algorithms.index))
    curves = []
    for network, of_network in samples.items():
        counts = all("evaluations" in times.reached for times in study.times[network].values())
        curves += convergence_plots(results, of_network, palette, options.seed, counts)
    return [
        Section("Box plots", plots=[box_plot(of_network, palette) for of_network in samples.values()]),
        Section("Convergence", plots=curves),
        Section("Targets reached", plots=ecdf_plots({network: study.times[network] for network in samples}, palette)),
        Section("Swept parameters", plots=sweep_plots(results, samples, palette)),
        Section("Activation", plots=_drawings(study, notices) if options.draw else []),
    ]


def _affordable(kinds: Iterable[list[Plot]], allowance: int) -> set[Plot]:
    """Takes a figure of each kind in turn, so that every kind is shown, until the allowance is spent."""
    kept = set()
    for plot in (plot for turn in zip_longest(*kinds) for plot in turn if plot):
        allowance -= _WORK_OF_EMPTY_FIGURE + plot.series
        if allowance < 0:
            break
        kept.add(plot)
    return kept


def limit_figures(sections: list[Section], allowance: int, notices: list[str]) -> None:
    """Drops the figures beyond an allowance of boxes and curves."""
    planned = list(chain.from_iterable(section.plots for section in sections))
    kinds: dict[str, list[Plot]] = {}
    for plot in planned:
        kinds.setdefault(plot.kind, []).append(plot)
    extra = [kinds.pop(kind) for kind in list(kinds) if kind.startswith(_EXTRA_KINDS)]
    kept = _affordable(kinds.values(), allowance) | _affordable(extra, allowance // 2)
    if len(kept) < len(planned):
        notices.append(f"Only {len(kept)} of {len(planned):,} figures are drawn, to save time. {LIFT_LIMITS}")
    for section in sections:
        section.plots = [plot for plot in section.plots if plot in kept]

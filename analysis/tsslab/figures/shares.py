"""The share of the vertices that are seeds, against a swept value: a curve for each model, averaged over its draws."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from tsslab.figures import style
from tsslab.figures.parameter_axis import axis_name, label_x_axis, ordered, positions_of
from tsslab.figures.plot import Plot
from tsslab.figures.sheet import Sheet
from tsslab.objective import Objective
from tsslab.stats.ensembles import Ensemble, value_text
from tsslab.stats.samples import Samples, marked_label

_MOST_CURVES_TOGETHER = 12  # beyond that, each algorithm gets a figure of its own
_NUMERATORS = {"size": "Seeds", "cost": "Cost", "spread": "Active vertices", "value": "Value"}


@dataclass(frozen=True)
class _Curve:
    """`points` has the share and half its interval, by the swept value."""

    name: str
    model: str  # the name, and any swept values that tell the curve from others
    algorithm: str
    points: dict[str, tuple[float, float]]
    failed: int


def _model_labels(ensembles: list[Ensemble], key: str) -> list[str]:
    """Each ensemble's name, with those of its other swept values that are needed to tell the curves apart."""
    labels = [ensemble.name for ensemble in ensembles]
    for other in dict.fromkeys(other for ensemble in ensembles for other in ensemble.swept if other != key):
        values = [value_text(ensemble.swept[other]) if other in ensemble.swept else None for ensemble in ensembles]
        at_point = defaultdict(set)
        for label, ensemble, value in zip(labels, ensembles, values, strict=True):
            at_point[label, value_text(ensemble.swept[key])].add(value)
        split = {label for (label, _), seen in at_point.items() if len(seen) > 1}
        labels = [
            f"{label}, {other}={value}" if label in split and value is not None else label
            for label, value in zip(labels, values, strict=True)
        ]
    # Ensembles that still meet in one point differ in a setting that is not swept.
    taken: set[tuple[str, str]] = set()
    for number, ensemble in enumerate(ensembles):
        value = value_text(ensemble.swept[key])
        while (labels[number], value) in taken:
            labels[number] += "′"  # noqa: RUF001
        taken.add((labels[number], value))
    return labels


def _curves(ensembles: list[Ensemble], pooled: Samples, key: str) -> list[_Curve]:
    points: dict[tuple[str, str, str], dict[str, tuple[float, float]]] = defaultdict(dict)
    failed: dict[tuple[str, str, str], int] = defaultdict(int)
    for model, ensemble in zip(_model_labels(ensembles, key), ensembles, strict=True):
        for algorithm, sample in pooled[ensemble.label].items():
            margin = (sample.margin or 0) if ensemble.drawn else 0
            share = (sample.mean / ensemble.vertices, margin / ensemble.vertices)
            points[ensemble.name, model, algorithm][value_text(ensemble.swept[key])] = share
            failed[ensemble.name, model, algorithm] += sample.failed
    return [_Curve(*names, own, failed[names]) for names, own in points.items()]


def _charts(ensembles: list[Ensemble], pooled: Samples) -> dict[tuple[str, Objective], list[_Curve]]:
    """The curves for each swept key along which some curve runs. Unlike objectives share no axis."""
    groups = defaultdict(list)
    for ensemble in ensembles:
        if ensemble.label in pooled:
            objective = next(iter(pooled[ensemble.label].values())).objective
            for key in ensemble.swept:
                groups[key, objective].append(ensemble)
    charts = {(key, objective): _curves(group, pooled, key) for (key, objective), group in groups.items()}
    return {names: curves for names, curves in charts.items() if any(len(curve.points) > 1 for curve in curves)}


def _legend(curves: list[_Curve], mine: str | None) -> tuple[list[style.Look], list[str]]:
    """A model has a colour and a marker, and an algorithm its dashes. One model leaves all three to the algorithms."""
    models = list(dict.fromkeys(curve.model for curve in curves))
    algorithms = list(dict.fromkeys(curve.algorithm for curve in curves))
    name_is_in_title = len({curve.name for curve in curves}) == 1
    looks, labels = [], []
    of_algorithms = style.Palette(algorithms, mine if algorithms[1:] else None).looks(algorithms)
    for curve in curves:
        model, algorithm = models.index(curve.model), algorithms.index(curve.algorithm)
        look, words = of_algorithms[algorithm], [curve.algorithm]
        if len(models) > 1:
            look = replace(style.Look.number(model), dashes=look.dashes, hollow=look.hollow, prominent=look.prominent)
            shown = curve.model.removeprefix(f"{curve.name}, ") if name_is_in_title else curve.model
            words = [shown, *words] if len(algorithms) > 1 else [shown]
        looks.append(look)
        labels.append(marked_label(": ".join(words), curve.failed))
    return looks, labels


def _draw_curves(axes: Axes, key: str, objective: Objective, curves: list[_Curve], looks: list[style.Look]) -> float:
    """Returns the inches that the labels take below the axes."""
    values = ordered(value for curve in curves for value in curve.points)
    positions, to_scale = positions_of(values)
    place = dict(zip(values, positions, strict=True))
    for curve, look in zip(curves, looks, strict=True):
        present = [value for value in values if value in curve.points]
        x = [place[value] for value in present]
        shares, margins = np.array([curve.points[value] for value in present]).T
        axes.vlines(x, shares - margins, shares + margins, colors=look.colour, linewidths=1)
        axes.plot(x, shares, **look.joining(to_scale))
    axes.set_ylim(bottom=0)
    axes.set_ylabel(f"{_NUMERATORS[objective.name]} / n")
    axes.grid(True)
    return label_x_axis(axes, positions, values, axis_name(key, values))


def _draw(key: str, objective: Objective, curves: list[_Curve], mine: str | None, sheet: Sheet) -> None:
    axes = sheet.axes(sheet.scaled(3.2))
    looks, labels = _legend(curves, mine)
    depth = _draw_curves(axes, key, objective, curves, looks)
    common = [{curve.name for curve in curves}, {curve.algorithm for curve in curves}]
    sheet.title(axes, ": ".join(names.pop() for names in common if len(names) == 1))
    sheet.legend([look.key() for look in looks], labels, depth)


def share_plots(ensembles: list[Ensemble], pooled: Samples, mine: str | None = None) -> list[Plot]:
    """A figure for each key that networks sweep. `pooled` is from `ensemble_samples`."""
    plots = []
    for (key, objective), curves in _charts(ensembles, pooled).items():
        apart = len(curves) > _MOST_CURVES_TOGETHER and len({curve.model for curve in curves}) > 1
        figures = defaultdict(list)
        for curve in curves:
            figures[(key, curve.algorithm) if apart else (key,)].append(curve)
        for names, own in figures.items():
            shown = own[: style.MOST_SERIES]
            caption = f"Mean {objective.name} per vertex against {key}, with 95% confidence intervals over the draws."
            if len(shown) < len(own):
                caption += f" Of {len(own)} curves, the first {len(shown)} are shown."
            plots.append(
                Plot.on_sheet("share", names, caption, 2 * len(shown), partial(_draw, key, objective, shown, mine))
            )
    return plots

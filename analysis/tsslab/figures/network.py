"""A picture of a small network, with the best target set and the rounds of its cascade."""

from functools import partial

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tsslab.activation import NEVER, Activation
from tsslab.arrays import Floats, Integers
from tsslab.figures import style
from tsslab.figures.layout import grid_layout
from tsslab.figures.plot import Plot
from tsslab.names import one_line
from tsslab.results import Results
from tsslab.samples import Sample

MOST_VERTICES = 300
_MOST_LABELS = 120
_LABEL_CHARACTERS = 9
_RADIUS = 0.2  # of a vertex, in grid steps


def _bows(places: Floats, sources: Integers, targets: Integers) -> Floats:
    """Points along each arc. Long arcs bend, since a straight one would run through other points of the grid."""
    start, along = places[sources, None], places[targets, None] - places[sources, None]
    length = np.linalg.norm(along, axis=2, keepdims=True)
    t = np.linspace(0, 1, 13)[:, None] * (1 - _RADIUS / length)
    bend = np.where(length > 1.9, 1.5 / length, 0)
    return np.asarray(start + t * along + t * (1 - t) * bend * along[..., ::-1] * [1, -1])


def _draw_arcs(axes: Axes, activation: Activation, places: Floats) -> None:
    sources, targets, rounds = activation.sources, activation.targets, activation.rounds
    helped = (rounds[sources] != NEVER) & (rounds[sources] < rounds[targets])
    edges = np.minimum(sources, targets) * len(rounds) + np.maximum(sources, targets)
    idle = np.setdiff1d(edges, edges[helped])
    background = _bows(places, idle // len(rounds), idle % len(rounds))
    axes.add_collection(LineCollection(list(background), colors="#d8d8d8", linewidths=0.5, zorder=0))
    bows = _bows(places, sources[helped], targets[helped])
    axes.add_collection(LineCollection(list(bows), colors="#8a8a8a", linewidths=0.6, zorder=1))
    tips, along = bows[:, -1], bows[:, -1] - bows[:, -2]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    across = 0.04 * along[:, ::-1] * [1, -1]
    heads = np.stack([tips, tips - 0.13 * along + across, tips - 0.13 * along - across], axis=1)
    axes.add_collection(PolyCollection(list(heads), facecolors="#666666", linewidths=0, zorder=2))


def _short(label: str) -> str:
    half = _LABEL_CHARACTERS // 2
    return one_line(label if len(label) <= _LABEL_CHARACTERS else f"{label[:half]}…{label[-half:]}")


def _draw(results: Results, sample: Sample, figure: Figure) -> None:
    activation = results.activation(int(sample.runs[(sample.objective.sign * sample.values).argmin()]))
    rounds = activation.rounds
    places = grid_layout(len(rounds), activation.sources, activation.targets)
    labelled = len(rounds) <= _MOST_LABELS
    step_inches = 0.6 if labelled else 0.42
    low, high = places.min(axis=0) - 0.6, places.max(axis=0) + 0.6
    axes = style.full_axes(figure, *((high - low) * step_inches))
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[], frame_on=False)
    _draw_arcs(axes, activation, places)
    lateness = (rounds - 1) / max(1, rounds.max() - 1)
    shades, seed_colour = matplotlib.colormaps["Blues"](0.9 - 0.7 * lateness), style.Look.number(4).colour
    kinds = {
        "seed": (rounds == 0, "s", seed_colour, seed_colour),
        "activated, with its round": (rounds > 0, "o", shades[rounds > 0], style.Look.number(0).colour),
        "inactive": (rounds == NEVER, "o", "white", "white"),
    }
    keys = []
    area = (2 * _RADIUS * step_inches * 72) ** 2
    for chosen, marker, fill, key_fill in kinds.values():
        x, y = places[chosen].T
        axes.scatter(x, y, s=area, marker=marker, facecolors=fill, edgecolors="black", lw=0.6, zorder=3)
        keys.append(Line2D([], [], ls="none", marker=marker, ms=8, mfc=key_fill, mec="black", mew=0.6))
    backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.4}
    for (x, y), number, late, label in zip(places, rounds, lateness, activation.labels, strict=True):
        if number > 0:
            colour = "white" if late < 0.45 else "black"
            axes.text(x, y, str(number), ha="center", va="center_baseline", fontsize=7, color=colour, zorder=4)
        if labelled:
            axes.text(x, y - _RADIUS - 0.05, _short(label), ha="center", va="top", fontsize=6.5, bbox=backing)
    counts = f"{(rounds == 0).sum()} seeded, {(rounds != NEVER).sum()} of {len(rounds)} active"
    style.set_title(axes, f"{sample.network}: {counts}")
    style.legend_below(figure, keys, list(kinds), 0.05)


def network_plot(results: Results, samples: dict[str, Sample]) -> Plot:
    """For one network's best set."""
    best = min(samples.values(), key=lambda sample: float((sample.objective.sign * sample.values).min()))
    caption = f"The best set, found by {best.algorithm}. An arrow is an arc that helped to activate its target."
    cost = int(results.networks["vertices"][best.network]) // 4
    return Plot("network", (best.network,), caption, cost, partial(_draw, results, best))

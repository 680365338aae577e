"""Box plots of the sizes, as in the paper's Figure 2."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tsslab.arrays import Floats, evenly_spaced
from tsslab.figures import style
from tsslab.figures.plot import Plot
from tsslab.samples import Sample

_MOST_DOTS = 100
_MOST_BREAKS = 3
_BREAK_INCHES = 0.22
_HALF_BOX = 0.33  # of a row


@dataclass(frozen=True)
class Box:
    """The whiskers end at the last runs within 1.5 interquartile ranges of the box."""

    low_whisker: float
    lower: float
    median: float
    upper: float
    high_whisker: float

    @staticmethod
    def of(sizes: Floats) -> "Box":
        """With linearly interpolated quartiles."""
        lower, median, upper = np.quantile(sizes, [0.25, 0.5, 0.75]).tolist()
        reach = 1.5 * (upper - lower)
        inside = sizes[(sizes >= lower - reach) & (sizes <= upper + reach)]
        return Box(min(lower, float(inside.min())), lower, median, upper, max(upper, float(inside.max())))


def axis_parts(samples: list[Sample]) -> list[tuple[float, float]]:
    """The stretches of the size axis. It breaks at empty gaps that would squeeze the boxes flat."""
    ranges = np.array(sorted((sample.values.min(), sample.values.max()) for sample in samples))
    starts, ends = ranges[:, 0], np.maximum.accumulate(ranges[:, 1])
    gaps = np.maximum(starts[1:] - ends[:-1], 0)
    covered = ends[-1] - starts[0] - gaps.sum()
    wide = [i for i in np.argsort(-gaps)[:_MOST_BREAKS] if covered and gaps[i] > max(covered, 10)]
    cuts = sorted(int(i) for i in wide)
    return [(starts[i + 1], ends[j]) for i, j in zip([-1, *cuts], [*cuts, len(samples) - 1], strict=True)]


def _draw_boxes(axes: Axes, rows: list[tuple[int, Sample, str]]) -> None:
    outlines, medians = [], []
    whiskers: list[list[tuple[float, float]]] = []
    for y, sample, colour in rows:
        box, top, bottom = Box.of(sample.values), y - _HALF_BOX, y + _HALF_BOX
        outlines.append([(box.lower, top), (box.upper, top), (box.upper, bottom), (box.lower, bottom)])
        medians.append([(box.median, top), (box.median, bottom)])
        for end, edge in ((box.low_whisker, box.lower), (box.high_whisker, box.upper)):
            whiskers += [[(end, y), (edge, y)], [(end, y - _HALF_BOX / 2), (end, y + _HALF_BOX / 2)]]
        dots = np.sort(sample.values)[evenly_spaced(len(sample.values), _MOST_DOTS)]
        # Steps of the golden ratio spread tied runs evenly, and the same way each time.
        jitter = (np.arange(len(dots)) * 0.618034 + 0.5) % 1 - 0.5
        axes.plot(dots, y + 1.7 * _HALF_BOX * jitter, "o", color=colour, markersize=2.8, markeredgewidth=0, zorder=4)
    colours = [colour for _, _, colour in rows]
    fills = [to_rgba(colour, 0.2) for colour in colours]
    axes.add_collection(PolyCollection(outlines, facecolors=fills, edgecolors=colours, linewidths=1, zorder=2))
    axes.add_collection(LineCollection(whiskers, colors="#555555", linewidths=0.8, zorder=1))
    axes.add_collection(LineCollection(medians, colors="black", linewidths=1.5, zorder=3))
    means, heights = [sample.mean for _, sample, _ in rows], [y for y, _, _ in rows]
    axes.plot(means, heights, "D", markerfacecolor="white", markeredgecolor="black", zorder=5)


def _draw(samples: list[Sample], palette: style.Palette, figure: Figure) -> None:
    labels = [style.wrapped(sample.algorithm) for sample in samples]
    looks = palette.looks([sample.algorithm for sample in samples])
    height = len(samples) * style.row_height(labels, 0.3 if len(samples) <= 10 else 0.1)
    figure.set_size_inches(style.WIDTH, height)
    parts = axis_parts(samples)
    spans = np.array([high - low + 1 for low, high in parts])
    # Each part gets room for a tick label, and the rest by its span.
    widths = 0.6 + (style.WIDTH - 0.6 * len(parts) - _BREAK_INCHES * (len(parts) - 1)) * spans / spans.sum()
    left = 0.0
    for (low, high), width in zip(parts, widths, strict=True):
        axes = figure.add_axes((left / style.WIDTH, 0, width / style.WIDTH, 1))
        _draw_boxes(axes, [(y, s, looks[y].colour) for y, s in enumerate(samples) if low <= s.mean <= high])
        margin = max(0.6, (high - low) * 0.15 / (width - 0.3))
        axes.set(xlim=(low - margin, high + margin), ylim=(len(samples) - 0.5, -0.5), yticks=[])
        axes.hlines(range(len(samples)), low - margin, high + margin, colors="#eeeeee", linewidths=0.8, zorder=0)
        style.size_ticks(axes.xaxis, max(1, int(width / 0.7)))
        if width < 2.1:
            axes.set_xticks([round((low + high) / 2)] if width < 0.8 or low == high else [low, high])
        axes.grid(axis="x")
        if left:
            axes.spines["left"].set_visible(False)
            for x in (left - _BREAK_INCHES, left):
                ends = np.array([x - 0.03, x + 0.03]) / style.WIDTH
                figure.add_artist(Line2D(ends, [-0.05 / height, 0.05 / height], color="black", linewidth=0.8))
        left += width + _BREAK_INCHES
    figure.axes[0].set_yticks(range(len(samples)), labels)
    style.set_title(figure.axes[0], samples[0].network)
    label = samples[0].objective.label + " (broken axis)" * (len(parts) > 1)
    figure.text(0.5, -0.3 / height, label, ha="center", va="top")


def box_plot(samples: dict[str, Sample], palette: style.Palette) -> Plot:
    """For one network."""
    shown = style.leading(samples)
    caption = "Quartiles (box), median (line), mean (diamond), whiskers at 1.5 IQR, and the single runs (dots)."
    if any(len(sample.values) > _MOST_DOTS for sample in shown):
        caption += f" The dots are {_MOST_DOTS} runs, evenly spaced from the best to the worst."
    caption += style.left_out_note(len(samples))
    return Plot("box", (shown[0].network,), caption, len(shown), partial(_draw, shown, palette))

"""An axis that shows the values of a swept parameter."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from tsslab.figures import style

CHARACTER_INCHES = 0.085
_LOGARITHMIC_SPAN = 30  # the greatest value over the least


class Parameter(NamedTuple):
    """A swept key, and its owner: "network" or "algorithm"."""

    owner: str
    key: str


def ordered(values: Iterable[str]) -> list[str]:
    """The distinct values: ascending if they are numbers, else as they come."""
    distinct = list(dict.fromkeys(values))
    try:
        return sorted(distinct, key=float)
    except ValueError:
        return distinct


def _is_geometric_after_zero(numbers: NDArray[np.float64]) -> bool:
    """As in 0, 0.01, 0.1, 1, where an even axis would crowd most values at its left end. Not as in 0, 1, ..., 50."""
    if len(numbers) < 3 or numbers[0] != 0 or numbers[1] == 0:
        return False
    return bool(numbers[-1] >= _LOGARITHMIC_SPAN * numbers[1] and numbers[-1] >= 5 * np.median(numbers))


def positions_of(values: list[str]) -> tuple[list[float], bool]:
    """Where the values stand on the axis, and whether that is to scale."""
    try:
        numbers = np.array([float(value) for value in values])
    except ValueError:
        return list(range(len(values))), False
    if not np.isfinite(numbers).all():
        return list(range(len(values))), False
    if numbers[0] > 0 and numbers[-1] >= _LOGARITHMIC_SPAN * numbers[0]:
        return np.log10(numbers).tolist(), True
    if _is_geometric_after_zero(numbers):
        logarithms = np.log10(numbers[1:])
        return [float(logarithms[0] - np.diff(logarithms).mean()), *logarithms.tolist()], True
    return numbers.tolist(), True


def axis_name(key: str, values: list[str]) -> str:
    """The key, with a word if `positions_of` spaces its values logarithmically."""
    positions, to_scale = positions_of(values)
    if not to_scale or positions[-1] == float(values[-1]):
        return key
    return f"{key} (logarithmic above 0)" if float(values[0]) == 0 else f"{key} (logarithmic)"


def label_x_axis(axes: Axes, positions: Sequence[float], values: Sequence[str], name: str) -> float:
    """Ticks the values that fit, upright if they are long. Returns the inches that this takes below the axes."""
    labels = [style.wrapped(value, 24) for value in values]
    left, right = axes.get_xlim()
    units_per_inch = (right - left) / (axes.bbox.width / axes.figure.dpi)
    length = CHARACTER_INCHES * max(len(line) for label in labels for line in label.split("\n"))
    height = style.row_height(labels, 0.0)
    kept = style.spaced(positions, (length + 0.1) * units_per_inch)
    upright = len(kept) < len(values) and length > 6 * CHARACTER_INCHES
    if upright:
        kept = style.spaced(positions, (height + 0.03) * units_per_inch)
    axes.set_xticks([positions[i] for i in kept], [labels[i] for i in kept], rotation=90 if upright else 0)
    axes.set_xlabel(style.wrapped(name, 64, 1))
    return 0.4 + (length if upright else height)

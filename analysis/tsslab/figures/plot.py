"""A planned figure, and how it becomes files."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.transforms import Bbox

_DPI = 150
# Without dates, the same results give the same bytes.
_OPTIONS: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"CreationDate": None}},
    "svg": {"metadata": {"Date": None}},
    "png": {"pil_kwargs": {"compress_level": 3}},
}
FORMATS = tuple(_OPTIONS)


def page_of(figure: Figure) -> Bbox:
    """The figure with all its labels, in inches. The margin allows for the formats' slightly different text sizes."""
    return figure.get_tightbbox().padded(0.08).expanded(1.01, 1.02)


@dataclass(frozen=True, eq=False)
class Plot:
    """`kind` and `names` make the file name. `series` counts its curves or boxes, as a measure of its cost."""

    kind: str
    names: tuple[str, ...]
    caption: str
    series: int
    draw: Callable[[Figure], None]

    @contextmanager
    def drawn(self) -> Iterator[Figure]:
        """The figure, to be used inside the block, where the style holds."""
        # A report without figures must not wait for these.
        import matplotlib
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        from tsslab.figures.style import settings

        with matplotlib.rc_context(settings()), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            figure = Figure(dpi=_DPI)
            FigureCanvasAgg(figure)
            self.draw(figure)
            yield figure

    def write(self, stem: Path) -> None:
        """Writes every format."""
        with self.drawn() as figure:
            # The axes have a fixed size, and the page grows around their labels. Measuring once serves all formats.
            page = page_of(figure)
            for suffix in FORMATS:
                figure.savefig(f"{stem}.{suffix}", bbox_inches=page, **_OPTIONS[suffix])

"""A table, and its forms as CSV, Markdown and LaTeX."""

import csv
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import chain
from pathlib import Path

from tsslab.names import for_csv, for_latex, for_markdown

Value = str | int | float | None
_NUMBER = re.compile(r"[\d.]*").fullmatch  # needs no escaping, which is slow


@dataclass(frozen=True)
class Column:
    """A heading, and the format specification of the numbers below it; None for text.

    A `remark` is a long text that stands under its row on the page. Only CSV has such a column while it is empty.
    """

    name: str
    number_format: str | None = None
    remark: bool = False


@dataclass(frozen=True)
class Table:
    """`name` is the stem of its files. CSV keeps full precision. None is an empty cell. `bold` holds (row, column)."""

    name: str
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]
    bold: frozenset[tuple[int, int]] = field(default_factory=frozenset)

    @cached_property
    def texts(self) -> list[list[str]]:
        """The cells as a reader sees them."""
        formats = [column.number_format or "" for column in self.columns]
        return [[_text(value, spec) for value, spec in zip(row, formats, strict=True)] for row in self.rows]

    @cached_property
    def _printed(self) -> list[int]:
        """The columns of the Markdown and LaTeX forms."""
        return [i for i, column in enumerate(self.columns) if not column.remark or any(row[i] for row in self.rows)]

    def write(self, folder: Path) -> None:
        """Writes the three forms."""
        with (folder / f"{self.name}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            escape = cache(for_csv)
            for row in [[column.name for column in self.columns], *self.rows]:
                writer.writerow([escape(value) if isinstance(value, str) else value for value in row])
        (folder / f"{self.name}.md").write_text(self._markdown(), encoding="utf-8")
        (folder / f"{self.name}.tex").write_text(self._latex(), encoding="utf-8")

    def _escaped(self, escape: Callable[[str], str], bold: str) -> list[list[str]]:
        """The heading and the rows. `bold` has a %s for the text."""
        rows = [[column.name for column in self.columns], *self.texts]
        escaped = {text: text if _NUMBER(text) else escape(text) for text in set(chain.from_iterable(rows))}
        rows = [[escaped[text] for text in row] for row in rows]
        for row, column in self.bold:
            rows[row + 1][column] = bold % rows[row + 1][column]
        return rows if len(self._printed) == len(self.columns) else [[row[i] for i in self._printed] for row in rows]

    def _markdown(self) -> str:
        heading, *rows = self._escaped(for_markdown, "**%s**")
        alignment = ["---" if self.columns[i].number_format is None else "---:" for i in self._printed]
        return "".join(f"| {' | '.join(row)} |\n" for row in [heading, alignment, *rows])

    def _latex(self) -> str:
        heading, *rows = (" & ".join(row) + r" \\" for row in self._escaped(for_latex, r"\textbf{%s}"))
        alignment = "".join("l" if self.columns[i].number_format is None else "r" for i in self._printed)
        opening = [r"% Needs \usepackage{booktabs}", rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
        return "\n".join([*opening, heading, r"\midrule", *rows, r"\bottomrule", r"\end{tabular}", ""])


def _text(value: Value, number_format: str) -> str:
    if value is None:
        return ""
    if value == math.inf:
        return "∞"
    return value if isinstance(value, str) else format(value, number_format)

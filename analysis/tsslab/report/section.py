"""The parts that a report is made of."""

from dataclasses import dataclass, field

from tsslab.figures.plot import Plot
from tsslab.report.table import Table

LIFT_LIMITS = "Narrow the report with --network or --algorithm, or pass --no-limits."


@dataclass
class Section:
    """A heading with its paragraphs, tables and figures."""

    title: str
    paragraphs: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    listing: str = ""


def counted(count: int, noun: str) -> str:
    """As in "1 run" and "1,000 runs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: list[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))

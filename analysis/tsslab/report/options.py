"""The user's choices for a report."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """`limited` caps the figures and the pairwise tests, so that a very large experiment is reported quickly."""

    baseline: str | None = None
    alpha: float = 0.05
    seed: int | None = None
    draw: bool = False
    limited: bool = True
    figures: bool = True

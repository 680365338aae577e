"""A progress bar on standard error, for calls that last."""

from __future__ import annotations

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from tsslab.objective import OBJECTIVES, plain
from tsslab.solver.extension import core

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN = 0.2
_CELLS = 20


@contextmanager
def progress_bar(job: core.Job, name: str, shown: bool | None) -> Iterator[None]:
    """If `shown` is None: after a second, and only where somebody watches."""
    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not (watched if shown is None else shown):
        yield
        return
    ended = threading.Event()
    delay = _SECONDS_BETWEEN if shown else _QUIET_SECONDS
    painter = threading.Thread(target=_paint, args=(job, name, delay, ended), daemon=True)
    painter.start()
    try:
        yield
    finally:
        ended.set()
        painter.join()


def _paint(job: core.Job, name: str, delay: float, ended: threading.Event) -> None:
    began, width = time.monotonic(), 0
    while not ended.wait(_SECONDS_BETWEEN if width else delay):
        line = _line(job, name, time.monotonic() - began)[: shutil.get_terminal_size().columns - 1]
        width = max(width, len(line))
        print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
    if width:
        print("\r" + " " * width, end="\r", file=sys.stderr, flush=True)


def _line(job: core.Job, name: str, seconds: float) -> str:
    figures, limit = job.progress(), job.budget().get("seconds")
    # A search tells nothing while it builds its start, but the clock goes on.
    share = max(figures["share"] or 0, min(seconds / limit, 1)) if limit else figures["share"]
    parts = [name]
    if share is not None:
        parts.append(f"[{'#' * int(share * _CELLS):.<{_CELLS}}] {share:4.0%}")
    parts.append(f"{seconds:.0f} s")
    if figures["best"] is not None:
        side = "at most" if OBJECTIVES[figures["objective"]].maximised else "at least"
        parts.append(f"{figures['objective']} {plain(figures['best'])}, {side} {plain(figures['bound'])}")
    return "  ".join(parts)

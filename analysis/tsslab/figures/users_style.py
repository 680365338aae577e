"""Reads the Matplotlib style of `--style`."""

import logging
from codecs import BOM_UTF8
from logging.handlers import BufferingHandler
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
import matplotlib.style

from tsslab.errors import InputError

# The report lays out its figures itself, and writes them without a window.
_NOT_FOLLOWED = ("backend", "interactive", "figure.autolayout", "figure.constrained_layout.use", "text.parse_math")


def _read_file(path: Path) -> dict[Any, Any]:
    # Matplotlib only logs a bad line, and goes on without it.
    complaints, log = BufferingHandler(capacity=1_000_000), logging.getLogger("matplotlib")
    complaints.setLevel(logging.WARNING)
    log.addHandler(complaints)
    try:
        # Windows' editors begin a file with a byte order mark, which Matplotlib would take for a part of the first key.
        with TemporaryDirectory() as folder:
            copy = Path(folder, "style")
            copy.write_bytes(path.read_bytes().removeprefix(BOM_UTF8))
            settings = matplotlib.rc_params_from_file(copy, use_default_template=False)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; name a style file, or a style of Matplotlib's") from None
    except ValueError as error:
        raise InputError(f"{path}: not a Matplotlib style ({error}); give lines of `key: value` in UTF-8") from None
    finally:
        log.removeHandler(complaints)
    for complaint in (record.getMessage().strip().splitlines()[0] for record in complaints.buffer):
        if not complaint.startswith("Duplicate key"):
            raise InputError(f"{path}: {complaint.replace(str(copy), str(path))}; correct or remove that line")
    return {key: settings[key] for key in settings if key != "backend"}


def read_style(name: str, notices: list[str]) -> dict[Any, Any]:
    """The settings of a file, or of a style that Matplotlib has, such as "ggplot"."""
    built_in = name in matplotlib.style.library and not Path(name).exists()
    settings = dict(matplotlib.style.library[name]) if built_in else _read_file(Path(name))
    if settings.pop("text.usetex", False):
        notices.append(
            f"{name}: text.usetex is not followed, since LaTeX would read labels as commands; set font.family"
        )
    return {key: value for key, value in settings.items() if key not in _NOT_FOLLOWED}

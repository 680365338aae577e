"""Keyword arguments as the text that the command line would pass, so that the same declarations check both."""

import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Rational
from typing import Any

import numpy as np

from tsslab.errors import InputError
from tsslab.solver.extension import core


def text(value: object) -> str:
    """A float is the shortest decimal that gives it, so 0.1 is exactly a tenth."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Rational) and not isinstance(value, Integral):
        return str(float(value))
    return str(value)


def take(options: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Removes these options, and returns those that are not None."""
    taken = {name: options.pop(name, None) for name in names}
    return {name: value for name, value in taken.items() if value is not None}


def texts(options: Mapping[str, object]) -> dict[str, str]:
    """Each value as its text."""
    return {name: text(value) for name, value in options.items()}


def whole_number(name: str, value: object, least: int, most: int = 2**63 - 1) -> int:
    """The value, or an InputError."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} cannot be {value!r}; give a whole number from {least} to {most}")
    return int(value)


def refuse_unknown(given: Iterable[str], known: list[str], owner: str) -> None:
    """Suggests the nearest of the known names."""
    for name in given:
        if name not in known:
            raise InputError(f"{owner} has no option {name!r}; {core.suggest_name(name, known)}")

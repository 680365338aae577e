"""Gives networks, algorithms and swept keys the names that a paper uses for them."""

import re
from collections.abc import Mapping

import pandas as pd

from tsslab.errors import InputError, choices

_KEY_IN_LABEL = re.compile(r"(?:(?<=\()|(?<=, ))[^(),=]+(?==)")  # "beta" in "fea(beta=2.5)"


def check_names(names: Mapping[str, str], tables: list[pd.DataFrame]) -> None:
    """Refuses an old name that `tables`, the networks and the algorithms, do not have."""
    keys = [key for table in tables for swept in table["swept"] for key in swept if key != "seed"]
    known = list(dict.fromkeys([*keys, *(name for table in tables for name in table["name"])]))
    for old, new in names.items():
        if old not in known and not any(old in table.index for table in tables):
            raise InputError(f"{old!r} cannot be renamed; choose a label, or one of {choices(known)}")
        if not new.strip() or new == "seed":
            raise InputError(f"{old!r} cannot be called {new!r}; choose another name")


def _new_label(label: str, name: str, names: Mapping[str, str]) -> str:
    if label in names or not label.startswith(name):
        return names.get(label, label)
    settings = _KEY_IN_LABEL.sub(lambda key: names.get(key[0], key[0]), label.removeprefix(name))
    return names.get(name, name) + settings


def _refuse_merging(old_names: list[str], new_names: list[str]) -> None:
    first_with: dict[str, str] = {}
    for old, new in zip(old_names, new_names, strict=True):
        if first_with.setdefault(new, old) != old:
            raise InputError(f"{first_with[new]!r} and {old!r} would both be called {new!r}; give each its own name")


def renamed_entries(entries: pd.DataFrame, names: Mapping[str, str]) -> pd.DataFrame:
    """The networks or the algorithms in their order, with new labels, names and swept keys."""
    labels = [_new_label(label, name, names) for label, name in zip(entries.index, entries["name"], strict=True)]
    _refuse_merging(list(entries.index), labels)
    for words in (list(entries["name"]), [key for swept in entries["swept"] for key in swept]):
        _refuse_merging(words, [names.get(word, word) for word in words])
    return entries.assign(
        name=[names.get(name, name) for name in entries["name"]],
        swept=entries["swept"].map(lambda swept: {names.get(key, key): value for key, value in swept.items()}),
    ).set_axis(pd.Index(labels, name=entries.index.name))

"""Gives each label one meaning across several results files."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

Entry = dict[str, Any]  # a row of /networks or /algorithms
_MOST_NAMED = 20


def file_tags(paths: Sequence[Path]) -> list[str]:
    """A short word for each file: its stem, else its folder, else its number."""
    for tags in ([path.stem for path in paths], [path.absolute().parent.name for path in paths]):
        if len(set(tags)) == len(paths):
            return tags
    return [str(number + 1) for number in range(len(paths))]


def _meaning(kind: str, entry: Entry) -> str:
    """Equal for entries whose runs may be pooled."""
    if kind == "network":
        parts = [entry["instance"], entry["required"], entry["goal"], entry.get("parameters", {}).get("target")]
    else:
        parts = [entry.get("identity") or [entry["type"], entry.get("parameters"), entry.get("budget")]]
    return json.dumps(parts, sort_keys=True)


def _flat(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        yield from _flat(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]


def _one_sweep(first: Entry, second: Entry) -> bool:
    """Whether two entries differ only in what both sweep, and so may share a curve or a heat map."""
    swept = tuple(f"{key}." for key in first["swept"])

    def fixed(entry: Entry) -> dict[str, Any]:
        settings = {**entry.get("parameters", {}), "budget": entry.get("budget", {})}
        return {key: value for key, value in _flat(settings) if not f"{key}.".startswith(swept)}

    same_keys = first["swept"].keys() == second["swept"].keys()
    return same_keys and first.get("type") == second.get("type") and fixed(first) == fixed(second)


@dataclass
class Labels:
    """The networks or the algorithms of the files so far. `notes` tell of each label that was changed."""

    kind: str
    entries: dict[str, Entry] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _known: dict[str, dict[str, str]] = field(default_factory=dict)  # meaning -> label in a file -> label here

    def add(self, table: pd.DataFrame, path: Path, tag: str) -> dict[str, str]:
        """Takes in one file's entries, and returns the label that each has from now on."""
        rows: dict[str, Entry] = {str(label): row for label, row in table.to_dict("index").items()}  # type: ignore[misc]
        meanings = {label: _meaning(self.kind, entry) for label, entry in rows.items()}
        renamed = self._matches(meanings)
        fresh = {label: entry for label, entry in rows.items() if label not in renamed}
        self._note(renamed, f"These {self.kind}s of {path} have another label in an earlier file")
        earlier = {entry["name"]: entry for entry in self.entries.values()}
        apart = {
            entry["name"]
            for label, entry in fresh.items()
            if label in self.entries or not _one_sweep(earlier.get(entry["name"], entry), entry)
        }
        for label, entry in fresh.items():
            here = label
            while here in self.entries or (here != label and here in rows):
                here += f"@{tag}"
            self.entries[here] = entry | {"name": f"{entry['name']}@{tag}"} if entry["name"] in apart else entry
            renamed[label] = here
        self._note({label: renamed[label] for label in fresh}, f"These {self.kind}s mean something else in {path}")
        for label, meaning in meanings.items():
            self._known.setdefault(meaning, {}).setdefault(label, renamed[label])
        return renamed

    def _note(self, renamed: dict[str, str], reason: str) -> None:
        if changes := [f"{label} becomes {here}" for label, here in renamed.items() if here != label]:
            rest = f"; and {len(changes) - _MOST_NAMED:,} more" * (len(changes) > _MOST_NAMED)
            self.notes.append(f"{reason}: {'; '.join(changes[:_MOST_NAMED])}{rest}.")

    def _matches(self, meanings: dict[str, str]) -> dict[str, str]:
        """An algorithm must have the same label too. Two labels of one file never become one."""
        matches: dict[str, str] = {}
        for by_content in (False, True) if self.kind == "network" else (False,):
            for label, meaning in meanings.items():
                for given, here in self._known.get(meaning, {}).items():
                    if (by_content or given == label) and label not in matches and here not in matches.values():
                        matches[label] = here
        return matches

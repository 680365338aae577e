"""Joins the tables of several results files into those of one study."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from tsslab.labels import Labels, file_tags
from tsslab.stored import Stored

_JOB = ["network", "algorithm", "seed"]


@dataclass(frozen=True, eq=False)
class Joined:
    """`runs` has the number of each run's file in `source`. `notes` say what the joining changed."""

    runs: pd.DataFrame
    pending: pd.DataFrame
    entries: dict[str, pd.DataFrame]
    provenance: pd.DataFrame
    runs_in_other_shards: int
    notes: list[str]


def _stacked(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """A text column that an older file lacks is empty there."""
    texts = {str(key) for frame in frames for key in frame if frame[key].dtype.kind == "O"}
    filled = [frame.assign(**{key: "" for key in texts if key not in frame}) for frame in frames]
    return pd.concat([frame for frame in filled if len(frame)] or filled[:1])


def _jobs(table: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(table[_JOB])


def _unlisted(files: Sequence[Stored], runs: list[pd.DataFrame], pending: list[pd.DataFrame]) -> int:
    """The jobs of the files' matrices that none of the files lists."""
    matrices: dict[object, list[int]] = {}
    for number, stored in enumerate(files):
        matrices.setdefault(stored.fingerprint or (number,), []).append(number)
    unlisted = 0
    for shards in matrices.values():
        listed = [table[_JOB] for i in shards for table in (runs[i].loc[runs[i]["current"]], pending[i])]
        unlisted += max(0, files[shards[0]].matrix_jobs - len(_stacked(listed).drop_duplicates()))
    return unlisted


def join(files: Sequence[Stored]) -> Joined:
    """A job that several files hold counts once: its first finished run, else its first."""
    if len(files) == 1:
        (only,) = files
        unlisted = only.matrix_jobs - only.listed_jobs
        return Joined(only.runs.assign(source=0), only.pending, only.entries, only.provenance, unlisted, [])
    labels = [Labels("network"), Labels("algorithm")]
    runs, pending, launches = [], [], []
    first_row = first_launch = 0
    for number, (stored, tag) in enumerate(zip(files, file_tags([each.file.path for each in files]), strict=True)):
        path = stored.file.path
        renamed = {known.kind: known.add(stored.entries[known.kind], path, tag) for known in labels}
        own, waiting = (
            table.assign(**{kind: table[kind].map(mapping) for kind, mapping in renamed.items()})
            for table in (stored.runs, stored.pending)
        )
        if "launch" in own:
            own["launch"] = own["launch"].where(own["launch"] < 0, own["launch"] + first_launch)
        runs.append(own.set_axis(own.index + first_row).assign(source=number, results_file=str(path)))
        pending.append(waiting)
        launches.append(stored.provenance.assign(results_file=str(path)))
        first_row += stored.rows
        first_launch += len(stored.provenance)
    every = _stacked(runs)
    by_merit = every.iloc[(every["status"] != "done").to_numpy().argsort(kind="stable")]
    distinct = by_merit.drop_duplicates(_JOB).sort_index()
    missing = _stacked(pending).drop_duplicates(_JOB)
    notes = [note for known in labels for note in known.notes]
    if repeats := len(every) - len(distinct):
        notes.append(f"Each job counts once, so {repeats:,} of the files' {len(every):,} runs are left out as repeats.")
    entries = {
        known.kind: pd.DataFrame.from_dict(known.entries, orient="index").rename_axis("label")
        if known.entries
        else files[0].entries[known.kind]
        for known in labels
    }
    return Joined(
        runs=distinct,
        pending=missing.loc[~_jobs(missing).isin(_jobs(distinct))].reset_index(drop=True),
        entries=entries,
        provenance=_stacked(launches).reset_index(drop=True),
        runs_in_other_shards=_unlisted(files, runs, pending),
        notes=notes,
    )

"""Tables of vertices from Python: frames in the place of files, and the columns that only describe the vertices."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tsslab.errors import InputError
from tsslab.solver.values import is_a

if TYPE_CHECKING:
    import pandas as pd

# The columns of a vertex file that the model does not read: each one's heading, and its text for each vertex.
Descriptions = Sequence[tuple[str, list[str]]]


@contextmanager
def frames_as_files(options: dict[str, Any]) -> Iterator[None]:
    """Within the block, an option that was a pandas table names a CSV file of it, so it is read as any file is."""
    frames = [
        option
        for option in ("vertex_file", "threshold_file")
        if any(is_a(options.get(option), "pandas", kind) for kind in ("DataFrame", "Series"))
    ]
    if not frames:
        yield
        return
    from tempfile import TemporaryDirectory  # slow to import, and every job imports this module

    with TemporaryDirectory() as folder:
        for option in frames:
            options[option].to_csv(Path(folder, option))
            options[option] = str(Path(folder, option))
        try:
            yield
        except InputError as error:
            raise InputError(str(error).replace(f"{folder}/", "")) from None


def with_added_nodes(nodes: list[Any], labels: list[str]) -> list[Any]:
    """The graph's nodes, and those of `labels` that a table has added. Among whole numbers, they are numbers too."""
    numbered = all(type(node) is int for node in nodes)
    added = labels[len(nodes) :]
    return [*nodes, *(int(label) if numbered and label.removeprefix("-").isdecimal() else label for label in added)]


def with_descriptions(frame: pd.DataFrame, vertices: Sequence[int], descriptions: Descriptions) -> pd.DataFrame:
    """Adds the columns whose headings are still free to a frame that has a row for each of `vertices`."""
    import pandas as pd

    for heading, cells in descriptions:
        if heading not in frame:
            texts = pd.Series([cells[v] for v in vertices], index=frame.index, dtype=object)
            numbers = pd.to_numeric(texts, errors="coerce")
            # A postcode such as 01234 stays text.
            frame[heading] = numbers if numbers.astype(str).eq(texts).all() else texts
    return frame

"""Finds the damage to a results file that the HDF5 library would pass over, or crash on."""

import os
import zlib
from typing import Any, BinaryIO

import h5py

_SEAL_MARKER = b"TSSLSEAL"
_CRC_BYTES = 4
_BYTES_AT_ONCE = 1 << 20


def seal_is_whole(file: BinaryIO) -> bool | None:
    """Whether the file matches the checksum at its end; None if it has none, as after a script has changed it."""
    covered = file.seek(0, os.SEEK_END) - _CRC_BYTES - len(_SEAL_MARKER)
    file.seek(max(covered, 0))
    end = file.read()
    if covered < 0 or not end.endswith(_SEAL_MARKER):
        return None
    file.seek(0)
    crc = 0
    for start in range(0, covered, _BYTES_AT_ONCE):
        crc = zlib.crc32(file.read(min(_BYTES_AT_ONCE, covered - start)), crc)
    return crc == int.from_bytes(end[:_CRC_BYTES], "little")


def check_chunk_indexes(root: Any) -> None:
    """For a file without a seal. Raises ValueError, or an error of h5py, if a compressed column would be read wrong.

    The index of a column's chunks has no checksum. Where it is damaged, HDF5 gives zeros for a chunk that it cannot
    find, or skips a filter, and reports nothing.
    """

    def check(name: str, node: Any) -> None:
        if isinstance(node, h5py.Dataset) and node.ndim == 1 and node.compression == "gzip":
            for row in range(0, len(node), node.chunks[0]):
                skipped_filters, stored = node.id.read_direct_chunk((row,))
                if skipped_filters or not stored:
                    raise ValueError(f"the index of /{name} is wrong")

    root.visititems(check)

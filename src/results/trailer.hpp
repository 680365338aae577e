#pragma once

// The bytes that follow the HDF5 content of a results file: a checksum of the whole file, and parity from which damaged
// blocks are rebuilt. HDF5's own checksums repair nothing, and leave out its heap of texts, where damage can crash or
// hang the library. So the trailer is checked before the library sees a byte.
//
// HDF5 ignores what follows its content, and cuts it off when a user's script changes the file.
//
// The content counts as B blocks of 4,096 bytes. Block i is in group i mod G, where G is B / 32, rounded down, at least
// 3 and at most 1,024. The trailer adds about 3% to a file, at least 12 KB. Its numbers are little-endian:
//
//   4,096 bytes for each group   the XOR of its blocks
//   4 for each block             its CRC-32
//   8                            the content's length
//   4                            the CRC-32 of all of the file before this field
//   8                            "TSSLSEAL"

#include "tsslab/results/file.hpp"

namespace tsslab {

enum class Checksum : std::uint8_t { kRight, kWrong, kAbsent };

void append_trailer(const File& file);
Checksum check_trailer(const File& file);

// Rebuilds each damaged block that is alone in its parity group. Returns whether the content is now as it was written.
bool repair_from_parity(const File& file);

}  // namespace tsslab

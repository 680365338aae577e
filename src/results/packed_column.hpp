#pragma once

// A column as HDF5 stores it, made without the library, so that any thread of any rank can do the slow part of writing.

#include <cstdint>
#include <string>
#include <vector>

namespace tsslab::hdf5 {

inline constexpr std::size_t kChunkBytes = 1 << 16;
inline constexpr int kDeflateLevel = 1;

struct PackedColumn {
  std::uint64_t rows = 0, chunk_rows = 1, width = 1;
  std::vector<std::string> chunks;  // shuffled if of numbers, deflated, and with their Fletcher checksums

  static void fields(auto& self, auto&& visit) {
    visit("rows", self.rows);
    visit("chunk_rows", self.chunk_rows);
    visit("width", self.width);
    visit("chunks", self.chunks);
  }
};

// Of Vertex, std::int64_t or std::string.
template <class Value>
PackedColumn pack_column(const std::vector<Value>& values);

}  // namespace tsslab::hdf5

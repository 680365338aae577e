#include "tsslab/results/packed_column.hpp"

#include <zlib.h>

#include <algorithm>
#include <new>

#include "tsslab/graph/types.hpp"

namespace tsslab::hdf5 {
namespace {

std::string deflated(const std::string& bytes) {
  uLongf size = ::compressBound(bytes.size());
  std::string packed(size, '\0');
  if (::compress2(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
                  bytes.size(), kDeflateLevel) != Z_OK) {
    throw std::bad_alloc();
  }
  return packed.substr(0, size);
}

// HDF5 sums big-endian words in ones' complement, and stores the two sums as little-endian words.
void append_fletcher32(std::string& bytes) {
  constexpr std::uint64_t kModulus = 0xffff;
  const auto fold = [](std::uint64_t sum) { return sum == 0 ? 0 : (sum - 1) % kModulus + 1; };
  std::uint64_t words = 0, sums = 0;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {  // an odd length takes the string's closing zero
    words += static_cast<unsigned char>(bytes[at]) << 8 | static_cast<unsigned char>(bytes[at + 1]);
    sums += words;
    if (at % kChunkBytes == 0) words = fold(words), sums = fold(sums);
  }
  for (const std::uint64_t sum : {fold(words), fold(sums)})
    bytes.append({static_cast<char>(sum), static_cast<char>(sum >> 8)});
}

}  // namespace

template <class Value>
PackedColumn pack_column(const std::vector<Value>& values) {
  PackedColumn column{.rows = values.size()};
  if constexpr (std::is_class_v<Value>) {
    for (const std::string& text : values) column.width = std::max<std::uint64_t>(column.width, text.size());
  } else {
    column.width = sizeof(Value);
  }
  const std::size_t rows = column.chunk_rows =
      std::max<std::size_t>(1, std::min(column.rows, kChunkBytes / column.width));
  for (std::size_t first = 0; first < values.size(); first += rows) {
    std::string chunk(rows * column.width, '\0');
    for (std::size_t row = 0; row < std::min(rows, values.size() - first); ++row) {
      const Value& value = values[first + row];
      if constexpr (std::is_class_v<Value>) {
        value.copy(&chunk[row * column.width], column.width);
      } else {
        const char* const bytes = reinterpret_cast<const char*>(&value);
        for (std::size_t byte = 0; byte < sizeof(Value); ++byte) chunk[byte * rows + row] = bytes[byte];
      }
    }
    append_fletcher32(column.chunks.emplace_back(deflated(chunk)));
  }
  return column;
}

template PackedColumn pack_column(const std::vector<Vertex>&);
template PackedColumn pack_column(const std::vector<std::int64_t>&);
template PackedColumn pack_column(const std::vector<std::string>&);

}  // namespace tsslab::hdf5

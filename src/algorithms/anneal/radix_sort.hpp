#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>

namespace tsslab {

// Puts the numbers below `count` into `sorted`, by ascending `key_of`, which has 24 bits. Ties keep their order.
template <class Index, class KeyOf>
void radix_sort(std::size_t count, KeyOf key_of, Index* sorted, Index* spare) {
  std::array<std::array<std::uint32_t, 256>, 3> next{};
  for (std::size_t i = 0; i < count; ++i) {
    for (int digit = 0; digit < 3; ++digit) ++next[digit][(key_of(i) >> (8 * digit)) & 255];
  }
  for (auto& starts : next) std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
  for (std::size_t i = 0; i < count; ++i) sorted[next[0][key_of(i) & 255]++] = static_cast<Index>(i);
  for (std::size_t i = 0; i < count; ++i) spare[next[1][(key_of(sorted[i]) >> 8) & 255]++] = sorted[i];
  for (std::size_t i = 0; i < count; ++i) sorted[next[2][key_of(spare[i]) >> 16]++] = spare[i];
}

}  // namespace tsslab

#pragma once

#include <cstddef>
#include <cstdint>

// What the readers accept, beside kMaxVertices and kMaxArcs.
namespace tsslab::formats {

inline constexpr std::size_t kMaxLineBytes = std::size_t{64} << 20;
inline constexpr std::size_t kMaxLabelBytes = 65'536;
inline constexpr std::size_t kMaxColumns = 10'000;
inline constexpr std::size_t kMaxNesting = 100;
// XML is held in memory whole.
inline constexpr std::size_t kMaxXmlBytes = std::size_t{4} << 30;
// Vertices that a header may claim beyond two for each link, so that a tiny file cannot ask for gigabytes.
inline constexpr std::uint64_t kMaxUnlistedVertices = 5'000'000;
// Defaults are copied to each node and edge.
inline constexpr std::size_t kMaxDotAttributes = 200;
// Links that DOT's "{a b} -- {c d}" may stand for, in all.
inline constexpr std::uint64_t kMaxImpliedLinks = 1'000'000;

// An archive may unpack to this much, and kMaxPackingRatio times its own size. Gzip cannot pack more tightly.
inline constexpr std::uint64_t kFreeUnpackedBytes = std::uint64_t{128} << 20;
inline constexpr std::uint64_t kMaxPackingRatio = 1100;
inline constexpr std::size_t kMaxMembers = 100'000;
// Such as a file packed with xz in a tar archive.
inline constexpr int kMaxArchiveNesting = 2;

}  // namespace tsslab::formats

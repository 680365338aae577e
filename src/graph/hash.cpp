#include "tsslab/graph/hash.hpp"

#include <fmt/format.h>
#include <xxhash.h>

namespace tsslab {

std::string Hash::hex() const { return fmt::format("{:016x}{:016x}", high, low); }

Hash hash_bytes(std::span<const std::byte> bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

Hash hash_text(std::string_view text) { return hash_bytes(std::as_bytes(std::span(text))); }

}  // namespace tsslab

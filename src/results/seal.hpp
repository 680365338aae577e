#pragma once

// The HDF5 library can crash or hang on a damaged file. So a results file ends with checksums of our own, which are
// checked before the library sees a byte, and with parity from which damaged blocks are rebuilt. HDF5 ignores what
// follows its content, and cuts it off when a user's script changes the file. docs/results-file.md has the layout.

#include "tsslab/results/file.hpp"

namespace tsslab {

enum class Seal : std::uint8_t { kWhole, kBroken, kAbsent };

void append_seal(const File& file);
Seal check_seal(const File& file);

// Rebuilds each damaged block that is alone in its parity group. Returns whether the content is now as it was sealed.
bool repair_from_seal(const File& file);

}  // namespace tsslab

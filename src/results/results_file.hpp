#pragma once

// The HDF5 file of docs/results-file.md.

#include "tsslab/results/store.hpp"

namespace tsslab {

inline constexpr const char* kResultsFormat = "tsslab-results";
// A new column leaves it as it is. Raise it only for what an earlier reader would get wrong.
inline constexpr std::int64_t kResultsVersion = 1;

// A JobRow as /runs and /pending have it.
struct JobCells {
  std::string network, algorithm;
  std::int64_t seed = 0, position = 0;

  static void fields(auto& self, auto&& visit) {
    visit("network", self.network);
    visit("algorithm", self.algorithm);
    visit("seed", self.seed);
    visit("position", self.position);
  }
};

// Fills an empty store. Throws InputError if the file is no results file, and DamagedResults if it is a broken one.
void read_results_file(const std::filesystem::path& path, Store& store);

void write_results_file(const std::filesystem::path& path, const Store& store);

}  // namespace tsslab

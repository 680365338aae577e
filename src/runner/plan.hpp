#pragma once

#include <set>

#include "tsslab/runner/shard.hpp"

namespace tsslab {

// Thrown when a signal arrives while networks are being loaded.
class LoadingInterrupted : public std::exception {};

// In bytes, for the largest network.
struct MemoryEstimate {
  std::uint64_t rank, thread;  // with one thread, and for each further one
  std::uint64_t node;          // the instance, which the ranks of a node share
  std::uint64_t coordinator;   // on top, while rank 0 loads networks or writes the results
};

// An experiment whose networks have all been loaded and checked, one at a time.
class Plan {
 public:
  // Throws InputError.
  Plan(const std::filesystem::path& experiment_file, const Shard& shard);

  // Visits the wanted instances, and lets go of all. Those that were too large to hold are loaded again.
  void hand_over_instances(std::set<Hash> wanted, const std::function<void(const Instance&)>& visit);
  MemoryEstimate estimate_memory() const;

  Experiment experiment;
  Matrix matrix;                   // its entries are numbered like the experiment's
  std::vector<std::string> notes;  // the assumptions, each once

 private:
  void load_networks();
  // The entries that give different instances, with those on one file in a row.
  std::vector<const NetworkEntry*> distinct_entries() const;

  std::vector<Instance> held_;
  std::uint64_t held_bytes_ = 0;  // without the last instance
  std::uint64_t largest_bytes_ = 0;
};

}  // namespace tsslab

#pragma once

#include "tsslab/experiment/experiment.hpp"

namespace tsslab {

// Builds entries' instances. Consecutive entries on one file parse it once.
class InstanceLoader {
 public:
  // Throws InputError. `next` is the entry to be loaded after this one, if any.
  BuiltInstance load(const NetworkEntry& entry, const NetworkEntry* next = nullptr);

 private:
  std::optional<Network> kept_;
  std::string kept_key_;
};

// Throws InputError if the entry asks for more vertices than there are.
Vertex required_count(const NetworkEntry& entry, Vertex vertex_count);

}  // namespace tsslab

#pragma once

// The instances of a launch, in a scratch file beside the results. Rank 0 writes it and every rank maps it, so a node
// holds one copy of an instance, in its page cache, where the kernel can reclaim those that are not in use.

#include <map>

#include "tsslab/graph/instance.hpp"
#include "tsslab/results/file.hpp"

namespace tsslab {

struct InstanceSlot {
  std::uint64_t offset = 0, length = 0;

  static void fields(auto& self, auto&& visit) {
    visit("offset", self.offset);
    visit("length", self.length);
  }
};

// The file lasts as long as this object. Each launch has a new name, so that no node sees a cached, earlier file.
class InstanceFileWriter {
 public:
  InstanceFileWriter(const std::filesystem::path& results, std::int64_t launch_id);

  InstanceSlot add(const Instance& instance);
  // Makes the content visible to other nodes.
  void publish() const { file_.sync(); }
  const std::filesystem::path& path() const { return file_.path(); }

 private:
  File file_;
  ScopedRemoval removal_;
  std::uint64_t end_ = 0;
};

class InstanceFileReader {
 public:
  explicit InstanceFileReader(const std::filesystem::path& path);

  Instance instance(const InstanceSlot& slot);

 private:
  File file_;
  std::map<std::uint64_t, Instance> mapped_;  // by offset
  std::uint64_t mapped_bytes_ = 0;
};

}  // namespace tsslab

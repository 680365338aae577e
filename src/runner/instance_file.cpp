#include "tsslab/runner/instance_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>

#include "tsslab/results/host.hpp"
#include "tsslab/results/output_lock.hpp"

namespace tsslab {
namespace {

File open_instance_file(const std::filesystem::path& path) {
  std::optional<File> file = File::open_if_present(path, O_RDONLY);
  if (file) return std::move(*file);
  throw std::runtime_error(
      fmt::format("{} cannot see {}; put the results in a folder that all nodes share", host_name(), path.string()));
}

}  // namespace

InstanceFileWriter::InstanceFileWriter(const std::filesystem::path& results, std::int64_t launch_id)
    : file_(scratch_path(absolute(results), launch_id), O_WRONLY | O_CREAT | O_EXCL), removal_(file_.path()) {}

InstanceSlot InstanceFileWriter::add(const Instance& instance) {
  constexpr std::uint64_t kAlignment = 64;
  const InstanceSlot slot{end_, instance.bytes().size()};
  file_.write(slot.offset, {reinterpret_cast<const char*>(instance.bytes().data()), slot.length});
  end_ += (slot.length + kAlignment - 1) / kAlignment * kAlignment;
  return slot;
}

InstanceFileReader::InstanceFileReader(const std::filesystem::path& path) : file_(open_instance_file(path)) {}

Instance InstanceFileReader::instance(const InstanceSlot& slot) {
  constexpr std::uint64_t kMostMappedBytes = 64 << 20;
  constexpr std::size_t kMostMappings = 1024;
  if (const auto found = mapped_.find(slot.offset); found != mapped_.end()) return found->second;
  if (mapped_bytes_ + slot.length > kMostMappedBytes || mapped_.size() == kMostMappings) {
    mapped_.clear();
    mapped_bytes_ = 0;
  }
  const std::uint64_t lead = slot.offset % ::sysconf(_SC_PAGESIZE), length = lead + slot.length;
  void* const start = ::mmap(nullptr, length, PROT_READ, MAP_PRIVATE, file_.descriptor(), slot.offset - lead);
  if (start == MAP_FAILED) throw file_error("map", file_.path(), errno);
  const std::shared_ptr<void> owner(start, [length](void* mapping) { ::munmap(mapping, length); });
  mapped_bytes_ += length;
  const std::span bytes(static_cast<const std::byte*>(start) + lead, slot.length);
  return mapped_.try_emplace(slot.offset, bytes, owner).first->second;
}

}  // namespace tsslab

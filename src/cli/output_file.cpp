#include "tsslab/cli/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <fstream>

namespace tsslab {

void write_whole_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
  const std::filesystem::path temporary = fmt::format("{}.{}.tmp", path.string(), getpid());
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (!error) {
    std::ofstream file(temporary, std::ios::binary);
    if (file) write(file);
    if (file) file.close();
    if (!file) error.assign(errno, std::generic_category());
  }
  if (!error) std::filesystem::rename(temporary, path, error);
  if (!error) return;
  std::error_code ignored;
  std::filesystem::remove(temporary, ignored);
  throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.message()));
}

}  // namespace tsslab

#include "tsslab/results/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace tsslab {
namespace {

constexpr mode_t kModeBeforeUmask = 0666;

}  // namespace

File::File(std::filesystem::path path, int flags)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, kModeBeforeUmask)) {
  if (descriptor_ < 0) throw file_error((flags & O_CREAT) != 0 ? "write" : "open", path_, errno);
}

std::optional<File> File::open_if_present(const std::filesystem::path& path, int flags) {
  File file;
  file.path_ = path;
  file.descriptor_ = ::open(path.c_str(), flags | O_CLOEXEC, kModeBeforeUmask);
  if (file.descriptor_ >= 0) return file;
  if (errno == ENOENT || errno == ENOTDIR) return std::nullopt;
  throw file_error("open", path, errno);
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::uint64_t File::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) throw file_error("read", path_, errno);
  return status.st_size;
}

std::string File::read(std::uint64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  std::size_t filled = 0;
  while (filled < count) {
    const ssize_t got = ::pread(descriptor_, bytes.data() + filled, count - filled, offset + filled);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) throw file_error("read", path_, errno);
    if (got > 0) filled += got;
  }
  bytes.resize(filled);
  return bytes;
}

void File::write(std::uint64_t offset, std::string_view bytes) const {
  for (std::size_t sent = 0; sent < bytes.size();) {
    const ssize_t put = ::pwrite(descriptor_, bytes.data() + sent, bytes.size() - sent, offset + sent);
    if (put < 0 && errno != EINTR) throw file_error("write", path_, errno);
    if (put > 0) sent += put;
  }
}

void File::truncate(std::uint64_t size) const {
  if (::ftruncate(descriptor_, size) != 0) throw file_error("write", path_, errno);
}

void File::sync() const {
  if (::fdatasync(descriptor_) != 0 && errno != EINVAL) throw file_error("write", path_, errno);
}

std::runtime_error file_error(std::string_view action, const std::filesystem::path& path, int code) {
  const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
  return std::runtime_error(
      fmt::format("cannot {} {}: {}{}", action, path.string(), std::generic_category().message(code),
                  full ? "; the runs stored so far are safe, so free some space and repeat the command" : ""));
}

void sync_folder_of(const std::filesystem::path& path) {
  const int folder = ::open(std::filesystem::absolute(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  ::fsync(folder);
  ::close(folder);
}

std::filesystem::path with_suffix(std::filesystem::path path, std::string_view suffix) {
  path += suffix;
  return path;
}

std::filesystem::path make_temporary_file() {
  std::error_code unusable;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(unusable);
  std::string name = (unusable ? "/tmp" : folder) / "tsslab-XXXXXX";
  const int descriptor = ::mkostemp(name.data(), O_CLOEXEC);
  if (descriptor < 0)
    throw std::runtime_error(fmt::format("{}; set TMPDIR to another folder", file_error("write", name, errno).what()));
  ::close(descriptor);
  return name;
}

ScopedRemoval::~ScopedRemoval() { ::unlink(path_.c_str()); }

}  // namespace tsslab

#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace tsslab {

// An open file. Failures throw file_error().
class File {
 public:
  // `flags` are those of open(2).
  File(std::filesystem::path path, int flags);
  // Nothing if the file, or its folder, does not exist.
  static std::optional<File> open_if_present(const std::filesystem::path& path, int flags);
  File(File&& other) noexcept : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}
  ~File();

  const std::filesystem::path& path() const { return path_; }
  int descriptor() const { return descriptor_; }
  std::uint64_t size() const;
  // Fewer than `count` bytes only at the file's end.
  std::string read(std::uint64_t offset, std::size_t count) const;
  void write(std::uint64_t offset, std::string_view bytes) const;
  void truncate(std::uint64_t size) const;
  // Returns once the content would survive a power cut.
  void sync() const;

 private:
  File() = default;

  std::filesystem::path path_;
  int descriptor_ = -1;
};

// "cannot ACTION PATH: CAUSE", with the remedy for a full disk. `code` is a value of errno.
std::runtime_error file_error(std::string_view action, const std::filesystem::path& path, int code);

// Makes a new name durable, where the file system can.
void sync_folder_of(const std::filesystem::path& path);

// The path with `suffix` after its extension.
std::filesystem::path with_suffix(std::filesystem::path path, std::string_view suffix);

// A new empty file in the folder for temporary files.
std::filesystem::path make_temporary_file();

// Deletes a file, if it is there, at the end of the scope.
class ScopedRemoval {
 public:
  explicit ScopedRemoval(std::filesystem::path path) : path_(std::move(path)) {}
  ScopedRemoval(const ScopedRemoval&) = delete;
  ~ScopedRemoval();

 private:
  std::filesystem::path path_;
};

}  // namespace tsslab

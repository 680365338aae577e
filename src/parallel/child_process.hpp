#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tsslab/parallel/descriptor.hpp"

namespace tsslab {

struct ChildCommand {
  std::vector<std::string> words;             // the first is the program's path; PATH is not searched
  std::filesystem::path folder = {};          // where it starts; by default where we are
  std::filesystem::path input_file = {};      // its standard input, in place of write_input()
  std::vector<std::string> environment = {};  // NAME=VALUE, on top of ours without the launcher's variables
};

// One other program, in a process group of its own. When this object or this process ends, even by SIGKILL, the
// program and all its descendants are killed and the scratch folder is removed. Nothing forks, so it is safe after
// MPI_Init and from any thread. It works only where this code is part of the executable; child_guard.hpp says why.
class ChildProcess {
 public:
  // These four throw std::system_error.
  ChildProcess();
  // A new, empty file in TMPDIR that has no name there, so that nothing can leave it behind. The path leads through
  // /proc, and lasts as long as this object.
  std::filesystem::path scratch_file();
  // A private folder in TMPDIR, made on the first call. It stays if the guard is killed along with us.
  const std::filesystem::path& scratch_folder();
  // Once only. Returns when the program is running.
  void start(const ChildCommand& command);

  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // Blocks until the program has room for it. False if it has closed its input.
  bool write_input(std::string_view bytes);
  void close_input() { input_.close(); }
  // Appends up to 64 KB of its standard output and of its error output, and notices its end. Waits at most `patience`
  // for any of these, and returns whether there was one.
  bool read(std::chrono::milliseconds patience, std::string& output, std::string& errors);
  // To its process group.
  void signal(int number);

  // As from waitpid(), once read() has seen the program end. Some of its output may still be unread.
  std::optional<int> status() const { return status_; }
  // Whether all standard output is read, and no descendant can add to it.
  bool output_closed() const { return !output_; }

 private:
  Descriptor control_, input_, output_, errors_;
  std::vector<Descriptor> scratch_files_;
  pid_t guard_ = 0;
  std::filesystem::path scratch_;
  bool scratch_made_ = false;
  std::optional<int> status_;
};

// "ended with status 3", or "died of signal 11 (Segmentation fault)".
std::string describe_exit(int status);

// The file of the running program. To start it again, "/proc/self/exe" is safer, since that survives a rebuild.
std::filesystem::path own_program();

}  // namespace tsslab

#pragma once

// A process that is killed cannot clean up, so a guard stands between us and each child. It is our own executable,
// started again with kGuardVariable set, and never reaches main(). It starts the child, adopts its orphans, and when
// its socket to us closes, for whatever reason, kills them all and removes the scratch folder.
//
// On the socket we send the command, and then signal numbers. The guard answers with the errno of the start, and then
// with the child's status.

#include <spawn.h>

#include <string>
#include <string_view>
#include <vector>

#include "tsslab/parallel/child_process.hpp"

namespace tsslab::guard {

inline constexpr const char* kGuardVariable = "TSSLAB_GUARD_OF";  // holds the scratch folder
inline constexpr int kControlDescriptor = 3;

// Each returns false, or nothing, if the other side has gone.
bool send_bytes(int socket, std::string_view bytes);
bool send_number(int socket, int number);
std::optional<int> receive_number(int socket);
// Its environment must be complete.
bool send_command(int socket, const ChildCommand& command);

// posix_spawn() into a new process group, with every signal's default action.
class Spawn {
 public:
  explicit Spawn(bool block_signals);
  Spawn(const Spawn&) = delete;
  Spawn& operator=(const Spawn&) = delete;
  ~Spawn();

  posix_spawn_file_actions_t* actions() { return &actions_; }
  // Returns an errno, or 0.
  int run(pid_t& process, const std::string& program, std::vector<std::string> words,
          std::vector<std::string> environment);

 private:
  posix_spawn_file_actions_t actions_{};
  posix_spawnattr_t attributes_{};
};

}  // namespace tsslab::guard

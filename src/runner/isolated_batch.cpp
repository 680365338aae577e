#include "tsslab/runner/isolated_batch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <thread>

#include "tsslab/graph/codec.hpp"
#include "tsslab/runner/stop.hpp"

namespace tsslab {
namespace {

[[noreturn]] void work_as_child(TaskRunner& runner, const Batch& batch, pid_t parent, int pipe) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
  std::ofstream("/proc/self/oom_score_adj") << 1000;  // if memory runs out, the kernel takes this process first
  std::FILE* const stream = ::fdopen(pipe, "w");
  const auto deliver = [stream](const Run& run) {
    const std::string bytes = encode(run);
    if (std::fwrite(bytes.data(), 1, bytes.size(), stream) != bytes.size() || std::fflush(stream) != 0) ::_exit(1);
  };
  // In a new thread, which cannot have inherited an OpenMP team whose members are gone.
  std::thread([&] { runner.run(batch, deliver); }).join();
  ::_exit(0);
}

std::string read_until_closed(int pipe, pid_t child) {
  constexpr int kPollMilliseconds = 20;
  std::string bytes;
  char buffer[1 << 16];
  while (true) {
    if (stop_flag()) ::kill(child, SIGKILL);
    pollfd readable{pipe, POLLIN};
    if (::poll(&readable, 1, kPollMilliseconds) <= 0) continue;
    const ssize_t count = ::read(pipe, buffer, sizeof buffer);
    if (count <= 0) return bytes;
    bytes.append(buffer, count);
  }
}

std::string describe_death(int status) {
  if (!WIFSIGNALED(status)) return fmt::format("its process ended with status {}", WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  return fmt::format("its process died of signal {} ({}){}", signal, ::strsignal(signal),
                     signal == SIGKILL ? ", probably for exceeding a limit on memory or CPU time" : "");
}

}  // namespace

std::optional<IsolatedBatch> IsolatedBatch::start(TaskRunner& runner, const Batch& batch) {
  int ends[2];
  if (::pipe2(ends, O_CLOEXEC) != 0) return std::nullopt;
  const pid_t parent = ::getpid(), child = ::fork();
  if (child == 0) work_as_child(runner, batch, parent, ends[1]);
  ::close(ends[1]);
  if (child > 0) return IsolatedBatch(child, ends[0]);
  ::close(ends[0]);
  return std::nullopt;
}

std::vector<Run> IsolatedBatch::collect(const TaskRunner& runner, const Batch& batch) const {
  const std::string bytes = read_until_closed(pipe_, child_);
  ::close(pipe_);
  int status = 0;
  ::waitpid(child_, &status, 0);

  std::vector<Run> runs;
  Decoder decoder(bytes);
  try {
    for (Run run; !decoder.at_end(); runs.push_back(run)) decoder.get(run);
  } catch (const std::runtime_error&) {
    // The child died while it sent a run, which the status shows.
  }
  if (status != 0 && !stop_flag() && runs.size() < batch.tasks.size()) {
    runs.push_back(runner.failure(batch.tasks[runs.size()], describe_death(status)));
  }
  return runs;
}

}  // namespace tsslab

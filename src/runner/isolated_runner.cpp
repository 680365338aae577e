// On the child's standard input go the setup and then batches, and on its output come ChildMessages. An offer of a
// set is answered at once. Each message has its length in front.

#include "tsslab/runner/isolated_runner.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <fstream>

#include "tsslab/graph/codec.hpp"
#include "tsslab/runner/environment.hpp"
#include "tsslab/runner/stop.hpp"

namespace tsslab {
namespace {

constexpr const char* kIsolatedVariable = "TSSLAB_ISOLATED_JOBS";
constexpr std::size_t kLengthBytes = 8;

// An empty one ends the batch.
struct ChildMessage {
  std::optional<Run> run = {};
  std::optional<JobProgress> progress = {};
  std::optional<TradedSet> offer = {};

  static void fields(auto& self, auto&& visit) {
    visit("run", self.run);
    visit("progress", self.progress);
    visit("offer", self.offer);
  }
};

std::string with_length(const std::string& bytes) {
  Encoder encoder;
  encoder.put_word(bytes.size());
  return encoder.bytes + bytes;
}

// Nothing while it is incomplete.
std::optional<ChildMessage> take_message(std::string_view& bytes) {
  if (bytes.size() < kLengthBytes) return std::nullopt;
  const std::uint64_t length = Decoder(bytes).get_word();
  if (bytes.size() - kLengthBytes < length) return std::nullopt;
  return decode<ChildMessage>(std::exchange(bytes, bytes.substr(kLengthBytes + length)).substr(kLengthBytes));
}

std::string read_from_parent(std::size_t count) {
  std::string bytes(count, '\0');
  if (std::fread(bytes.data(), 1, count, stdin) != count) ::_exit(0);
  return bytes;
}

template <class Value>
Value receive_from_parent() {
  return decode<Value>(read_from_parent(Decoder(read_from_parent(kLengthBytes)).get_word()));
}

}  // namespace

void serve_if_isolated(const Solver& solver) {
  if (environment_text(kIsolatedVariable).empty()) return;
  ::unsetenv(kIsolatedVariable);  // a job's own program may be tsslab
  catch_stop_signals();
  std::ofstream("/proc/self/oom_score_adj") << 1000;  // if memory runs out, the kernel takes this process first
  // What a library prints must not get among the messages.
  std::FILE* const stream = ::fdopen(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
  const auto send = [stream](const ChildMessage& message) {
    const std::string bytes = with_length(encode(message));
    if (std::fwrite(bytes.data(), 1, bytes.size(), stream) != bytes.size() || std::fflush(stream) != 0) ::_exit(1);
  };
  const auto tell_progress = [&](const JobProgress& progress) { send({.progress = progress}); };
  TaskRunner runner(receive_from_parent<Setup>(), solver, tell_progress, [&](TradedSet offer) {
    send({.offer = std::move(offer)});
    return receive_from_parent<std::optional<VertexSet>>();
  });
  while (true) {
    runner.run(receive_from_parent<Batch>(), [&](Run run) { send({.run = std::move(run)}); });
    send({});
  }
}

IsolatedRunner::IsolatedRunner(const Setup& setup, TaskRunner& own,
                               std::function<void(const JobProgress&)> tell_progress, Trade trade)
    : setup_(encode(setup)), own_(own), tell_progress_(std::move(tell_progress)), trade_(std::move(trade)) {}

bool IsolatedRunner::start_child() {
  try {
    child_.emplace().start({.words = {"/proc/self/exe", "run", "isolated-jobs", "-o", "-"},
                            .environment = {std::string(kIsolatedVariable) + "=1"}});
  } catch (const std::system_error&) {
    child_.reset();
    return false;
  }
  child_started_ = std::chrono::steady_clock::now();
  child_->write_input(with_length(setup_));
  return true;
}

std::vector<Run> IsolatedRunner::run(const Batch& batch) {
  // Short batches share a child, which takes a while to start. But no job should pay for another's memory or CPU time.
  constexpr std::chrono::milliseconds kLongestReuse(500);
  const bool reusable = child_ && std::chrono::steady_clock::now() < child_started_ + kLongestReuse;
  std::vector<Run> runs;
  if (!reusable && !start_child()) {
    own_.run(batch, [&](Run run) { runs.push_back(std::move(run)); });
    return runs;
  }
  child_->write_input(with_length(encode(batch)));
  if (collect(runs)) return runs;
  if (!stop_flag() && runs.size() < batch.tasks.size()) {
    runs.push_back(own_.failure(batch.tasks[runs.size()], "its process " + describe_exit(child_->status().value())));
  }
  child_.reset();
  return runs;
}

bool IsolatedRunner::collect(std::vector<Run>& runs) {
  constexpr std::chrono::milliseconds kPoll(20);
  std::string output;
  for (bool told_to_stop = false;;) {
    if (stop_flag() && !std::exchange(told_to_stop, true)) child_->signal(SIGUSR1);
    std::string errors;
    const bool heard = child_->read(child_->status() ? std::chrono::milliseconds(0) : kPoll, output, errors);
    std::fwrite(errors.data(), 1, errors.size(), stderr);
    std::string_view rest = output;
    while (std::optional<ChildMessage> message = take_message(rest)) {
      if (message->run) {
        runs.push_back(std::move(*message->run));
      } else if (message->progress) {
        tell_progress_(*message->progress);
      } else if (message->offer) {
        child_->write_input(with_length(encode(trade_(std::move(*message->offer)))));
      } else {
        return true;
      }
    }
    output.erase(0, output.size() - rest.size());
    if (!heard && child_->status()) return false;
  }
}

}  // namespace tsslab

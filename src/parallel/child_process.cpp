#include "tsslab/parallel/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <random>

#include "tsslab/parallel/child_guard.hpp"

namespace tsslab {
namespace {

void require_success(int error, const std::string& what) {
  if (error != 0) throw std::system_error(error, std::generic_category(), what);
}

// Returns the child's end, above the numbers that it will be moved to.
Descriptor open_channel(Descriptor& ours, bool socket) {
  int ends[2];
  const int result = socket ? ::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) : ::pipe2(ends, O_CLOEXEC);
  require_success(result == 0 ? 0 : errno, "cannot open a pipe");
  ours = Descriptor(ends[0]);
  const Descriptor low(ends[1]);
  Descriptor theirs(::fcntl(low.number(), F_DUPFD_CLOEXEC, guard::kControlDescriptor + 1));
  require_success(theirs ? 0 : errno, "cannot open a pipe");
  return theirs;
}

// With the launcher's variables, a child would take itself for one of our ranks.
std::vector<std::string> environment_with(std::vector<std::string> variables) {
  std::vector<std::string> dropped = {"OMPI_", "ORTE_", "OPAL_MCA_", "PRTE_", "PMI", "HYDRA_", "PALS_", "SLURM_"};
  for (const std::string& variable : variables) dropped.push_back(variable.substr(0, variable.find('=') + 1));
  for (char** ours = environ; *ours != nullptr; ++ours) {
    const auto begins_it = [&](const std::string& start) { return std::string_view(*ours).starts_with(start); };
    if (std::ranges::none_of(dropped, begins_it)) variables.emplace_back(*ours);
  }
  return variables;
}

std::filesystem::path unused_scratch_path() {
  const char* const folder = std::getenv("TMPDIR");
  std::random_device random;
  return std::filesystem::absolute(folder != nullptr && *folder != '\0' ? folder : "/tmp") /
         fmt::format("tsslab-{:08x}{:08x}", random(), random());
}

void read_available(Descriptor& pipe, std::string& text) {
  char buffer[1 << 16];
  const ssize_t count = ::read(pipe.number(), buffer, sizeof buffer);
  if (count > 0) text.append(buffer, count);
  if (count == 0 || (count < 0 && errno != EINTR)) pipe.close();
}

}  // namespace

ChildProcess::ChildProcess() : scratch_(unused_scratch_path()) {
  const Descriptor theirs[] = {open_channel(input_, true), open_channel(output_, false), open_channel(errors_, false),
                               open_channel(control_, true)};
  guard::Spawn spawn(true);  // signals to a whole job must not end the guard before its child
  for (int number = 0; number <= guard::kControlDescriptor; ++number) {
    ::posix_spawn_file_actions_adddup2(spawn.actions(), theirs[number].number(), number);
  }
  // OpenMP would bind the guard, and so its child, to one core.
  const std::vector<std::string> variables = {fmt::format("{}={}", guard::kGuardVariable, scratch_.string()),
                                              "OMP_PROC_BIND=false"};
  require_success(spawn.run(guard_, "/proc/self/exe", {"child-guard"}, environment_with(variables)),
                  "cannot start a process");
}

ChildProcess::~ChildProcess() {
  ::shutdown(control_.number(), SHUT_RDWR);
  while (::waitpid(guard_, nullptr, 0) < 0 && errno == EINTR) continue;
}

std::filesystem::path ChildProcess::scratch_file() {
  Descriptor file(::open(scratch_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (!file) file = Descriptor(::memfd_create("tsslab", MFD_CLOEXEC));  // NFS has no nameless files
  require_success(file ? 0 : errno, "cannot make a scratch file");
  return fmt::format("/proc/{}/fd/{}", ::getpid(), scratch_files_.emplace_back(std::move(file)).number());
}

const std::filesystem::path& ChildProcess::scratch_folder() {
  if (!scratch_made_ && ::mkdir(scratch_.c_str(), S_IRWXU) != 0) {
    const int error = errno;
    require_success(error, fmt::format("cannot make a folder in {} (TMPDIR)", scratch_.parent_path().string()));
  }
  scratch_made_ = true;
  return scratch_;
}

void ChildProcess::start(const ChildCommand& command) {
  ChildCommand complete = command;
  complete.environment = environment_with(command.environment);
  guard::send_command(control_.number(), complete);
  require_success(guard::receive_number(control_.number()).value_or(ECHILD), "cannot start " + command.words.at(0));
}

bool ChildProcess::write_input(std::string_view bytes) { return guard::send_bytes(input_.number(), bytes); }

bool ChildProcess::read(std::chrono::milliseconds patience, std::string& output, std::string& errors) {
  pollfd events[] = {
      {output_.number(), POLLIN, 0}, {errors_.number(), POLLIN, 0}, {status_ ? -1 : control_.number(), POLLIN, 0}};
  int ready = 0;
  while ((ready = ::poll(events, 3, static_cast<int>(patience.count()))) < 0 && errno == EINTR) continue;
  if (ready <= 0) return false;
  if (events[0].revents != 0) read_available(output_, output);
  if (events[1].revents != 0) read_available(errors_, errors);
  if (events[2].revents != 0) status_ = guard::receive_number(control_.number()).value_or(SIGKILL);
  return true;
}

void ChildProcess::signal(int number) { guard::send_number(control_.number(), number); }

std::string describe_exit(int status) {
  if (!WIFSIGNALED(status)) return fmt::format("ended with status {}", WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  return fmt::format("died of signal {} ({}){}", signal, ::strsignal(signal),
                     signal == SIGKILL ? ", probably for exceeding a limit on memory or CPU time" : "");
}

std::filesystem::path own_program() { return std::filesystem::read_symlink("/proc/self/exe"); }

}  // namespace tsslab

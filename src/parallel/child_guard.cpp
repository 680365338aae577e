#include "tsslab/parallel/child_guard.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>

namespace tsslab::guard {
namespace {

bool receive_bytes(int socket, char* bytes, std::size_t count) {
  while (count > 0) {
    const ssize_t got = ::recv(socket, bytes, count, 0);
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) return false;
    bytes += got;
    count -= got;
  }
  return true;
}

bool send_texts(int socket, const std::vector<std::string>& texts) {
  bool sent = send_number(socket, static_cast<int>(texts.size()));
  for (const std::string& text : texts) {
    sent = sent && send_number(socket, static_cast<int>(text.size())) && send_bytes(socket, text);
  }
  return sent;
}

bool receive_texts(int socket, std::vector<std::string>& texts) {
  const std::optional<int> count = receive_number(socket);
  texts.resize(count.value_or(0));
  for (std::string& text : texts) {
    const std::optional<int> length = receive_number(socket);
    text.resize(length.value_or(0));
    if (!length || !receive_bytes(socket, text.data(), text.size())) return false;
  }
  return count.has_value();
}

std::vector<char*> null_terminated(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<int> numbered_entries(const char* folder) {
  std::vector<int> numbers;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    const auto number = static_cast<int>(std::strtol(entry->path().filename().c_str(), nullptr, 10));
    if (number > 0) numbers.push_back(number);
  }
  return numbers;
}

// Returns 0 if there is no child.
pid_t start_child() {
  std::vector<std::string> words, environment, paths;
  for (std::vector<std::string>* texts : {&words, &environment, &paths}) {
    if (!receive_texts(kControlDescriptor, *texts)) return 0;
  }
  const std::string &folder = paths[0], &input_file = paths[1];
  Spawn spawn(false);
  if (!input_file.empty()) ::posix_spawn_file_actions_addopen(spawn.actions(), 0, input_file.c_str(), O_RDONLY, 0);
  pid_t child = 0;
  const bool in_folder = folder.empty() || ::chdir(folder.c_str()) == 0;
  const int error = in_folder ? spawn.run(child, words.at(0), words, environment) : errno;
  send_number(kControlDescriptor, error);
  return error == 0 ? child : 0;
}

// Until the socket closes.
void watch_child(pid_t child) {
  sigset_t ended;
  ::sigemptyset(&ended);
  ::sigaddset(&ended, SIGCHLD);
  pollfd events[] = {{kControlDescriptor, POLLIN, 0}, {::signalfd(-1, &ended, SFD_NONBLOCK), POLLIN, 0}};
  while (true) {
    ::poll(events, 2, -1);
    for (signalfd_siginfo info; ::read(events[1].fd, &info, sizeof info) > 0;) continue;
    int status = 0;
    for (pid_t process = 0; (process = ::waitpid(-1, &status, WNOHANG)) > 0;) {
      if (process == child) send_number(kControlDescriptor, status);
    }
    if (events[0].revents == 0) continue;
    const std::optional<int> signal = receive_number(kControlDescriptor);
    if (!signal) return;
    ::kill(-child, *signal);
  }
}

pid_t parent_of(pid_t process) {
  std::ifstream status("/proc/" + std::to_string(process) + "/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("PPid:")) return static_cast<pid_t>(std::strtol(line.c_str() + 5, nullptr, 10));
  }
  return 0;
}

// Each process that dies leaves its children to us, whichever group or session they have moved to.
void kill_descendants() {
  for (pid_t ended = 0; (ended = ::waitpid(-1, nullptr, WNOHANG)) >= 0;) {
    if (ended > 0) continue;
    bool killed = false;
    for (const pid_t process : numbered_entries("/proc")) {
      if (parent_of(process) != ::getpid()) continue;
      ::kill(-process, SIGKILL);  // its group, if it leads one
      killed |= ::kill(process, SIGKILL) == 0;
    }
    if (!killed) return;
    ::waitpid(-1, nullptr, 0);
  }
}

__attribute__((constructor(101))) void become_guard_if_asked() {
  const char* const scratch = std::getenv(kGuardVariable);
  if (scratch == nullptr) return;
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);
  ::prctl(PR_SET_NAME, "child-guard");
  // Libraries leave descriptors open across exec, and a child must not hold the launcher's sockets or our locks.
  for (const int descriptor : numbered_entries("/proc/self/fd")) {
    if (descriptor > kControlDescriptor) ::close(descriptor);
  }
  ::fcntl(kControlDescriptor, F_SETFD, FD_CLOEXEC);
  const pid_t child = start_child();
  for (const int stream : {0, 1, 2}) ::close(stream);
  if (child != 0) watch_child(child);
  kill_descendants();
  std::error_code ignored;
  std::filesystem::remove_all(scratch, ignored);
  ::_exit(0);
}

}  // namespace

bool send_bytes(int socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    if (sent > 0) bytes.remove_prefix(sent);
  }
  return true;
}

bool send_number(int socket, int number) {
  return send_bytes(socket, {reinterpret_cast<const char*>(&number), sizeof number});
}

std::optional<int> receive_number(int socket) {
  int number = 0;
  return receive_bytes(socket, reinterpret_cast<char*>(&number), sizeof number) ? std::optional(number) : std::nullopt;
}

bool send_command(int socket, const ChildCommand& command) {
  return send_texts(socket, command.words) && send_texts(socket, command.environment) &&
         send_texts(socket, {command.folder.string(), command.input_file.string()});
}

Spawn::Spawn(bool block_signals) {
  ::posix_spawn_file_actions_init(&actions_);
  ::posix_spawnattr_init(&attributes_);
  ::posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
  sigset_t signals;
  ::sigfillset(&signals);
  ::posix_spawnattr_setsigdefault(&attributes_, &signals);
  if (!block_signals) ::sigemptyset(&signals);
  ::posix_spawnattr_setsigmask(&attributes_, &signals);
}

Spawn::~Spawn() {
  ::posix_spawnattr_destroy(&attributes_);
  ::posix_spawn_file_actions_destroy(&actions_);
}

int Spawn::run(pid_t& process, const std::string& program, std::vector<std::string> words,
               std::vector<std::string> environment) {
  return ::posix_spawn(&process, program.c_str(), &actions_, &attributes_, null_terminated(words).data(),
                       null_terminated(environment).data());
}

}  // namespace tsslab::guard

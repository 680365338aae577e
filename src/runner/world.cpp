#include "tsslab/runner/world.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <thread>

#include "tsslab/runner/environment.hpp"

namespace tsslab {
namespace {

// What the launcher says that it has started.
struct Launched {
  int copies;
  int index;
};

std::optional<Launched> launched_copies() {
  // mpirun comes first, since it starts its own daemons with srun.
  for (const auto& [size, rank] : {std::pair{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                   {"PMI_SIZE", "PMI_RANK"},
                                   {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}}) {
    if (const auto copies = environment_number(size)) return Launched{*copies, environment_number(rank).value_or(0)};
  }
  return std::nullopt;
}

bool has_process_manager() {
  return std::ranges::any_of(
      std::initializer_list<const char*>{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_ID", "PALS_RANKID"},
      [](const char* name) { return !environment_text(name).empty(); });
}

// A shell with job control puts each command in a process group of its own, on the shell's terminal.
bool is_under_interactive_shell() {
  const int terminal = ::open("/dev/tty", O_RDONLY | O_CLOEXEC);
  if (terminal >= 0) ::close(terminal);
  return terminal >= 0 && ::getpgrp() != ::getsid(0);
}

bool is_child_of_slurm() {
  std::string parent;
  std::ifstream(fmt::format("/proc/{}/comm", ::getppid())) >> parent;
  return parent == "slurmstepd";
}

// The shell of `srun -n 4 --pty bash` is the first of four tasks, and what is typed there inherits its variables,
// though it is started once. A script that the launcher has started in every task must still join the others.
bool is_typed_into_srun_shell() {
  if (environment_text("SLURM_PTY_PORT").empty() || environment_number("SLURM_PROCID") != 0 ||
      environment_number("OMPI_COMM_WORLD_SIZE") || is_child_of_slurm()) {
    return false;
  }
  return !has_process_manager() || is_under_interactive_shell();
}

// Open MPI aborts in MPI_Init under a plain srun; other libraries may find their way by Slurm's own variables.
#ifdef OPEN_MPI
constexpr bool kNeedsProcessManager = true;
constexpr const char* kUsualSlurmPlugin = "pmix";
#else
constexpr bool kNeedsProcessManager = false;
constexpr const char* kUsualSlurmPlugin = "pmi2";
#endif

[[noreturn]] void refuse_unconnected(const Launched& launched) {
  if (launched.index == 0) {
    tell(fmt::format(
        "the launcher has started {} unconnected copies, which would all write one file; use `srun --mpi={}` "
        "(`srun --mpi=list` shows the choices), or the mpirun of the MPI library that tsslab was built with",
        launched.copies, kUsualSlurmPlugin));
  } else {
    std::this_thread::sleep_for(std::chrono::seconds(1));  // or the launcher may kill the first copy before it speaks
  }
  exit_at_once(ExitStatus::kBadInput);
}

}  // namespace

struct World::Outgoing {
  std::string bytes;
  MPI_Request request = MPI_REQUEST_NULL;
};

World::World() {
  if (is_typed_into_srun_shell()) return;
  const std::optional<Launched> launched = launched_copies();
  const bool several = launched && launched->copies > 1;
  started_ = has_process_manager() ? several || !launched : several && !kNeedsProcessManager;
  if (started_) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  if (several && size_ == 1) {
    if (started_) MPI_Finalize();
    refuse_unconnected(*launched);
  }
}

World::~World() {
  for (Outgoing& message : outgoing_) MPI_Wait(&message.request, MPI_STATUS_IGNORE);
  if (started_) MPI_Finalize();
}

void World::send(int to, Tag tag, std::string bytes) {
  Outgoing& message = outgoing_.emplace_back(Outgoing{std::move(bytes)});
  MPI_Isend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, to, static_cast<int>(tag),
            MPI_COMM_WORLD, &message.request);
}

std::optional<Message> World::poll() {
  if (size_ == 1) return std::nullopt;
  for (int sent = 1; sent != 0 && !outgoing_.empty();) {
    MPI_Test(&outgoing_.front().request, &sent, MPI_STATUS_IGNORE);
    if (sent != 0) outgoing_.pop_front();
  }
  int arrived = 0;
  MPI_Status status;
  // A probe that finds nothing fetches what has arrived, which only the next probe reports.
  for (int probe = 0; probe < 2 && arrived == 0; ++probe) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
  }
  if (arrived == 0) return std::nullopt;
  int length = 0;
  MPI_Get_count(&status, MPI_BYTE, &length);
  Message message{status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG), std::string(length, '\0')};
  MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.from, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

void World::abort(ExitStatus status) const {
  if (started_) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(status));
  exit_at_once(status);
}

std::chrono::microseconds Backoff::pause() const {
  constexpr std::chrono::microseconds kShortest(50);
  const auto silence = std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now() - since_);
  return std::clamp(silence / 4, kShortest, longest_);
}

std::string mpi_library() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  text.resize(text.find_first_of(std::string_view(",\n\0", 3)));
  std::ranges::replace(text, '\t', ' ');
  return text;
}

void exit_at_once(ExitStatus status) {
  std::fflush(nullptr);
  std::_Exit(static_cast<int>(status));
}

}  // namespace tsslab

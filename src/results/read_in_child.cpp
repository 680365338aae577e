#include "tsslab/results/read_in_child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>

#include "tsslab/parallel/child_process.hpp"
#include "tsslab/results/hdf5.hpp"
#include "tsslab/results/journal_source.hpp"
#include "tsslab/results/results_file.hpp"

namespace tsslab {
namespace {

// Names a journal whose one record is a ReadRequest, and which the child fills.
constexpr const char* kChildVariable = "TSSLAB_READ_RESULTS";
constexpr int kCannotWrite = 74;

struct ReadRequest {
  std::string path, name;
  std::vector<std::string> fatal_parts;

  static void fields(auto& self, auto&& visit) {
    visit("path", self.path);
    visit("name", self.name);
    visit("fatal_parts", self.fatal_parts);
  }
};

// What a Store has beyond a journal's records.
struct ReadOutcome {
  std::string refusal;
  std::vector<JobRow> kept;
  std::vector<std::string> damage;
  std::vector<LostRun> lost;

  static void fields(auto& self, auto&& visit) {
    visit("refusal", self.refusal);
    visit("kept", self.kept);
    visit("damage", self.damage);
    visit("lost", self.lost);
  }
};

// Notes each part before the library reads it, and has the kernel end a read that does not.
class PartWatcher : public hdf5::ReadWatcher {
 public:
  PartWatcher(JournalWriter& journal, const ReadRequest& request) : journal_(journal), request_(request) {}

  void begin(const std::string& part) override {
    constexpr int kLongestReadSeconds = 2;  // of CPU time, so that a slow disk or a busy node does not count
    if (std::ranges::count(request_.fatal_parts, part) > 0) throw hdf5::Error(part + ": the HDF5 library fails on it");
    journal_.add(RecordKind::kReadPart, part);
    journal_.flush();
    set_timer(kLongestReadSeconds);
  }
  void end() override { set_timer(0); }

 private:
  static void set_timer(int seconds) {
    const itimerval timer{.it_value = {.tv_sec = seconds}};
    ::setitimer(ITIMER_PROF, &timer, nullptr);
  }

  JournalWriter& journal_;
  const ReadRequest& request_;
};

// Calls `read`, and notes why it failed if it does.
bool succeeds(Store& store, auto read) {
  try {
    read();
    return true;
  } catch (const DamagedResults& error) {
    store.add_damage(error.what());
    return false;
  }
}

void copy_store(Store& store, JournalWriter& journal) {
  for (const Launch& launch : store.launches) journal.add(RecordKind::kLaunch, encode(launch));
  journal.add(RecordKind::kMatrix, encode(store.matrix));
  for (const auto& entry : store.instances) {
    succeeds(store, [&] { journal.add(RecordKind::kInstance, encode(entry.second->instance(entry.first))); });
  }
  std::vector<std::pair<std::uint64_t, Hash>> rows;
  rows.reserve(store.runs.size());
  for (const auto& [id, run] : store.runs) rows.emplace_back(run.position, id);
  std::ranges::sort(rows);
  JobIds unreadable;
  for (const auto& row : rows) {
    const auto copy = [&] { journal.add(RecordKind::kRun, encode(store.find(row.second)->read())); };
    if (!succeeds(store, copy)) unreadable.insert(row.second);
  }
  store.lose_runs(unreadable);
  for (const auto& [id, attempts] : store.unfinished) {
    journal.add(RecordKind::kStarted, encode(std::vector<Hash>(attempts, id)));
  }
}

[[noreturn]] void serve_request(const std::filesystem::path& journal_path) {
  const rlimit no_core_file{};
  ::setrlimit(RLIMIT_CORE, &no_core_file);
  // A signal to the whole job is for the parent to act on.
  for (const int number : {SIGTERM, SIGINT, SIGHUP, SIGUSR1, SIGUSR2}) std::signal(number, SIG_IGN);
  ReadRequest request;
  JournalReader(File(journal_path, O_RDONLY)).scan([&](RecordKind kind, std::string_view content, std::uint64_t) {
    if (kind == RecordKind::kReadRequest) request = decode<ReadRequest>(content);
  });
  JournalWriter journal(journal_path, 0);
  PartWatcher watcher(journal, request);
  hdf5::watch_reads(&watcher);
  Store store;
  ReadOutcome outcome;
  try {
    read_hdf5_results(request.path, request.name, store);
    copy_store(store, journal);
    outcome = {"", store.matrix.kept, store.damage, store.lost};
  } catch (const InputError& error) {
    outcome.refusal = error.what();
  }
  journal.add(RecordKind::kReadOutcome, encode(outcome));
  journal.flush();
  std::_Exit(0);  // closing a damaged file is one more chance to crash
}

// The child is this program again, whichever program that is, and it ends here before main().
[[maybe_unused]] const bool kIsParent = []() noexcept {
  const char* const journal_path = std::getenv(kChildVariable);
  if (journal_path == nullptr) return true;
  try {
    serve_request(journal_path);
  } catch (const std::runtime_error&) {
    std::_Exit(kCannotWrite);
  } catch (const std::exception&) {
    std::abort();  // a damaged length has asked for too much memory
  }
}();

// Returns the child's wait status.
int run_to_end(ChildProcess& child, const std::filesystem::path& journal_path) {
  child.start(
      {.words = {"/proc/self/exe"}, .environment = {fmt::format("{}={}", kChildVariable, journal_path.string())}});
  for (std::string ignored;; ignored.clear()) {
    child.read(std::chrono::seconds(1), ignored, ignored);
    if (const std::optional<int> status = child.status()) return *status;
  }
}

// As against a child that was killed or could not write, which says nothing about the file.
bool has_crashed(int status) {
  constexpr std::array kCrashes = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGPROF};
  return WIFSIGNALED(status) ? std::ranges::count(kCrashes, WTERMSIG(status)) > 0 : WEXITSTATUS(status) != kCannotWrite;
}

}  // namespace

void read_in_child(const std::filesystem::path& path, const std::filesystem::path& name, Store& store) {
  constexpr std::size_t kMostCrashes = 16;
  ReadRequest request{path, name};
  while (true) {
    ChildProcess child;
    const std::filesystem::path journal_path = child.scratch_folder() / "results.journal";
    JournalWriter journal(journal_path, 0);
    journal.add(RecordKind::kReadRequest, encode(request));
    journal.flush();
    const int status = run_to_end(child, journal_path);
    std::string last_part;
    std::optional<ReadOutcome> outcome;
    replay_journal(File(journal_path, O_RDONLY), store, [&](RecordKind kind, std::string_view content, std::uint64_t) {
      if (kind == RecordKind::kReadPart) last_part = content;
      if (kind == RecordKind::kReadOutcome) outcome = decode<ReadOutcome>(content);
    });
    if (outcome) {
      if (!outcome->refusal.empty()) throw InputError(outcome->refusal);
      store.matrix.kept = std::move(outcome->kept);
      store.damage = std::move(outcome->damage);
      store.lost = std::move(outcome->lost);
      return;
    }
    if (last_part.empty() || !has_crashed(status)) {
      throw std::runtime_error(
          fmt::format("cannot copy {} to {}; free some space or memory, or set TMPDIR to another folder", name.string(),
                      journal_path.parent_path().string()));
    }
    request.fatal_parts.push_back(last_part);
    if (request.fatal_parts.size() == kMostCrashes) {
      store.add_damage(name.string() + ": the HDF5 library crashes on it again and again");
      return;
    }
    store = {};
  }
}

}  // namespace tsslab

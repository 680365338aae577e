#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tsslab/cli/command.hpp"
#include "tsslab/results/output_lock.hpp"
#include "tsslab/runner/progress.hpp"
#include "tsslab/runner/summary.hpp"

namespace tsslab {
namespace {

void print_failures(const Store& store) {
  constexpr int kMostListed = 20;
  int failures = 0;
  for (const JobRow& job : store.matrix.jobs) {
    const StoredRun* run = store.find(job.id);
    if (run == nullptr || run->done() || ++failures > kMostListed) continue;
    fmt::print("{} failed: {}\n", store.matrix.describe(job), run->read().error);
  }
  if (failures > kMostListed) fmt::print("and {} more; /runs/error has each cause\n", failures - kMostListed);
}

void print_status(const Store& store, const std::optional<std::string>& holder) {
  const Matrix& matrix = store.matrix;
  if (matrix.whole_size == 0) {
    fmt::print("No jobs are listed: the run has not got past loading its networks.\n");
  } else {
    fmt::print("{}: {}\n", matrix.name, describe_counts(store.count(matrix.jobs)));
  }
  if (holder) {
    fmt::print("A run is going on: {}.\n", *holder);
  } else if (store.journal != nullptr) {
    fmt::print(
        "The last run did not write its results file. Its journal is counted here; repeat its command to go on.\n");
  }
  if (const std::string missing = matrix.missing_shards(); !missing.empty()) {
    fmt::print("This file lacks {}; the whole matrix has {}.\n", missing, counted(matrix.whole_size, "job"));
  }
  if (!matrix.kept.empty()) fmt::print("Kept from earlier matrices: {}.\n", counted(std::ssize(matrix.kept), "run"));
  print_failures(store);
}

class StatusCommand : public Command {
 public:
  std::string name() const override { return "status"; }
  std::string summary() const override { return "Count done, failed and remaining jobs, also while a run goes on"; }

  void declare(Arguments& arguments) override {
    arguments.required("RESULTS.h5", results_, "The results file, which need not be written yet");
    arguments.flag("--json", json_, "Print one JSON object");
  }

  ExitStatus run() override {
    const std::filesystem::path path = results_path(results_);
    const std::optional<std::string> holder = lock_holder(path);
    const Store store = holder ? open_store(path) : open_existing_store(path);
    std::ranges::for_each(store.damage, tell);
    if (!holder) std::ranges::for_each(store.notes, tell);  // a live journal's last record may well be incomplete
    if (json_) {
      const JobCounts counts = store.count(store.matrix.jobs);
      const nlohmann::ordered_json object = {{"jobs", store.matrix.jobs.size()}, {"done", counts.done},
                                             {"failed", counts.failed},          {"remaining", counts.remaining},
                                             {"kept", store.matrix.kept.size()}, {"running", holder.has_value()}};
      fmt::print("{}\n", object.dump());
    } else {
      print_status(store, holder);
    }
    return ExitStatus::kDone;
  }

 private:
  std::string results_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> status_command() { return std::make_unique<StatusCommand>(); }

}  // namespace tsslab

#include "tsslab/runner/run.hpp"

#include "tsslab/cli/command.hpp"

namespace tsslab {
namespace {

double parse_checkpoint_seconds(const std::string& text) {
  const std::optional<Decimal> seconds = Decimal::parse(text);
  if (seconds && seconds->digits() >= 0) return seconds->to_double();
  throw InputError({}, "--checkpoint-seconds cannot be '" + text + "'",
                   "give a number of seconds, or 0 for no checkpoints");
}

class RunCommand : public Command {
 public:
  std::string name() const override { return "run"; }
  std::string summary() const override {
    return "Run the jobs of an experiment that are not done yet: alone, under mpirun or under srun";
  }

  void declare(Arguments& arguments) override {
    constexpr std::int64_t kMostThreads = 1024;
    arguments.required("EXPERIMENT.yaml", experiment_, "The experiment file");
    arguments.required("-o,--output", output_, "The results file, to create or to continue", "RESULTS.h5");
    arguments.integer("--threads", threads_, "Threads for each rank (default: the cores it was given)", 1,
                      kMostThreads);
    arguments.option("--shard", shard_, "Run only part I of N, counting from 0", "I/N");
    arguments.option("--checkpoint-seconds", checkpoint_seconds_,
                     "How often a running job saves its state (default: 60; 0: never)", "S");
    arguments.flag("--fail-fast", request_.fail_fast, "Stop at the first failed job");
    arguments.flag("--drop-old", request_.drop_old, "Delete stored runs that the experiment no longer has");
    arguments.repeated("--reuse", reuse_, "Copy finished jobs from this file instead of running them", "OTHER.h5");
  }

  ExitStatus run() override {
    request_.experiment = experiment_;
    request_.output = output_;
    request_.reuse.assign(reuse_.begin(), reuse_.end());
    request_.threads = threads_;
    if (shard_) request_.shard = *shard_;
    if (checkpoint_seconds_) {
      try {
        request_.checkpoint_seconds = parse_checkpoint_seconds(*checkpoint_seconds_);
      } catch (const InputError&) {
        return report_current_exception_once();
      }
    }
    return run_experiment(request_);
  }

 private:
  std::string experiment_, output_;
  std::vector<std::string> reuse_;
  std::optional<std::int64_t> threads_;
  std::optional<std::string> shard_, checkpoint_seconds_;
  RunRequest request_;
};

}  // namespace

std::unique_ptr<Command> run_command() { return std::make_unique<RunCommand>(); }

}  // namespace tsslab

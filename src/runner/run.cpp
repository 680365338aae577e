#include "tsslab/runner/run.hpp"

#include "tsslab/graph/codec.hpp"
#include "tsslab/runner/coordinator.hpp"
#include "tsslab/runner/executor.hpp"
#include "tsslab/runner/isolated_runner.hpp"
#include "tsslab/runner/stop.hpp"

namespace tsslab {
namespace {

using std::chrono::milliseconds;

// Every rank but 0: computes batches until the coordinator sends the exit status.
ExitStatus work(World& world, const Solver& solver) {
  constexpr milliseconds kPollWhileBusy(20), kLongestIdlePause(5), kSignWhileStopping(40);
  const milliseconds sign_of_life(std::clamp(5 * world.size(), 500, 5000));
  world.send(0, Tag::kHello, encode(own_placement()));
  std::optional<ScopedRemoval> instance_file;
  std::optional<Executor> executor;
  Backoff backoff(kLongestIdlePause);
  auto last_sign = std::chrono::steady_clock::now();
  bool busy = false, told_of_signal = false;
  while (true) {
    if (const std::optional<Message> message = world.poll()) {
      if (message->tag == Tag::kFinish) {
        world.send(0, Tag::kBye);
        return static_cast<ExitStatus>(decode<int>(message->bytes));
      }
      try {
        if (message->tag == Tag::kSetup) {
          const auto setup = decode<Setup>(message->bytes);
          instance_file.emplace(setup.files.path(setup.rank));
          executor.emplace(setup, solver);
        }
        if (message->tag == Tag::kStop) stop_flag() = told_of_signal = true;
        if (message->tag == Tag::kSet && executor) executor->deliver(decode<TradedSet>(message->bytes));
        if (message->tag == Tag::kBatch && executor) {
          executor->start(decode<Batch>(message->bytes));
          busy = true;
        }
      } catch (const std::exception& error) {
        world.send(0, Tag::kReport, encode(Report{.fault = error.what()}));
      }
      backoff.reset();
    } else if (!busy || !executor) {
      std::this_thread::sleep_for(backoff.pause());
    } else if (const std::optional<Report> report = executor->wait(kPollWhileBusy)) {
      world.send(0, Tag::kReport, encode(*report));
      busy = false;
      backoff.reset();
    } else if (const std::optional<TradedSet> offer = executor->take_offer()) {
      world.send(0, Tag::kSet, encode(*offer));
    } else if (const auto now = std::chrono::steady_clock::now();
               now > last_sign + (stop_flag() ? kSignWhileStopping : sign_of_life)) {
      world.send(0, Tag::kAlive, encode(executor->progress()));
      last_sign = now;
    }
    if (stop_flag() && !std::exchange(told_of_signal, true)) world.send(0, Tag::kStop);
  }
}

// Hands each of the workers' messages to `counts`, until that has returned true once for each worker or time is up.
bool hear_from_workers(World& world, std::chrono::seconds patience, const std::function<bool(Message)>& counts) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  const Backoff backoff(milliseconds(5));
  for (int heard = 1; heard < world.size();) {
    if (std::optional<Message> message = world.poll()) {
      heard += counts(std::move(*message)) ? 1 : 0;
    } else if (std::chrono::steady_clock::now() > deadline) {
      return false;
    } else {
      std::this_thread::sleep_for(backoff.pause());
    }
  }
  return true;
}

ExitStatus lead(World& world, const RunRequest& request) {
  constexpr std::chrono::seconds kPatienceAtStart(600), kPatienceAtEnd(30);
  std::vector<Placement> placements(world.size(), own_placement());
  const bool all_started = hear_from_workers(world, kPatienceAtStart, [&](const Message& message) {
    if (message.tag == Tag::kStop) stop_flag() = true;
    if (message.tag == Tag::kHello) placements[message.from] = decode<Placement>(message.bytes);
    return message.tag == Tag::kHello;
  });
  ExitStatus status = ExitStatus::kFailed;
  try {
    if (!all_started) throw std::runtime_error("a rank has not started; see the launcher's messages");
    status = coordinate(world, request, placements);
  } catch (const std::exception&) {
    status = report_current_exception();
  }
  std::fflush(stdout);  // a launcher may kill this rank once another has ended
  for (int rank = 1; rank < world.size(); ++rank) world.send(rank, Tag::kFinish, encode(static_cast<int>(status)));
  // MPI_Finalize would wait for ever for a dead rank.
  if (!hear_from_workers(world, kPatienceAtEnd, [](const Message& message) { return message.tag == Tag::kBye; })) {
    world.abort(status);
  }
  return status;
}

ExitStatus take_part(const RunRequest& request) {
  World world;
  return world.rank() == 0 ? lead(world, request) : work(world, request.solver);
}

}  // namespace

ExitStatus run_experiment(const RunRequest& request) {
  serve_if_isolated(request.solver);
  stop_flag() = false;
  catch_stop_signals();
  const ExitStatus status = take_part(request);
  if (Executor::left_a_thread()) exit_at_once(status);
  return status;
}

ExitStatus report_current_exception_once() {
  const World world;
  return world.rank() == 0 ? report_current_exception() : ExitStatus::kBadInput;
}

}  // namespace tsslab

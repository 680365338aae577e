#pragma once

#include <chrono>
#include <cstdint>
#include <list>
#include <optional>
#include <string>

#include "tsslab/runner/exit_status.hpp"

namespace tsslab {

enum class Tag : std::uint8_t {
  kStop,  // from a worker that has had a signal, or to all workers
  kSet,   // see set_exchange.hpp
  // From a worker.
  kHello,
  kReport,
  kAlive,  // now and then during a batch
  kBye,
  // From the coordinator.
  kSetup,
  kBatch,
  kFinish,  // with the exit status
};

struct Message {
  int from;
  Tag tag;
  std::string bytes;
};

// The ranks of this launch. No call waits for another rank, because a blocked MPI call burns a core. Only the main
// thread may use it.
class World {
 public:
  // Starts MPI only under a launcher. If that has started copies which cannot reach each other, the first of them
  // says so, and all end with the status for bad input.
  World();
  World(const World&) = delete;
  ~World();

  int rank() const { return rank_; }
  int size() const { return size_; }
  void send(int to, Tag tag, std::string bytes = {});
  std::optional<Message> poll();
  // Has the launcher end every rank.
  [[noreturn]] void abort(ExitStatus status) const;

 private:
  struct Outgoing;

  bool started_ = false;
  int rank_ = 0;
  int size_ = 1;
  std::list<Outgoing> outgoing_;
};

// How long to sleep between polls: briefly just after a message, when another is likely, and longer as silence lasts.
class Backoff {
 public:
  explicit Backoff(std::chrono::microseconds longest) : longest_(longest) {}

  void reset() { since_ = std::chrono::steady_clock::now(); }
  std::chrono::microseconds pause() const;

 private:
  std::chrono::microseconds longest_;
  std::chrono::steady_clock::time_point since_ = std::chrono::steady_clock::now();
};

// Its name and version. This does not start MPI.
std::string mpi_library();

// Ends the process without waiting for its threads or for other ranks.
[[noreturn]] void exit_at_once(ExitStatus status);

}  // namespace tsslab

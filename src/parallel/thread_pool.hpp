#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>

namespace tsslab {

// Arcs that take about as long as waking a thread and waiting for it.
inline constexpr std::uint64_t kWorkForAThread = 20'000;

// OMP_NUM_THREADS, or the cores that this process may use.
int default_threads();

// `threads`, or one if the loops in question visit so few arcs that more would only slow them.
inline int threads_for(std::uint64_t work, int threads) { return work > 4 * kWorkForAThread ? threads : 1; }

// OpenMP threads that stand by for many short loops. A loop waits only for the threads that took part of it, where
// an OpenMP barrier waits for all, and so stalls whenever another process has one's core.
class ThreadPool {
 public:
  using Body = std::function<void(std::size_t index, int thread)>;

  // Runs `lead` on this thread, with the others standing by.
  static void run(int threads, const std::function<void(ThreadPool&)>& lead);

  int threads() const { return threads_; }
  // Calls `body` for each index below `count`, handed out in ascending order. Threads are numbered from 0, the
  // leader. An exception is passed on once the loop has ended.
  void for_each(std::size_t count, const Body& body);

 private:
  explicit ThreadPool(int threads) : threads_(threads) {}
  void stand_by(int thread);
  void take_part(int thread);

  int threads_;
  const Body* body_ = nullptr;
  std::size_t count_ = 0;
  std::exception_ptr failure_;
  alignas(64) std::atomic<int> unclaimed_ = 0;  // -1 dismisses the pool
  std::atomic<int> unfinished_ = 0;
};

// One loop of a pool of its own.
void parallel_for(std::size_t count, int threads, const ThreadPool::Body& body);

}  // namespace tsslab

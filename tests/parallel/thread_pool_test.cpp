#include "tsslab/parallel/thread_pool.hpp"

#include <gtest/gtest.h>

namespace tsslab {
namespace {

TEST(ThreadPool, RunsEachIndexOfEachLoopOnce) {
  ThreadPool::run(3, [](ThreadPool& pool) {
    for (std::size_t loop = 0; loop < 2000; ++loop) {
      std::vector<int> visits(loop % 17);
      pool.for_each(visits.size(), [&](std::size_t index, int thread) { visits.at(index) += thread < 3 ? 1 : 2; });
      ASSERT_EQ(visits, std::vector<int>(visits.size(), 1));
    }
  });
}

TEST(ThreadPool, PassesAnExceptionOn) {
  const auto failing = [](std::size_t index, int) {
    if (index == 5) throw std::bad_alloc();
  };
  EXPECT_THROW(parallel_for(100, 2, failing), std::bad_alloc);
}

}  // namespace
}  // namespace tsslab

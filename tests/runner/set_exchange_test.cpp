#include "tsslab/runner/transport/set_exchange.hpp"

#include <gtest/gtest.h>

namespace tsslab {
namespace {

TEST(SetExchange, AnswersWithTheTeamsBestSetIfThatIsBetter) {
  SetExchange exchange;
  const auto offer = [&](const char* job, std::uint64_t team, double loss, std::optional<VertexSet> seeds) {
    const std::optional<TradedSet> answer = exchange.answer({hash_text(job), team, loss, std::move(seeds)});
    return answer && answer->job_id == hash_text(job) ? answer->seeds : std::nullopt;
  };
  EXPECT_EQ(offer("a", 1, 2, VertexSet{1, 2}), std::nullopt);
  EXPECT_EQ(offer("stranger", 2, 1, VertexSet{9}), std::nullopt);
  EXPECT_EQ(offer("b", 1, 3, VertexSet{3, 4, 5}), (VertexSet{1, 2}));
  EXPECT_EQ(offer("b", 1, 2, VertexSet{3, 4}), std::nullopt);
  EXPECT_EQ(offer("a", 1, 2, std::nullopt), std::nullopt);
  EXPECT_EQ(offer("c", 1, 1, VertexSet{7}), std::nullopt);
  EXPECT_EQ(offer("a", 1, 2, std::nullopt), VertexSet{7});
}

}  // namespace
}  // namespace tsslab

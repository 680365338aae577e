// Runs a search and the SAT solver on the same question, since neither wins everywhere and it is hard to
// tell beforehand which will. They go in rounds of counted work and their answers are read in a fixed order, so the
// result is the same on one thread as on two.

#include <array>

#include "tsslab/algorithms/exact/prover.hpp"
#include "tsslab/parallel/thread_pool.hpp"

namespace tsslab::exact {
namespace {

class CombinedProver : public Prover {
 public:
  CombinedProver(const Question& question)
      : question_(question), search_(make_supply_prover(question, question.most_seeds * 3 / 5)) {
    if (!search_) search_ = make_closed_set_prover(question);
  }

  Answer advance(Vertex size, int effort) override {
    if (head_start_ > 0) {
      Answer answer = search_->advance(size, effort);
      if (answer.verdict == Answer::Verdict::kOpen) head_start_ -= effort;
      return answer;
    }
    if (!sat_) sat_ = make_sat_prover(question_, encode_precedence);
    auto [searched, solved] = run_round(size, effort);
    if (searched.verdict != Answer::Verdict::kOpen) {
      sat_leads_ = false;
      return std::move(searched);
    }
    sat_leads_ = sat_leads_ || solved.verdict != Answer::Verdict::kOpen;
    return std::move(solved);
  }

 private:
  // The search's cost grows faster with the size than the solver's, so once behind it seldom catches up.
  static constexpr int kTrailingDivisor = 4;

  std::array<Answer, 2> run_round(Vertex size, int effort) {
    const std::array<Prover*, 2> provers = {search_.get(), sat_.get()};
    const std::array<int, 2> efforts = {sat_leads_ ? effort / kTrailingDivisor : effort, effort};
    std::array<Answer, 2> answers;
    parallel_for(2, std::min(question_.threads, 2),
                 [&](std::size_t i, int) { answers[i] = provers[i]->advance(size, efforts[i]); });
    return answers;
  }

  Question question_;
  std::unique_ptr<Prover> search_, sat_;
  int head_start_ = 200;  // the search's effort before anything is encoded; it settles tiny instances
  bool sat_leads_ = false;
};

}  // namespace

std::unique_ptr<Prover> make_combined_prover(const Question& question) {
  return std::make_unique<CombinedProver>(question);
}

}  // namespace tsslab::exact

// Returns a smallest feasible set, or when stopped the best set and lower bound so far. A heuristic gives the upper
// bound; then a prover is asked whether k seeds suffice, for one k after another, until the two bounds meet.

#include <fmt/format.h>

#include <algorithm>

#include "tsslab/algorithms/exact/prover.hpp"
#include "tsslab/algorithms/solve.hpp"

namespace tsslab::exact {
namespace {

// A short run of `auto`, with a fixed seed. On a network too large for a proof it still ends within seconds.
VertexSet start_with_auto(Search& search) {
  constexpr std::uint64_t kIterationsPerPair = 10, kMostVisits = 300'000'000;
  const std::uint64_t n = search.instance().vertex_count();
  const std::uint64_t visits = 1 + n + search.instance().arc_count();  // in one iteration
  Budget budget{.iterations = std::min(kIterationsPerPair * n * n, kMostVisits / visits)};
  if (const auto seconds = search.budget().seconds) budget.seconds = *seconds / 2;
  RunResult result = solve(search.problem(), configure("auto"),
                           {.budget = budget,
                            .threads = search.threads(),
                            .interrupt = search.interrupt_flag(),
                            .start_from = search.given_start()});
  search.offer(result.target_set);
  search.prove_lower_bound(result.lower_bound);
  return std::move(result.target_set);
}

std::unique_ptr<Prover> make_prover(const Search& search, const Parameters& parameters) {
  const std::string& encoding = parameters.text("encoding");
  const auto max_clauses = static_cast<std::size_t>(parameters.integer("max_clauses"));
  if (encoding == "auto") return make_combined_prover(search, max_clauses);
  if (encoding == "closed-sets") return make_closed_set_prover(search, max_clauses);
  return make_sat_prover(search, encoding == "unrolled" ? encode_unrolled : encode_precedence, max_clauses);
}

Vertex next_size(const Search& search, const std::string& order) {
  if (order == "ascending") return search.lower_bound();
  if (order == "descending") return search.best_size() - 1;
  return (search.lower_bound() + search.best_size() - 1) / 2;
}

// Short instalments first, so that two provers waste little on an easy question.
Answer decide(Prover& prover, const Search& search, Vertex size) {
  constexpr int kFirstEffort = 200, kLargestEffort = 20'000;
  for (int effort = kFirstEffort;; effort = std::min(effort + effort / 4, kLargestEffort)) {
    Answer answer = prover.advance(size, effort);
    if (answer.verdict != Answer::Verdict::kOpen) return answer;
    if (search.out_of_time()) throw Stopped();
  }
}

void close_gap(Search& search, const Parameters& parameters, VertexSet& best) {
  const std::unique_ptr<Prover> prover = make_prover(search, parameters);
  while (search.running()) {
    const Vertex size = next_size(search, parameters.text("search"));
    Answer answer = decide(*prover, search, size);
    search.count_iterations();
    if (answer.verdict == Answer::Verdict::kFound) {
      best = std::move(answer.seeds);
      search.offer(best);
    } else {
      search.prove_lower_bound(size + 1);
    }
  }
}

VertexSet run_exact(Search& search, const Parameters& parameters) {
  const std::string& start = parameters.text("start");
  VertexSet best = start == "auto" ? start_with_auto(search) : build_start(search, start);
  try {
    if (search.running()) close_gap(search, parameters, best);
  } catch (const TooLarge& error) {
    search.set_note(
        fmt::format("{}, so this set is a heuristic's and is not proven optimal; give the algorithm 'auto' more time "
                    "for a smaller set, or "
                    "raise max_clauses",
                    error.what()));
  } catch (const Stopped&) {
    return best;
  }
  return best;
}

}  // namespace
}  // namespace tsslab::exact

namespace tsslab {

Algorithm exact_algorithm() {
  using Type = ParameterSpec::Type;
  return {
      .name = "exact",
      .summary = "proves a set optimal, on networks of some dozens of vertices",
      .revision = 1,  // raise it with that of any start, which decides which optimal set is returned
      .deterministic = true,
      .stops_at_bound = true,
      .default_budget = {},
      .parameters = {{.name = "encoding",
                      .type = Type::kChoice,
                      .default_value = "auto",
                      .help = "how to decide whether k seeds suffice; auto races precedence and closed-sets",
                      .choices = {"auto", "precedence", "unrolled", "closed-sets"}},
                     {.name = "search",
                      .type = Type::kChoice,
                      .default_value = "ascending",
                      .help = "the order in which sizes k are tried",
                      .choices = {"ascending", "descending", "bisection"}},
                     {.name = "start",
                      .type = Type::kChoice,
                      .default_value = "auto",
                      .help = "where the first upper bound comes from",
                      .choices = {"auto", "greedy", "static-greedy", "all"}},
                     {.name = "max_clauses",
                      .type = Type::kInteger,
                      .default_value = std::to_string(exact::kDefaultMaxClauses),
                      .help = "no proof is tried if the formula is larger",
                      .range = {.min = 1, .max = exact::kLargestMaxClauses}}},
      .run = exact::run_exact,
  };
}

}  // namespace tsslab

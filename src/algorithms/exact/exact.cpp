// Returns an optimal set or, when stopped, the best set and bound so far. Presolve splits the problem into independent
// parts, and each gets a PartSolver. Of those whose gap is still open, the one that has had the least work for its size
// goes next. The parts' sets and bounds add up to those of the whole.

#include <fmt/format.h>

#include <deque>
#include <queue>

#include "tsslab/algorithms/bounds/certificate.hpp"
#include "tsslab/algorithms/core/registry.hpp"
#include "tsslab/algorithms/exact/part_solver.hpp"
#include "tsslab/base/state_codec.hpp"

namespace tsslab::exact {
namespace {

class Proof {
 public:
  Proof(Search& search, Strategy strategy, const VertexSet& start)
      : search_(search),
        strategy_(std::move(strategy)),
        presolved_(strategy_.uses_cuts() ? presolve(search.problem(), [&] { return search.out_of_time(); })
                                         : replay(search.problem(), {})),
        parts_(strategy_.uses_cuts() ? independent_parts(presolved_.kernel.problem) : std::vector{presolved_.kernel}) {
    VertexSet in_kernel = presolved_.kernel.project(start);
    std::vector<bool> seeded(presolved_.kernel.original.size());
    for (const Vertex v : in_kernel) seeded[v] = true;
    for (const Part& part : parts_) {
      VertexSet seeds;
      for (Vertex v = 0; v < part.original.size(); ++v) {
        if (seeded[part.original[v]]) seeds.push_back(v);
      }
      solvers_.emplace_back(search, strategy_, part.problem,
                            repaired_set(part.problem, seeds, [&] { return search.out_of_time(); }));
    }
  }

  // Throws TooLarge and Stopped.
  void run() {
    const AlgorithmState state = [this](StateCodec& codec) {
      // A limit in seconds may have cut presolve short in one launch and not in the other.
      if (codec.pass(presolved_.reductions.size()) != presolved_.reductions.size()) return codec.skip_rest();
      for (PartSolver& solver : solvers_) codec(solver);
    };
    search_.resume(state);
    std::priority_queue<std::pair<double, std::size_t>> due;  // the open parts, by -work / size
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      if (!solvers_[part].solved()) due.emplace(0, part);
    }
    // Publishing goes over all parts, so it waits for some work, and for more as the certificate grows.
    const std::uint64_t pause = 100 * std::uint64_t{search_.instance().vertex_count()};
    for (std::uint64_t work = 0, published = 0; !due.empty() && search_.running(state);) {
      const std::size_t part = due.top().second;
      due.pop();
      PartSolver& solver = solvers_[part];
      const std::uint64_t before = solver.work();
      solver.advance();
      search_.count_iterations();
      if (!search_.budget().seconds && solver.hopeless()) {
        search_.set_note(
            "the network is too large for a proof, so this set is not proven optimal; with a limit in "
            "seconds, the set and the bound improve for that long");
      } else if (!solver.solved()) {
        due.emplace(-static_cast<double>(solver.work()) / static_cast<double>(parts_[part].original.size()), part);
      }
      work += solver.work() - before;
      if (work < published + pause + published / 100) continue;
      published = work;
      publish();
    }
  }

  // Tells the search of the best set and bounds.
  void publish() {
    Amount score = presolved_.offset, bound = score, certified = score;
    bool by_solver = false;
    std::vector<const Multipliers*> proofs;
    for (const PartSolver& solver : solvers_) {
      score += solver.best().score;
      bound += solver.bound();
      certified += solver.certified_bound();
      by_solver = by_solver || solver.rests_on_solver();
      proofs.push_back(&solver.proof());
    }
    if (score < offered_) search_.offer(lifted_best());
    if (certified > certified_ && strategy_.uses_cuts())
      search_.certify_lower_bound(certified, write_certificate(presolved_, proofs));
    search_.prove_lower_bound(bound, by_solver ? "solver" : "search");
    offered_ = score;
    certified_ = certified;
  }

 private:
  VertexSet lifted_best() const {
    VertexSet seeds;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      for (const Vertex v : solvers_[part].best().seeds) seeds.push_back(parts_[part].original[v]);
    }
    return presolved_.lift(seeds);
  }

  Search& search_;
  Strategy strategy_;
  Presolved presolved_;
  std::vector<Part> parts_;
  std::deque<PartSolver> solvers_;
  Amount offered_ = kForbidden, certified_ = 0;
};

VertexSet run_exact(Search& search, const Parameters& parameters) {
  const std::string& start = parameters.text("start");
  Strategy strategy{.encoding = parameters.text("encoding"),
                    .size_order = parameters.text("search"),
                    .uses_heuristic = start == "auto",
                    .max_clauses = static_cast<std::size_t>(parameters.integer("max_clauses"))};
  if (!strategy.uses_cuts() && !search.goal().identity().empty()) {
    search.set_note(
        fmt::format("the encoding '{}' is for the fewest seeds alone, so branch-and-cut was used", strategy.encoding));
    strategy.encoding = "branch-and-cut";
  }
  Proof proof(search, strategy, build_start(search, start == "auto" ? "degree-greedy" : start));
  try {
    proof.run();
  } catch (const TooLarge& error) {
    search.set_note(
        fmt::format("{}, so this set is a heuristic's and is not proven optimal; give the algorithm 'auto' more time "
                    "for a smaller set, or raise max_clauses",
                    error.what()));
  } catch (const Stopped&) {
    // What is proven so far stands.
  }
  proof.publish();
  return *search.best_set();
}

}  // namespace
}  // namespace tsslab::exact

namespace tsslab {

Algorithm exact_algorithm() {
  using Type = ParameterSpec::Type;
  return {
      .name = "exact",
      .summary = "proves a set optimal, or gives the best set and lower bound that its time allows",
      .revision = 5,  // raise it with that of any start, which decides which optimal set is returned
      .deterministic = true,
      .stops_at_bound = true,
      .default_budget = {},
      .parameters = {{.name = "encoding",
                      .type = Type::kChoice,
                      .default_value = "auto",
                      .help = "how to prove; auto joins presolve, branch-and-cut, precedence and closed-sets",
                      .choices = {"auto", "precedence", "unrolled", "closed-sets", "branch-and-cut"}},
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
                      .help = "no proof is tried if the formula, or the number of arcs, is larger",
                      .range = {.min = 1, .max = exact::kLargestMaxClauses}}},
      .run = exact::run_exact,
      .goals = kEveryGoalAndDeadline,
      .library = exact::sat_solver_fingerprint,
      .prunes_within_limit = true,
  };
}

}  // namespace tsslab

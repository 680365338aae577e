// Returns the best set of a portfolio of local searches, on the problem's kernel.

#include "tsslab/algorithms/bounds/certificate.hpp"
#include "tsslab/algorithms/core/registry.hpp"
#include "tsslab/algorithms/core/seeding.hpp"
#include "tsslab/algorithms/local/iterated_search.hpp"
#include "tsslab/algorithms/portfolio/portfolio.hpp"
#include "tsslab/algorithms/portfolio/with_bound.hpp"
#include "tsslab/problem/cheap_bound.hpp"
#include "tsslab/problem/score.hpp"

namespace tsslab {
namespace {

void certify_presolve(Search& search, const Presolved& presolved) {
  const Problem& kernel = presolved.kernel.problem;
  if (kernel.instance.vertex_count() > 0)
    return search.prove_lower_bound(presolved.offset + cheap_lower_bound(kernel), "counting");
  const Multipliers none;
  search.certify_lower_bound(presolved.offset,
                             write_certificate(presolved, std::vector(independent_parts(kernel).size(), &none)));
}

VertexSet run_auto(Search& search, const Parameters& parameters) {
  const auto score = [&](const VertexSet& seeds) { return score_of(search.problem(), seeds); };
  if (parameters.boolean("cooperate") && !search.exchange())
    search.set_note("it had no partners to cooperate with; only the seeds of `tsslab run` have");
  const double began = search.elapsed();
  VertexSet first = seed_in_order(search.problem(), {}).seeds;
  search.offer(first);
  // That took one cascade, and so may the step that is under way when time runs out.
  const double cascade_seconds = search.elapsed() - began;
  search.reserve_time(std::max(search.reserved_time(), 2 * cascade_seconds));

  // On a network too large for much search, the start decides, and either greedy can be the better one. Under a
  // deadline, influences take too long.
  constexpr double kCascadesForInfluence = 6;
  const std::optional<double> seconds = search.budget().seconds;
  if (!search.goal().max_rounds && search.running() &&
      (!seconds || *seconds > kCascadesForInfluence * cascade_seconds)) {
    VertexSet second = build_start(search, "static-greedy");
    if (score(second) < score(first)) first = std::move(second);
  }

  constexpr double kPresolveShare = 0.15;
  const double presolve_end =
      seconds ? search.elapsed() + kPresolveShare * *seconds : std::numeric_limits<double>::infinity();
  const Presolved presolved =
      presolve(search.problem(), [&] { return !search.running() || search.elapsed() > presolve_end; });
  if (!search.running()) return first;
  const Problem& kernel = presolved.kernel.problem;
  const bool reduced = !presolved.reductions.empty() || !search.problem().goal.fixed.empty();
  if (reduced) certify_presolve(search, presolved);
  const auto adopt = [&](const VertexSet& seeds) { return completed(kernel, presolved.kernel.project(seeds)); };
  VertexSet start =
      reduced ? seed_in_order(kernel, presolved.kernel.project(search.given_start().value_or(VertexSet()))).seeds
              : first;

  const std::unique_ptr<Schedule> portfolio = make_portfolio(search, kernel);
  // Who waits for a target does not want to wait for a bound.
  const std::unique_ptr<Schedule> both = search.budget().target ? nullptr : with_bound(search, presolved, *portfolio);
  const auto lift = [&](const VertexSet& seeds) { return presolved.lift(seeds); };
  IterationOptions options{.lift = lift, .untimed_workers = 2};
  if (parameters.boolean("cooperate") && search.exchange()) options.adopt = adopt;
  VertexSet best = iterate_local_search(search, kernel, std::move(start), both ? *both : *portfolio, options);
  return score(best) <= score(first) ? best : first;
}

}  // namespace

Algorithm auto_algorithm() {
  return {.name = "auto",
          .summary = "the strongest solver: shares its time between annealing and swapping, and needs no tuning",
          .revision = 5,
          .stops_at_bound = true,
          .default_budget = {.seconds = 10},
          .parameters =
              {{.name = "cooperate",
                .type = ParameterSpec::Type::kBoolean,
                .default_value = "false",
                .help = "its seeds on one network exchange sets while they run, and are then no independent samples"}},
          .run = run_auto,
          .goals = kEveryGoalAndDeadline,
          .takes_start = true,
          .prunes_within_limit = true};
}

}  // namespace tsslab

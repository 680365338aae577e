#include "tsslab/algorithms/evolution/offspring_batch.hpp"

#include "tsslab/algorithms/registry.hpp"
#include "tsslab/algorithms/resumed_start.hpp"

namespace tsslab {
namespace {

// In the order of Evaluator.
std::vector<std::string> evaluator_names() { return {"tuned", "plain", "incremental", "lanes"}; }

}  // namespace

std::vector<ParameterSpec> with_evolution_parameters(std::vector<ParameterSpec> own) {
  using Type = ParameterSpec::Type;
  own.push_back(start_parameter("greedy"));
  own.push_back({"redraw", Type::kBoolean, "true", "draw a mutation again, uncounted, if it would enlarge the set"});
  own.push_back(
      {"evaluator", Type::kChoice, "tuned", "how offspring are judged; the result is the same", {}, evaluator_names()});
  return own;
}

Evaluator chosen_evaluator(const Parameters& parameters) {
  const std::vector<std::string> names = evaluator_names();
  return static_cast<Evaluator>(std::ranges::find(names, parameters.text("evaluator")) - names.begin());
}

VertexSet first_parent(Search& search, const Parameters& parameters) {
  VertexSet start = start_unless_resumed(search, parameters.text("start"));
  search.resume();
  return start;
}

OffspringBatch::OffspringBatch(Mutation mutation, const Search& search, const Parameters& parameters, ThreadPool& pool)
    : pool_(pool),
      chunks_(pool.threads()),
      mutation_(std::move(mutation)),
      seed_(search.seed()),
      redraw_(parameters.boolean("redraw")),
      remembers_(chosen_evaluator(parameters) != Evaluator::kPlain),
      failed_at_(search.instance().vertex_count()),
      flipped_(failed_at_.size()) {}

void OffspringBatch::draw(const SeedSet& parent, std::uint64_t done, std::size_t count, bool may_shorten) {
  constexpr std::size_t kMostFlips = 1 << 20;
  constexpr std::size_t kChunk = 256;
  flips_.clear();
  offspring_.clear();
  while (size() < count && (flips_.size() < kMostFlips || !may_shorten)) {
    const std::size_t parts = std::min(chunks_.size(), (count - size() + kChunk - 1) / kChunk);
    pool_.for_each(parts, [&](std::size_t part, int) {
      const std::size_t first = size() + part * kChunk;
      draw_chunk(parent, done + first, done + std::min(count, first + kChunk), chunks_[part]);
    });
    for (const Chunk& chunk : std::span(chunks_).first(parts)) {
      for (Offspring child : chunk.offspring) {
        child.flips_end += flips_.size();
        child.evaluations += evaluations(size());
        offspring_.push_back(child);
      }
      flips_.insert(flips_.end(), chunk.flips.begin(), chunk.flips.end());
    }
  }
  list_moves();
}

void OffspringBatch::draw_chunk(const SeedSet& parent, std::uint64_t first, std::uint64_t end, Chunk& chunk) const {
  chunk.flips.clear();
  chunk.offspring.clear();
  const auto failed = [&](Vertex v) { return failed_at_[v] == 1 + parent.additions(); };
  for (std::uint64_t iteration = first; iteration < end; ++iteration) {
    const Move move = mutation_.draw_offspring(parent, redraw_, seed_, iteration, chunk.flips);
    chunk.offspring.push_back({.flips_end = chunk.flips.size(),
                               .evaluations = move.removed.empty() ? 0U : 1U,
                               .removed = static_cast<std::uint32_t>(move.removed.size()),
                               .added = static_cast<std::uint32_t>(move.added.size()),
                               .known_to_fail = move.added.empty() && std::ranges::any_of(move.removed, failed)});
  }
}

void OffspringBatch::list_moves() {
  moves_.clear();
  move_offspring_.clear();
  for (std::size_t i = 0; i < size(); ++i) {
    const Offspring& child = offspring_[i];
    if (child.removed == 0 || child.known_to_fail) continue;
    const Vertex* added = flips_.data() + child.flips_end - child.added;
    moves_.push_back({{added - child.removed, child.removed}, {added, child.added}});
    move_offspring_.push_back(i);
  }
}

void OffspringBatch::note_failure(const SeedSet& parent, const Move& move) {
  // If the seed cannot be exchanged, it cannot be dropped either.
  if (remembers_ && move.removed.size() == 1) failed_at_[move.removed.front()] = 1 + parent.additions();
}

std::size_t OffspringBatch::first_outdated(std::size_t move, std::size_t end) {
  const Move& applied = moves_[move];
  const auto mark = [&](std::uint8_t value) {
    for (const Vertex v : applied.removed) flipped_[v] = value;
    for (const Vertex v : applied.added) flipped_[v] = value;
  };
  std::size_t next = move_offspring_[move] + 1;
  if (next >= end) return end;
  mark(1);
  const auto clash =
      std::find_if(flips_.begin() + offspring_[next - 1].flips_end, flips_.begin() + offspring_[end - 1].flips_end,
                   [&](Vertex v) { return flipped_[v]; });
  mark(0);
  const std::size_t clash_at = clash - flips_.begin();
  end = std::partition_point(offspring_.begin() + next, offspring_.begin() + end,
                             [&](const Offspring& child) { return child.flips_end <= clash_at; }) -
        offspring_.begin();
  if (applied.added.empty()) return end;
  while (next < end && !offspring_[next].known_to_fail) ++next;
  return next;
}

}  // namespace tsslab

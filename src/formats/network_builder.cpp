#include "tsslab/formats/network_builder.hpp"

#include <fmt/format.h>

#include <functional>

#include "tsslab/formats/duplicates.hpp"
#include "tsslab/formats/text/words.hpp"
#include "tsslab/graph/huge_pages.hpp"

namespace tsslab::formats {

NetworkBuilder::NetworkBuilder(const LineReader& lines, const ReadOptions& options, std::vector<std::string>& notes)
    : lines_(lines), options_(options), notes_(notes) {
  network_.source = lines.name();
  if (options.missing_weight.empty()) return;
  const std::optional<Decimal> weight = Decimal::parse(options.missing_weight);
  if (!weight || weight->digits() < 0) {
    lines.fail_at(0, "missing_weight cannot be " + shown(options.missing_weight), "give a number of at least 0");
  }
  missing_weight_ = *weight;
}

LabelIndex::Key NetworkBuilder::key_of(std::string_view label) const {
  if (label.size() > kMaxLabelBytes) {
    lines_.fail(fmt::format("the label {} is longer than the limit of {} bytes", shown(label), kMaxLabelBytes),
                "check that this is a network file");
  }
  return LabelIndex::key_of(label);
}

void NetworkBuilder::refuse_size(std::uint64_t limit, std::string_view things) const {
  lines_.fail_at(0, fmt::format("the network passes the limit of {} {}", limit, things), "use a part of it");
}

Vertex NetworkBuilder::claimed_vertices(std::string_view count, std::uint64_t header_line) const {
  const std::optional<std::uint64_t> value = parse_count(count);
  if (!value) lines_.fail_at(header_line, shown(count) + " is not a count of vertices", "correct the header");
  if (*value > kMaxVertices) {
    lines_.fail_at(
        header_line,
        fmt::format("the header claims {} vertices, above the limit of {}", count.substr(0, 40), kMaxVertices),
        "correct the header");
  }
  return static_cast<Vertex>(*value);
}

void NetworkBuilder::check_unlisted(Vertex claimed, std::uint64_t header_line) const {
  if (claimed <= 2 * records_ + kMaxUnlistedVertices) return;
  lines_.fail_at(header_line,
                 fmt::format("the header claims {} vertices for {}, above the limit of {} that no link names", claimed,
                             counted(records_, "link"), kMaxUnlistedVertices),
                 "correct the header");
}

void NetworkBuilder::number_vertices(Vertex count, std::uint64_t header_line) {
  check_unlisted(count, header_line);
  for (Vertex v = 0; v < count; ++v) vertex(std::to_string(v + 1));
}

void NetworkBuilder::add_link(Vertex from, Vertex to, const std::optional<Decimal>& weight) {
  if (++records_ > kMaxArcs) refuse_size(kMaxArcs, "arcs");
  if (stretches_.empty() || stretches_.back().direction != direction_) {
    stretches_.push_back({direction_, network_.links.size()});
  }
  if (from == to) {
    ++loops_;
    return;
  }
  if (weight) {
    ++weighted_;
    reserve_huge(network_.weights, network_.links.size() + 1);
    network_.weights.resize(network_.links.size(), missing_weight_);
    network_.weights.push_back(*weight);
  }
  reserve_huge(network_.links, network_.links.size() + 1);
  network_.links.push_back({from, to});
}

void NetworkBuilder::expect_links(std::uint64_t count, bool weighted) {
  constexpr std::uint64_t kMostOnAGuess = 25'000'000;
  count = std::min(count + count / 16, kMostOnAGuess);
  reserve_huge(network_.links, count);
  if (weighted) reserve_huge(network_.weights, count);
}

void NetworkBuilder::set_threshold(Vertex v, Decimal threshold, const LineReader& source) {
  if (v >= thresholds_.size()) thresholds_.resize(v + 1);
  if (!thresholds_[v]) thresholds_[v] = threshold;
  if (thresholds_[v] != threshold) {
    source.fail(fmt::format("the vertex {} has another threshold already", shown(labels()[v])),
                "remove one of the two");
  }
}

void NetworkBuilder::count_mismatch(std::uint64_t header_line, std::uint64_t claimed, std::uint64_t found,
                                    std::string_view noun, bool binding) {
  const std::string fault = fmt::format("the header claims {}, but the file holds {}{}", counted(claimed, noun), found,
                                        found < claimed ? ", so it may be cut off" : "");
  if (options_.count_mismatch.empty() ? binding : options_.count_mismatch == "refuse") {
    lines_.fail_at(header_line, fault,
                   "download it again, or accept it as it is with " + option_hint("count_mismatch", "warn"));
  }
  note("warning: " + fault);
}

bool NetworkBuilder::states(Direction direction) const {
  if (stretches_.empty()) return direction == direction_;
  return std::ranges::any_of(stretches_, [direction](const Stretch& s) { return s.direction == direction; });
}

void NetworkBuilder::settle_direction() {
  const bool arcs = states(Direction::kDirected) || states(Direction::kDirectedIfOneWay);
  const bool edges = states(Direction::kUndirected) || states(Direction::kSymmetric);
  network_.directed = options_.directed.value_or(arcs);
  if (!network_.directed) {
    if (arcs) note("the file is directed, but is read as undirected, as asked");
    return;
  }
  if (edges && !arcs && !states(Direction::kSymmetric)) {
    note("the file is undirected, but each edge is read as one arc from its first vertex to its second, as asked");
    return;
  }
  const std::size_t listed = network_.links.size();
  stretches_.push_back({Direction::kUnstated, listed});
  for (std::size_t s = 0; s + 1 < stretches_.size(); ++s) {
    if (stretches_[s].direction != Direction::kUndirected && stretches_[s].direction != Direction::kSymmetric) continue;
    for (std::size_t i = stretches_[s].first_link; i < stretches_[s + 1].first_link; ++i) {
      network_.links.push_back({network_.links[i].to, network_.links[i].from});
      if (!network_.weights.empty()) network_.weights.push_back(network_.weights[i]);
    }
  }
  stretches_.pop_back();
  if (network_.links.size() > listed) {
    note(fmt::format("{} read as two arcs each", counted(network_.links.size() - listed, "undirected edge")));
  }
}

void NetworkBuilder::settle_duplicates(ReadReport& report) {
  if (network_.links.size() > kMaxArcs / (network_.directed ? 1 : 2)) refuse_size(kMaxArcs, "arcs");
  const DuplicateCounts counts = merge_duplicates(network_, options_.duplicates);
  report.duplicates = counts.repeated + (network_.directed ? 0 : counts.reversed);
  if (!options_.directed && states(Direction::kDirectedIfOneWay) && network_.weights.empty() &&
      2 * counts.reversed == network_.links.size()) {
    std::erase_if(network_.links, [](Link link) { return link.from > link.to; });
    network_.directed = false;
    note("the header says directed, but every arc has its reverse, so the network is undirected");
  }
  if (!options_.directed && states(Direction::kUnstated) && !network_.directed) {
    const bool some_reversed =
        counts.reversed != 0 && (counts.reversed < network_.links.size() || counts.conflicting != 0);
    note(fmt::format(
        "{}the file states no direction, so it is read as undirected{}; --directed (directed: true) "
        "reads arcs",
        some_reversed ? "warning: " : "",
        some_reversed ? fmt::format(", though {} of its {} pairs are listed both ways, as in a directed network",
                                    counts.reversed, network_.links.size())
                      : ""));
  }
  if (report.duplicates == 0) return;
  std::string sentence =
      counted(report.duplicates, network_.directed ? "duplicate arc" : "duplicate edge") + " dropped";
  if (!network_.directed && report.duplicates > counts.repeated) {
    sentence += fmt::format(" ({} in the reverse direction)", counts.reversed);
  }
  if (!options_.duplicates.empty() && !network_.weights.empty()) {
    sentence += fmt::format("; weights merged by the rule '{}'", options_.duplicates);
  } else if (counts.conflicting != 0) {
    sentence += fmt::format("; {} had another weight, and the first is kept; {} adds them", counts.conflicting,
                            option_hint("duplicates", "sum"));
  }
  note(sentence);
}

void NetworkBuilder::settle_thresholds() {
  if (thresholds_.empty() && wants_thresholds() && !options_.threshold_column.empty()) {
    lines_.fail_at(
        0, "no vertex has the attribute " + shown(options_.threshold_column),
        "correct threshold_column, or name a table of thresholds with " + option_hint("threshold_file", "FILE"));
  }
  if (thresholds_.empty()) return;
  thresholds_.resize(network_.labels.size());
  for (Vertex v = 0; v < thresholds_.size(); ++v) {
    if (const std::optional<Decimal> threshold = thresholds_[v]) {
      network_.thresholds.push_back(*threshold);
      continue;
    }
    throw InputError(
        {options_.threshold_file.empty() ? network_.source : options_.threshold_file},
        fmt::format("no threshold for {} of {}, such as {}", std::ranges::count_if(thresholds_, std::logical_not()),
                    counted(thresholds_.size(), "vertex"), shown(network_.labels[v])),
        "give one to each, or choose a scheme such as --thresholds majority (thresholds: majority)");
  }
  const bool shares = std::ranges::max(network_.thresholds) <= Decimal(1) &&
                      std::ranges::any_of(network_.thresholds, [](Decimal t) { return t.decimals() > 0; });
  if (shares && (network_.weights.empty() || std::ranges::min(network_.weights) >= Decimal(1))) {
    note("warning: no threshold exceeds 1, but thresholds are amounts of weight, not shares of the in-weight");
  }
}

Network NetworkBuilder::finish(ReadReport& report) && {
  network_.labels = std::move(index_).release();
  index_ = {};
  if (network_.labels.size() == 0) lines_.fail_at(0, "the file holds no vertex", "check that it is whole");
  if (weighted_ != 0 && weighted_ < network_.links.size()) {
    network_.weights.resize(network_.links.size(), missing_weight_);
    note(fmt::format("{} without a weight given {}; {} gives another",
                     counted(network_.links.size() - weighted_, "link"), missing_weight_.text(),
                     option_hint("missing_weight", "W")));
  }
  settle_direction();
  settle_duplicates(report);
  if (loops_ != 0) note(counted(loops_, "self-loop") + " dropped");
  settle_thresholds();
  report.records = records_;
  report.self_loops = loops_;
  network_.notes = std::move(notes_);
  return std::move(network_);
}

}  // namespace tsslab::formats

// The builder's last step: the rules for direction, duplicates, missing values and options that all formats share.
#include <fmt/format.h>

#include <functional>

#include "tsslab/formats/builder/label_checks.hpp"
#include "tsslab/formats/builder/network_builder.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {

bool NetworkBuilder::states(Direction direction) const {
  if (stretches_.empty()) return direction == direction_;
  return std::ranges::any_of(stretches_, [direction](const Stretch& s) { return s.direction == direction; });
}

void NetworkBuilder::settle_direction() {
  const bool arcs =
      states(Direction::kDirected) || states(Direction::kDirectedIfOneWay) || states(Direction::kByEntries);
  const bool edges = states(Direction::kUndirected) || states(Direction::kSymmetric);
  network_.directed = options_.directed.value_or(arcs);
  if (!network_.directed) {
    if (arcs && !states(Direction::kByEntries)) note("the file is directed, but is read as undirected, as asked");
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

// A file that states no direction is first merged as arcs if it has weights, since their two ways may differ.
DuplicateCounts NetworkBuilder::merge_links() {
  const bool open = !options_.directed && !network_.directed && states(Direction::kUnstated);
  if (!open || network_.weights.empty() || !options_.duplicates.empty()) {
    return merge_duplicates(network_, options_.duplicates);
  }
  network_.directed = true;
  DuplicateCounts counts = merge_duplicates(network_, "");
  if (counts.unequal != 0) {
    const bool all_both_ways = 2 * counts.reversed == network_.links.size();
    const Choice choice = {
        fmt::format("{} listed both ways with unequal weights, so the network",
                    counted(counts.unequal, "pair") + (counts.unequal == 1 ? " is" : " are")),
        {{Fit::kFair, "undirected, with the first weight of each pair", "--undirected (directed: false)"},
         {all_both_ways && counts.repeated == 0 ? Fit::kGood : Fit::kFair, "directed", "--directed (directed: true)"}}};
    settle(choice);
    note(choice.subject + " is read as directed; --undirected (directed: false) keeps the first weight of each");
    return counts;
  }
  network_.directed = false;
  if (counts.reversed != 0) merge_duplicates(network_, "");
  return counts;
}

void NetworkBuilder::settle_duplicates(ReadReport& report) {
  if (network_.links.size() > kMaxArcs / (network_.directed ? 1 : 2)) refuse_size(kMaxArcs, "arcs");
  const bool counting = options_.duplicates == "sum" && network_.weights.empty() && !options_.ignore_weights;
  if (counting) network_.weights.assign(network_.links.size(), Decimal(1));
  const DuplicateCounts counts = merge_links();
  report.duplicates = counts.repeated + (network_.directed ? 0 : counts.reversed);
  if (counting && report.duplicates == 0) network_.weights.clear();
  const bool may_be_edges = (states(Direction::kDirectedIfOneWay) && network_.weights.empty()) ||
                            (states(Direction::kByEntries) && counts.unequal == 0);
  if (!options_.directed && may_be_edges && 2 * counts.reversed == network_.links.size()) {
    const auto descends = [](Link link) { return link.from > link.to; };
    std::vector<Decimal> weights;
    for (std::size_t i = 0; i < network_.weights.size(); ++i) {
      if (!descends(network_.links[i])) weights.push_back(network_.weights[i]);
    }
    network_.weights = std::move(weights);
    std::erase_if(network_.links, descends);
    network_.directed = false;
    note(states(Direction::kByEntries)
             ? "the matrix is symmetric, so the network is undirected"
             : "the header says directed, but every arc has its reverse, so the network is undirected");
  } else if (!options_.directed && states(Direction::kByEntries)) {
    note("the matrix is not symmetric, so each entry is an arc from its row to its column");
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
  if (options_.duplicates == "refuse") use(&ReadOptions::duplicates);
  if (report.duplicates == 0) return;
  if (!network_.weights.empty() || options_.duplicates == "first") use(&ReadOptions::duplicates);
  std::string sentence =
      counted(report.duplicates, network_.directed ? "duplicate arc" : "duplicate edge") + " dropped";
  if (!network_.directed && report.duplicates > counts.repeated) {
    sentence += fmt::format(" ({} in the reverse direction)", counts.reversed);
  }
  if (counting) {
    sentence += "; each link weighs as much as it has records, by the rule 'sum'";
  } else if (!options_.duplicates.empty() && !network_.weights.empty()) {
    sentence += fmt::format("; weights merged by the rule '{}'", options_.duplicates);
  } else if (counts.conflicting != 0) {
    sentence = fmt::format("warning: {}; {} had another weight, and the first is kept; {} adds them", sentence,
                           counts.conflicting, option_hint("duplicates", "sum"));
  }
  note(sentence);
}

void NetworkBuilder::settle_thresholds() {
  if (thresholds_.empty() && wants_thresholds() && !options_.threshold_column.empty()) {
    input_.fail_at(
        0, "no vertex has the attribute " + shown(options_.threshold_column),
        "correct threshold_column, or name a table of thresholds with " + option_hint("threshold_file", "FILE"));
  }
  if (thresholds_.empty()) return;
  use(&ReadOptions::threshold_column);
  thresholds_.resize(network_.labels.size());
  for (Vertex v = 0; v < thresholds_.size(); ++v) {
    if (const std::optional<Decimal> threshold = thresholds_[v]) {
      network_.thresholds.push_back(*threshold);
      continue;
    }
    throw InputError(
        {thresholds_source_},
        fmt::format("no threshold for {} of {}, such as {}", std::ranges::count_if(thresholds_, std::logical_not()),
                    counted(thresholds_.size(), "vertex"), shown(network_.labels[v])),
        "give one to each, or choose a scheme such as --thresholds majority (thresholds: majority)");
  }
}

void NetworkBuilder::require_chosen_column(std::string ReadOptions::*option, const std::string& attribute, bool found) {
  const std::string& name = use(option);
  if (name.empty() || found) return;
  if (std::ranges::count(options_.vertex_attributes, attribute) == 0) {
    return note(fmt::format("warning: {} has no effect without {}", option_hint(attribute + "_column", name),
                            option_hint(attribute + "s", "file")));
  }
  throw InputError({vertex_data_.source}, "no vertex has the attribute " + shown(name),
                   fmt::format("correct {}_column, or give a vertex_file with that heading", attribute));
}

void NetworkBuilder::note_idle_options() {
  if (weighted_ != 0 || !thresholds_.empty() || !options_.vertex_attributes.empty()) use(&ReadOptions::decimal_mark);
  if (options_.weight_column == "none") use(&ReadOptions::weight_column);
  if (options_.threshold_column == "none") use(&ReadOptions::threshold_column);
  for (const ReadOptionSpec& spec : text_options()) {
    if ((options_.*spec.member).empty() || std::ranges::find(used_, spec.member) != used_.end()) continue;
    const bool replaced =
        (options_.ignore_weights && is_one_of(spec.key, {"weight_column", "missing_weight", "duplicates"})) ||
        (options_.ignore_thresholds && spec.key == "threshold_column");
    note(fmt::format("warning: {} has no effect {}", option_hint(spec.key, options_.*spec.member),
                     replaced ? "where a scheme replaces the file's values" : "on this file, read as " + format_));
  }
}

Network NetworkBuilder::finish(ReadReport& report) && {
  if (std::optional<std::string> doubt = doubt_about_spellings(index_)) note(std::move(*doubt));
  network_.labels = std::move(index_).release();
  index_ = {};
  if (network_.labels.size() == 0) input_.fail_at(0, "the file holds no vertex", "check that it is whole");
  if (weighted_ != 0 && weighted_ < network_.links.size()) {
    use(&ReadOptions::missing_weight);
    network_.weights.resize(network_.links.size(), missing_weight_);
    note(fmt::format("{} without a weight given {}; {} gives another",
                     counted(network_.links.size() - weighted_, "link"), missing_weight_.text(),
                     option_hint("missing_weight", "W")));
  }
  settle_direction();
  settle_duplicates(report);
  if (loops_ != 0) note(counted(loops_, "self-loop") + " dropped");
  settle_thresholds();
  goal_columns_.read_into(vertex_data_, network_.labels, input_, ' ');
  require_chosen_column(&ReadOptions::cost_column, "cost", !vertex_data_.costs.empty());
  require_chosen_column(&ReadOptions::value_column, "value", !vertex_data_.values.empty());
  report.vertices = std::move(vertex_data_);
  note_idle_options();
  report.format = format_;
  report.records = records_;
  report.self_loops = loops_;
  network_.notes = std::move(notes_);
  return std::move(network_);
}

}  // namespace tsslab::formats

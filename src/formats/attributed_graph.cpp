#include "tsslab/formats/attributed_graph.hpp"

#include <fmt/format.h>

#include "tsslab/formats/label_checks.hpp"
#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/table/column_names.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

constexpr Vertex kUndeclared = UINT32_MAX;
constexpr std::size_t kMostListedAttributes = 8;

std::string value_of(const Attributes& attributes, std::string_view name) {
  auto found = std::ranges::find(attributes, name, &Attribute::name);
  if (found == attributes.end()) {
    found = std::ranges::find(attributes, name_key(name), [](const Attribute& a) { return name_key(a.name); });
  }
  return found == attributes.end() ? "" : found->value;
}

template <class Item>
AmountReader reader_for(const std::vector<Item>& items, std::string Item::*value, AmountReader reader) {
  std::vector<std::string_view> sample;
  for (std::size_t i = 0; i < std::min<std::size_t>(items.size(), 1000); ++i)
    sample.emplace_back(trim(items[i].*value));
  reader.learn_mark(sample, ' ');
  return reader;
}

}  // namespace

AttributedGraph::AttributedGraph(const LineReader& lines, NetworkBuilder& builder, std::string_view label_attribute)
    : lines_(lines),
      builder_(builder),
      label_name_(builder.options().label_attribute.empty() ? label_attribute : builder.options().label_attribute),
      weight_name_(builder.options().weight_column.empty() ? "weight" : builder.options().weight_column) {}

void AttributedGraph::add_node(std::string_view id, const Attributes& attributes, std::uint64_t line) {
  if (id.empty()) lines_.fail_at(line, "the node has no id", "give it one");
  const auto threshold =
      std::ranges::find_if(attributes, [this](const Attribute& a) { return names_thresholds(a.name, builder_); });
  nodes_.push_back({ids_.intern(id), line, threshold == attributes.end() ? "" : threshold->value});
  const Vertex v = labels_.add(label_name_ == "id" ? id : value_of(attributes, label_name_));
  if (v != 0 || !builder_.options().label_attribute.empty() || (!labels_[v].empty() && labels_[v] != id)) return;
  for (const std::string_view name : {"name", "label"}) {
    const std::string other = value_of(attributes, name);
    if (other.empty() || other == id) continue;
    builder_.note(fmt::format("vertices are labelled by id, such as {}; {} gives labels such as {}", shown(id),
                              option_hint("label_attribute", name), shown(other)));
  }
}

void AttributedGraph::add_edge(std::string_view source, std::string_view target, Direction direction,
                               const Attributes& attributes, std::uint64_t line) {
  if (source.empty() || target.empty()) lines_.fail_at(line, "the edge lacks its source or target", "give it both");
  Edge& edge = edges_.emplace_back(Edge{{ids_.intern(source), ids_.intern(target)}, direction, line});
  if (!builder_.wants_weights()) return;
  edge.weight = value_of(attributes, weight_name_);
  if (!edge.weight.empty()) return;
  for (const auto& [name, value] : attributes) {
    if (!is_number(trim(value)) || is_one_of(name_key(name), {"id", "edgeid", "key", "source", "target"})) continue;
    if (stand_in_name_.empty() && is_weight_name(name)) stand_in_name_ = name;
    if (other_numbers_.size() < kMostListedAttributes) other_numbers_.insert(name);
  }
  if (!stand_in_name_.empty()) edge.stand_in = value_of(attributes, stand_in_name_);
}

// Returns each id's vertex.
std::vector<Vertex> AttributedGraph::add_vertices() {
  std::vector<Vertex> vertex_of(ids_.labels().size(), kUndeclared);
  Vertex unlabelled = 0;
  for (Vertex v = 0; v < nodes_.size(); ++v) {
    if (vertex_of[nodes_[v].id] != kUndeclared) {
      lines_.fail_at(nodes_[v].line, "a second node has the id " + shown(ids_.labels()[nodes_[v].id]),
                     "give each its own");
    }
    vertex_of[nodes_[v].id] = v;
    unlabelled += labels_[v].empty() ? 1 : 0;
  }
  std::string fault;
  if (unlabelled != 0) {
    fault =
        fmt::format("{} of {} lack the attribute {}", unlabelled, counted(nodes_.size(), "node"), shown(label_name_));
  } else if (const std::optional<Vertex> twin = first_repeated(labels_)) {
    fault = "two nodes are called " + shown(labels_[*twin]);
  }
  if (!fault.empty() && !builder_.options().label_attribute.empty()) {
    lines_.fail_at(0, fault, "choose another attribute, or " + option_hint("label_attribute", "id"));
  }
  if (!fault.empty() && unlabelled < nodes_.size()) builder_.note(fault + ", so all are labelled by id");
  for (Vertex v = 0; v < nodes_.size(); ++v) builder_.vertex(fault.empty() ? labels_[v] : ids_.labels()[nodes_[v].id]);
  return vertex_of;
}

void AttributedGraph::add_thresholds() {
  const AmountReader threshold_of =
      reader_for(nodes_, &Node::threshold, {lines_, "threshold", builder_.options().decimal_mark});
  for (Vertex v = 0; v < nodes_.size(); ++v) {
    if (trim(nodes_[v].threshold).empty()) continue;
    builder_.set_threshold(v, threshold_of(trim(nodes_[v].threshold), nodes_[v].line), lines_);
  }
}

std::string AttributedGraph::Edge::*AttributedGraph::choose_weights() {
  const bool named = std::ranges::any_of(edges_, [](const Edge& edge) { return !edge.weight.empty(); });
  if (named || edges_.empty() || !builder_.wants_weights()) return &Edge::weight;
  if (!builder_.options().weight_column.empty()) {
    lines_.fail_at(0, "no edge has the attribute " + shown(weight_name_),
                   other_numbers_.empty() ? "remove weight_column"
                                          : suggest_name(weight_name_, {other_numbers_.begin(), other_numbers_.end()}));
  }
  if (!stand_in_name_.empty()) {
    builder_.note(fmt::format("the edge attribute {} is taken as the weight; {} ignores it", shown(stand_in_name_),
                              option_hint("weight_column", "none")));
  } else if (!other_numbers_.empty()) {
    std::string names;
    for (const std::string& name : other_numbers_) names += (names.empty() ? "" : ", ") + shown(name);
    builder_.note(fmt::format("ignored edge attributes: {}; {} takes weights from one", names,
                              option_hint("weight_column", "NAME")));
  }
  return &Edge::stand_in;
}

void AttributedGraph::finish(Direction direction) {
  const std::vector<Vertex> vertex_of = add_vertices();
  add_thresholds();
  std::string Edge::*const weight = choose_weights();
  const AmountReader weight_of = reader_for(edges_, weight, {lines_, "weight", builder_.options().decimal_mark});
  builder_.set_direction(direction);
  for (const Edge& edge : edges_) {
    for (const Vertex id : {edge.ids.from, edge.ids.to}) {
      if (vertex_of[id] != kUndeclared) continue;
      lines_.fail_at(edge.line,
                     fmt::format("the edge names the node {}, which is not declared", shown(ids_.labels()[id])),
                     "add the node, or correct the edge");
    }
    builder_.set_direction(edge.direction == Direction::kUnstated ? direction : edge.direction);
    const std::string_view value = trim(edge.*weight);
    builder_.add_link(vertex_of[edge.ids.from], vertex_of[edge.ids.to],
                      value.empty() ? std::nullopt : std::optional(weight_of(value, edge.line)));
  }
}

}  // namespace tsslab::formats

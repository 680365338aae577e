#include "tsslab/formats/builder/goal_columns.hpp"

#include <fmt/format.h>

#include <utility>

#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/column_names.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {

GoalColumns::GoalColumns(const ReadOptions& options) : decimal_mark_(options.decimal_mark) {
  for (const std::string& attribute : options.vertex_attributes) {
    Column& column = columns_.emplace_back(Column{attribute});
    if (attribute == "cost") column.chosen_name = options.cost_column;
    if (attribute == "value") column.chosen_name = options.value_column;
  }
}

bool GoalColumns::Column::is_named(std::string_view name) const {
  if (chosen_name.empty()) return goal_attribute(name) == attribute;
  return lower(trim(name)) == lower(trim(chosen_name));
}

bool GoalColumns::wants(std::string_view name) const {
  return std::ranges::any_of(columns_, [name](const Column& column) { return column.is_named(name); });
}

void GoalColumns::add(std::string_view name, Vertex v, std::string_view text, std::uint64_t line) {
  for (Column& column : columns_) {
    if (!column.is_named(name)) continue;
    std::vector<Cell>& cells = column.cells;
    if (cells.empty() || cells.back().vertex != v || cells.back().line != line)
      cells.push_back({v, line, std::string(trim(text))});
  }
}

std::vector<Decimal> GoalColumns::amounts(const Column& column, const Labels& labels, const InputPosition& input,
                                          char delimiter) const {
  constexpr std::size_t kSampled = 1000;
  std::vector<std::string_view> sample;
  for (std::size_t i = 0; i < std::min(column.cells.size(), kSampled); ++i) sample.emplace_back(column.cells[i].text);
  AmountReader amount_of(input, column.attribute, decimal_mark_);
  amount_of.learn_mark(sample, delimiter);
  const Decimal none(-1);
  std::vector<Decimal> all(labels.size(), none);
  for (const Cell& cell : column.cells) {
    if (cell.text.empty()) continue;
    const Decimal amount = amount_of(cell.text, cell.line), earlier = std::exchange(all[cell.vertex], amount);
    if (earlier == none || earlier == amount) continue;
    input.fail_at(cell.line,
                  fmt::format("the vertex {} has another {} already", shown(labels[cell.vertex]), column.attribute),
                  "remove one of the two");
  }
  if (const auto lacking = std::ranges::find(all, none); lacking != all.end()) {
    input.fail_at(0,
                  fmt::format("no {} for {} of {}, such as {}", column.attribute, std::ranges::count(all, none),
                              counted(all.size(), "vertex"), shown(labels[lacking - all.begin()])),
                  "give one to each");
  }
  return all;
}

VertexSet GoalColumns::marked(const Column& column, const Labels& labels, const InputPosition& input) {
  std::vector<std::optional<bool>> marks(labels.size());
  for (const Cell& cell : column.cells) {
    const std::string word = lower(cell.text);
    if (is_one_of(word, {"", "na", "nan", "none", "null"})) continue;
    const bool mark = is_one_of(word, {"1", "1.0", "1,0", "true", "t", "yes", "y", "x", "wahr", "vrai"});
    if (!mark && !is_one_of(word, {"0", "0.0", "0,0", "false", "f", "no", "n", "-", "falsch", "faux"})) {
      input.fail_at(cell.line, fmt::format("'{}' cannot be {}", column.attribute, shown(cell.text)),
                    "write true or 1; or false, 0 or nothing");
    }
    if (std::exchange(marks[cell.vertex], mark) != !mark) continue;
    input.fail_at(
        cell.line,
        fmt::format("the vertex {} is {} in one row and not in another", shown(labels[cell.vertex]), column.attribute),
        "remove one of the two");
  }
  VertexSet vertices;
  for (Vertex v = 0; v < marks.size(); ++v) {
    if (marks[v].value_or(false)) vertices.push_back(v);
  }
  return vertices;
}

void GoalColumns::read_into(VertexData& data, const Labels& labels, const InputPosition& input, char delimiter) const {
  if (data.source.empty()) data.source = input.name();
  for (const Column& column : columns_) {
    if (column.cells.empty()) continue;
    if (column.attribute == "cost" || column.attribute == "value") {
      std::vector<Decimal>& stated = column.attribute == "cost" ? data.costs : data.values;
      if (stated.empty()) stated = amounts(column, labels, input, delimiter);
    } else if (std::optional<VertexSet>& stated = column.attribute == "fixed" ? data.fixed : data.forbidden; !stated) {
      stated = marked(column, labels, input);
    }
  }
}

}  // namespace tsslab::formats

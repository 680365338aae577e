#include "tsslab/formats/readers.hpp"

#include <fmt/format.h>

#include "tsslab/formats/label_checks.hpp"
#include "tsslab/formats/table/column_names.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {

Vertex numbered_vertex(std::string_view number, Vertex count, const LineReader& lines) {
  if (number.empty()) lines.fail("the line lacks a vertex", "complete it, or download the file again if it is cut off");
  const std::uint64_t value = parse_count(number).value_or(0);
  if (value == 0 || value > count) {
    lines.fail(fmt::format("{} is not a vertex number from 1 to {}, the header's count", shown(number), count),
               "correct the line or the header");
  }
  return static_cast<Vertex>(value - 1);
}

bool next_content(LineReader& lines, std::string_view& line) {
  while (lines.next(line)) {
    line = trim(line);
    if (!line.empty() && line.front() != '%' && line.front() != '#') return true;
  }
  return false;
}

Direction stated_direction(std::string_view value) {
  const std::string key = lower(value);
  if (is_one_of(key, {"directed", "true", "yes", "1"})) return Direction::kDirected;
  return is_one_of(key, {"undirected", "mutual", "false", "no", "0"}) ? Direction::kUndirected : direction_word(value);
}

Direction direction_word(std::string_view value) {
  std::string key = name_key(folded(value));
  if (is_one_of(key, {"无向", "无向的", "無向", "無向的"})) return Direction::kUndirected;
  bool denied = false;
  for (const std::string_view no : {"un", "non", "no", "não", "nao", "nie", "ne", "не"}) {
    if (denied || !key.starts_with(no)) continue;
    key.erase(0, no.size());
    denied = true;
  }
  const bool known =
      is_one_of(key, {"directed", "orienté", "orientée", "dirigé", "dirigée", "dirigido", "dirigida", "direcionado",
                      "direcionada", "gerichtet", "orientato", "diretto", "skierowana", "orientovaná",
                      "ориентированное", "ориентированный", "направленное", "有向", "有向的"});
  return !known ? Direction::kUnstated : denied ? Direction::kUndirected : Direction::kDirected;
}

bool names_thresholds(std::string_view name, const NetworkBuilder& builder) {
  const std::string& chosen = builder.options().threshold_column;
  return builder.wants_thresholds() && (chosen.empty() ? is_threshold_name(name) : name_key(name) == name_key(chosen));
}

void add_two_modes(const Cells& rows, const Cells& columns, const LineReader& lines, NetworkBuilder& builder) {
  Labels plain;
  Labels prefixed;
  bool numbered = false;
  for (const int side : {0, 1}) {
    const Cells& labels = side == 0 ? rows : columns;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      numbered |= labels[i].empty();
      plain.add(labels[i]);
      prefixed.add(std::string(kSidePrefixes[side]) + (labels[i].empty() ? std::to_string(i + 1) : labels[i]));
    }
  }
  if (const std::optional<Vertex> twin = first_repeated(prefixed)) {
    lines.fail_at(0, fmt::format("two {} are called {}", *twin < rows.size() ? "rows" : "columns", shown(plain[*twin])),
                  "give each its own label");
  }
  const bool apart = !numbered && !first_repeated(plain);
  if (!apart) builder.note("the labels of the rows get the prefix L, and those of the columns R, to keep them apart");
  for (Vertex v = 0; v < plain.size(); ++v) builder.vertex(apart ? plain[v] : prefixed[v]);
}

}  // namespace tsslab::formats

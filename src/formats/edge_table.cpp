// One link in each row: plain and SNAP edge lists, KONECT, Network Repository's .edges, CSV, TSV and NetworkX's lists.
#include <fmt/format.h>

#include "tsslab/formats/label_checks.hpp"
#include "tsslab/formats/link_queue.hpp"
#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/table/dictionary.hpp"
#include "tsslab/formats/table/edge_columns.hpp"
#include "tsslab/formats/table/plain_row.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

constexpr std::uint64_t kLinksThatFitByChance = 10;

class EdgeTableReader {
 public:
  EdgeTableReader(LineReader& lines, NetworkBuilder& builder, Table& table)
      : lines_(lines),
        builder_(builder),
        options_(builder.options()),
        table_(table),
        preamble_(read_preamble(table.layout().comments)),
        columns_(choose_edge_columns(table, preamble_, lines, builder)),
        weight_of_(lines, "weight", options_.decimal_mark),
        weight_key_(options_.weight_column.empty() || is_digits(options_.weight_column) ? "weight"
                                                                                        : options_.weight_column) {
    if (columns_.weight) weight_of_.learn_mark(table.sampled(*columns_.weight), table.layout().delimiter);
  }

  void read() {
    builder_.set_direction(preamble_.direction);
    builder_.expect_links(lines_.expected_lines(), columns_.weight.has_value());
    const bool plain = may_have_plain_rows();
    while (true) {
      if (plain) read_plain_rows();
      if (!table_.next()) break;
      if (columns_.direction) take_direction(table_[*columns_.direction]);
      const std::string_view from = label_in(columns_.source, 0);
      const std::string_view to = label_in(columns_.target, 1);
      queue_.push(builder_.key_of(from), builder_.key_of(to),
                  columns_.dictionaries ? dictionary_weight() : column_weight(), from, to);
    }
    queue_.flush();
    if (columns_.dictionaries && builder_.wants_weights() && !found_key_) report_missing_key();
    if (preamble_.bipartite)
      builder_.note("the network is bipartite, so its two sides are labelled L1, L2, ... and R1, R2, ...");
    check_line_of_counts();
    apply_counts(preamble_, builder_);
  }

 private:
  bool may_have_plain_rows() const {
    const Layout& layout = table_.layout();
    return layout.numeric && is_one_of({&layout.delimiter, 1}, {" ", "\t", ",", ";"}) && layout.width <= 3 &&
           columns_.source == 0 && columns_.target == 1 && columns_.weight.value_or(2) == 2 && !columns_.direction &&
           !columns_.dictionaries && !preamble_.bipartite && options_.comment.empty();
  }

  void read_plain_rows() {
    const Layout& layout = table_.layout();
    for (PlainRow row{}; take_plain_row(lines_, layout.delimiter, layout.width, row);) {
      if (columns_.weight) {
        queue_.push(row.ends[0], row.ends[1], weight_of_(row.third));
      } else {
        queue_.push(row.ends[0], row.ends[1], std::nullopt);
      }
    }
  }

  std::string_view label_in(std::size_t column, int side) {
    const std::string_view label = table_[column];
    if (label.empty()) {
      lines_.fail(fmt::format("the row has no vertex in {}", table_.describe(column)),
                  "complete or remove it, or download the file again if it is cut off");
    }
    return preamble_.bipartite ? prefixed_[side].assign(kSidePrefixes[side]).append(label) : label;
  }

  void take_direction(std::string_view cell) {
    const Direction direction = stated_direction(cell);
    if (direction == Direction::kUnstated && !options_.directed) {
      lines_.fail(
          fmt::format("{} holds {}, not Directed or Undirected", table_.describe(*columns_.direction), shown(cell)),
          "correct it, or give --directed or --undirected (directed: true or false)");
    }
    queue_.flush();
    builder_.set_direction(direction);
  }

  std::optional<Decimal> column_weight() const {
    if (!columns_.weight) return std::nullopt;
    const std::string_view cell = table_[*columns_.weight];
    if (!cell.empty() && (is_digit(cell.front()) || !is_one_of(name_key(cell), {"na", "null", "none"})))
      return weight_of_(cell);
    if (options_.missing_weight.empty()) {
      lines_.fail(fmt::format("the row has no weight in {}", table_.describe(*columns_.weight)),
                  "complete it, or give " + option_hint("missing_weight", "1"));
    }
    return std::nullopt;
  }

  std::optional<Decimal> dictionary_weight() {
    const std::string_view cell = table_[2];
    if (cell.empty()) return std::nullopt;
    if (!cell.starts_with('{') || !cell.ends_with('}')) {
      lines_.fail(shown(cell) + " is not a dictionary of attributes, as in the first row", "correct it");
    }
    if (!builder_.wants_weights()) return std::nullopt;
    const std::optional<std::string_view> value = dictionary_value(cell, weight_key_);
    found_key_ |= value.has_value();
    has_attributes_ |= cell.size() > 2;
    return value ? std::optional(weight_of_(*value)) : std::nullopt;
  }

  void report_missing_key() {
    if (!options_.weight_column.empty()) {
      lines_.fail_at(0, "no link has the attribute " + shown(weight_key_), "correct weight_column");
    }
    if (has_attributes_) {
      builder_.note("no attribute is called 'weight'; " + option_hint("weight_column", "NAME") +
                    " takes weights from another");
    }
  }

  // A first line "VERTICES LINKS" looks like a link, and only the whole file shows that it fits too well.
  void check_line_of_counts() {
    const Layout& layout = table_.layout();
    if (!layout.numeric || !layout.header.empty() || !options_.header.empty() || !options_.skip_lines.empty() ||
        preamble_.counts_line != 0 || builder_.records() < 2) {
      return;
    }
    const Cells& first = layout.sample[0].cells;
    const std::uint64_t vertices = parse_count(first[0]).value_or(0);
    if (parse_count(first[first.size() == 3 && first[0] == first[1] ? 2 : 1]) != builder_.records() - 1) return;
    for (Vertex v = 2; v < builder_.labels().size(); ++v) {
      if (parse_count(builder_.labels()[v]).value_or(UINT64_MAX) > vertices) return;
    }
    const std::uint64_t line = layout.sample[0].line;
    const std::string skipping = option_hint("skip_lines", std::to_string(line));
    if (builder_.records() > kLinksThatFitByChance) {
      lines_.fail_at(line, "the line may be a link, or the counts of vertices and links",
                     fmt::format("skip it with {}, or keep it with {}", skipping, option_hint("header", "no")));
    }
    builder_.note(
        fmt::format("warning: line {} is read as a link, but may be the counts of vertices and links; {} skips it",
                    line, skipping));
  }

  LineReader& lines_;
  NetworkBuilder& builder_;
  const ReadOptions& options_;
  Table& table_;
  Preamble preamble_;
  EdgeColumns columns_;
  AmountReader weight_of_;
  std::string weight_key_;
  LinkQueue queue_{builder_};
  std::string prefixed_[2];
  bool found_key_ = false;
  bool has_attributes_ = false;
};

}  // namespace

void read_edge_table(LineReader& lines, NetworkBuilder& builder) {
  Table table(lines, builder.options());
  if (table.layout().width == 0 && !table.next()) {
    if (table.layout().comments.empty()) return;
    lines.fail_at(0, "the file holds only comments",
                  "check that it is whole; if labels start with # or %, give " + option_hint("comment", "none"));
  }
  EdgeTableReader(lines, builder, table).read();
  for (std::string& note : table.notes()) builder.note(std::move(note));
  for (std::string& doubt : doubts_about(builder.index())) builder.note(std::move(doubt));
}

}  // namespace tsslab::formats

// METIS: a line "VERTICES EDGES [FORMAT [CONSTRAINTS]]", and then each vertex's neighbours on a line of its own.
#include <fmt/format.h>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

struct MetisHeader {
  std::uint64_t line;
  Vertex vertices;
  std::uint64_t edges;
  std::uint64_t vertex_values;  // a size and weights, before the neighbours
  bool edge_weights;
};

struct MetisEntry {
  Vertex from;
  Vertex to;
  Decimal weight;

  auto operator<=>(const MetisEntry&) const = default;  // NOLINT(modernize-use-nullptr): Clang 14 sees a 0
};

MetisHeader read_metis_header(std::string_view line, const LineReader& lines, const NetworkBuilder& builder) {
  const auto words = first_words(line, 5);
  const std::uint64_t format = words.size() > 2 ? parse_count(words[2]).value_or(2) : 0;
  const std::uint64_t constraints = words.size() > 3 ? parse_count(words[3]).value_or(0) : 1;
  if (words.size() < 2 || words.size() > 4 || !std::ranges::all_of(words, is_digits) || constraints > kMaxColumns ||
      !is_one_of(std::to_string(format), {"0", "1", "10", "11", "100", "101", "110", "111"})) {
    lines.fail(shown(line) + " is not the METIS header 'VERTICES EDGES [FORMAT]'",
               "correct it, or read an edge list with " + option_hint("format", "edgelist"));
  }
  const Vertex vertices = builder.claimed_vertices(words[0], lines.number());
  const std::uint64_t vertex_values = format / 100 + (format / 10 % 10) * constraints;
  return {lines.number(), vertices, parse_count(words[1]).value_or(0), vertex_values, format % 10 == 1};
}

class MetisReader {
 public:
  MetisReader(LineReader& lines, NetworkBuilder& builder, const MetisHeader& header)
      : lines_(lines),
        builder_(builder),
        header_(header),
        weight_of_(lines, "weight", builder.options().decimal_mark),
        threshold_of_(lines, "threshold", builder.options().decimal_mark) {}

  void read() {
    choose_threshold();
    builder_.set_direction(Direction::kSymmetric);
    Vertex v = 0;
    // A blank line is an isolated vertex.
    for (std::string_view line; lines_.next(line);) {
      line = trim(line);
      if (line.starts_with('%') || line.starts_with('#') || (line.empty() && v == header_.vertices)) continue;
      if (v == header_.vertices) {
        lines_.fail(fmt::format("the header claims {}, but there are more lines", counted(v, "vertex")),
                    "correct it, or read an edge list with " + option_hint("format", "edgelist"));
      }
      read_vertex(v++, line);
    }
    // Editors strip the blank lines at the end, so the count of edges decides whether the file is whole.
    const std::uint64_t ends = from_lower_.size() + from_higher_.size();
    const bool whole = (ends + loops_) / 2 == header_.edges || ends / 2 + loops_ == header_.edges;
    if (!whole && v < header_.vertices) {
      builder_.count_mismatch(header_.line, header_.vertices, v, "vertex", true);
    } else if (!whole && ends != header_.edges) {
      builder_.count_mismatch(header_.line, header_.edges, ends / 2, "edge", true);
    }
    if (whole || v == header_.vertices || ends == header_.edges) check_symmetry();
    builder_.number_vertices(header_.vertices, header_.line);
    if (whole && v < header_.vertices) {
      builder_.note(fmt::format("warning: the header claims {}, but only {} have a line; the others are isolated",
                                counted(header_.vertices, "vertex"), v));
    }
  }

 private:
  void choose_threshold() {
    const std::string& column = builder_.options().threshold_column;
    if (!builder_.wants_thresholds()) return;
    if (!column.empty()) {
      threshold_place_ = parse_count(column).value_or(0);
      if (threshold_place_ != 0 && threshold_place_ <= header_.vertex_values) return;
      lines_.fail(fmt::format("threshold_column is {}, but each vertex has {}", shown(column),
                              counted(header_.vertex_values, "value")),
                  "give the number of one of them");
    }
    if (header_.vertex_values == 0) return;
    builder_.note("the vertex weights are ignored; " + option_hint("threshold_column", "1") +
                  " takes them as thresholds");
  }

  void read_vertex(Vertex v, std::string_view line) {
    for (std::uint64_t place = 1; place <= header_.vertex_values; ++place) {
      const std::string_view value = take_word(line);
      if (value.empty())
        lines_.fail("the line lacks the vertex weights that the header declares", "correct the line or the header");
      if (place == threshold_place_) builder_.set_threshold(v, threshold_of_(value), lines_);
    }
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      const Vertex other = numbered_vertex(word, header_.vertices, lines_);
      const std::string_view value = header_.edge_weights ? take_word(line) : "1";
      if (value.empty()) lines_.fail("the last neighbour has no weight", "correct the line or the header's format");
      const auto weight =
          header_.edge_weights && builder_.wants_weights() ? std::optional(weight_of_(value)) : std::nullopt;
      if (v <= other) builder_.add_link(v, other, weight);
      if (v == other) {
        ++loops_;
      } else {
        (v < other ? from_lower_ : from_higher_)
            .push_back({std::min(v, other), std::max(v, other), weight.value_or(Decimal())});
      }
    }
  }

  void check_symmetry() {
    std::ranges::sort(from_lower_);
    std::ranges::sort(from_higher_);
    const auto [lower, higher] = std::ranges::mismatch(from_lower_, from_higher_);
    if (lower == from_lower_.end() && higher == from_higher_.end()) return;
    const MetisEntry& odd = lower == from_lower_.end()     ? *higher
                            : higher == from_higher_.end() ? *lower
                                                           : std::min(*lower, *higher);
    lines_.fail_at(
        0, fmt::format("the lines of vertices {} and {} disagree on the edge between them", odd.from + 1, odd.to + 1),
        "list each edge from both ends with one weight, or read an edge list with " +
            option_hint("format", "edgelist"));
  }

  LineReader& lines_;
  NetworkBuilder& builder_;
  MetisHeader header_;
  AmountReader weight_of_;
  AmountReader threshold_of_;
  std::uint64_t threshold_place_ = 0;
  std::uint64_t loops_ = 0;
  // Each edge stands in the lines of both its ends.
  std::vector<MetisEntry> from_lower_;
  std::vector<MetisEntry> from_higher_;
};

}  // namespace

void read_metis(LineReader& lines, NetworkBuilder& builder) {
  std::string_view line;
  if (next_content(lines, line)) MetisReader(lines, builder, read_metis_header(line, lines, builder)).read();
}

}  // namespace tsslab::formats

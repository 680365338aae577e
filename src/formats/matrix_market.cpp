// Matrix Market, and Network Repository's form of it, whose banner may have one '%' or be absent.
// The entry in row i and column j is the arc from i to j.
#include <fmt/format.h>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

struct Banner {
  bool present = false;
  bool dense = false;
  bool pattern = false;
  bool complex = false;
  bool skew = false;
  Direction direction = Direction::kUnstated;
};

Banner read_banner(LineReader& lines) {
  Banner banner;
  lines.start_preview();
  for (std::string_view line; !banner.present && lines.next(line);) {
    line = trim(line);
    if (!line.empty() && line.front() != '%' && line.front() != '#') break;
    if (!name_key(line).starts_with("matrixmarket")) continue;
    const std::string words = lower(line);
    banner = {true, contains(words, "array"), contains(words, "pattern"), contains(words, "complex"),
              contains(words, "skew")};
    if (contains(words, "general") || contains(words, "asymmetric") || contains(words, "unsymmetric")) {
      banner.direction = Direction::kDirected;
    } else if (contains(words, "symmetric") || contains(words, "hermitian")) {
      banner.direction = Direction::kSymmetric;
    }
  }
  lines.start_reading();
  return banner;
}

// Returns the count of entries. They come column by column; a symmetric matrix gives only its lower triangle.
std::uint64_t read_dense_entries(LineReader& lines, NetworkBuilder& builder, Vertex n, bool triangle) {
  const AmountReader weight_of(lines, "weight", builder.options().decimal_mark);
  std::uint64_t entries = 0;
  Vertex row = 0;
  Vertex column = 0;
  for (std::string_view line; next_content(lines, line);) {
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++entries) {
      if (column == n) continue;
      if (Decimal::parse(word) != Decimal()) {
        builder.add_link(row, column, builder.wants_weights() ? std::optional(weight_of(word)) : std::nullopt);
      }
      if (++row < n) continue;
      ++column;
      row = triangle ? column : 0;
    }
  }
  return entries;
}

std::uint64_t read_sparse_entries(LineReader& lines, NetworkBuilder& builder, Vertex n, const Banner& banner) {
  const AmountReader weight_of(lines, "weight", builder.options().decimal_mark);
  const bool weighted = builder.wants_weights() && !banner.pattern;
  std::uint64_t unused = 0;
  std::uint64_t with_value = 0;
  for (std::string_view line; next_content(lines, line);) {
    const Vertex from = numbered_vertex(take_word(line), n, lines);
    const Vertex to = numbered_vertex(take_word(line), n, lines);
    const std::string_view value = take_word(line);
    if (weighted && value.empty() && with_value != 0 && builder.options().missing_weight.empty()) {
      lines.fail("the entry has no value", "complete it, or give " + option_hint("missing_weight", "1"));
    }
    with_value += value.empty() ? 0 : 1;
    unused += !take_word(line).empty() || (banner.pattern && !value.empty()) ? 1 : 0;
    builder.add_link(from, to, weighted && !value.empty() ? std::optional(weight_of(value)) : std::nullopt);
  }
  if (unused != 0 && builder.wants_weights()) {
    builder.note(
        fmt::format("{} with more values than the banner declares, which are ignored", counted(unused, "line")));
  }
  if (weighted && with_value != 0 && !banner.present) {
    builder.note("the third column is taken as the weight; " + option_hint("weight_column", "none") + " ignores it");
  }
  return builder.records();
}

}  // namespace

void read_matrix_market(LineReader& lines, NetworkBuilder& builder) {
  const Banner banner = read_banner(lines);
  if ((banner.complex || banner.skew) && (banner.dense || builder.wants_weights())) {
    lines.fail_at(1, "a complex or skew-symmetric matrix has values that cannot be weights",
                  "use the pattern of a coordinate file with " + option_hint("weight_column", "none"));
  }
  std::string_view line;
  if (!next_content(lines, line)) return;
  const std::uint64_t header_line = lines.number();
  const auto sizes = first_words(line, 4);
  if (sizes.size() != (banner.dense ? 2 : 3) || !std::ranges::all_of(sizes, is_digits)) {
    lines.fail(shown(line) + " is not the size line 'ROWS COLUMNS ENTRIES'",
               "correct it, or read an edge list with " + option_hint("format", "edgelist"));
  }
  const Vertex n = builder.claimed_vertices(sizes[0], header_line);
  if (builder.claimed_vertices(sizes[1], header_line) != n) {
    lines.fail(
        fmt::format("the matrix of {} rows and {} columns is not square, so it is no adjacency matrix", n, sizes[1]),
        "save the network as an edge list, with different labels for rows and columns");
  }
  const bool symmetric = banner.direction == Direction::kSymmetric;
  const std::uint64_t cells = symmetric ? std::uint64_t{n} * (n + 1) / 2 : std::uint64_t{n} * n;
  const std::uint64_t claimed = banner.dense ? cells : parse_count(sizes[2]).value_or(0);
  if (!banner.dense && claimed > kMaxArcs) {
    lines.fail(fmt::format("the header claims {} entries, above the limit of {} arcs", shown(sizes[2]), kMaxArcs),
               "correct the header");
  }
  builder.set_direction(banner.direction);
  const std::uint64_t found =
      banner.dense ? read_dense_entries(lines, builder, n, symmetric) : read_sparse_entries(lines, builder, n, banner);
  if (found != claimed) builder.count_mismatch(header_line, claimed, found, "record", found < claimed || banner.dense);
  builder.number_vertices(n, header_line);
}

}  // namespace tsslab::formats

// Finds the two columns that hold a link's ends: by the options, by their headings, or by their values.
#include <fmt/format.h>

#include <functional>
#include <numeric>
#include <set>

#include "tsslab/formats/table/edge_columns.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

bool all_numbers(const Values& values) { return std::ranges::all_of(values, is_number); }
bool no_numbers(const Values& values) { return std::ranges::none_of(values, is_number); }

// As "2024-01-31", "31/1/2024" and "10:30:00".
bool is_date_or_time(std::string_view value) {
  if (!is_digit(value.front()) || value.find_first_not_of("0123456789-/:.TZ+ ") != std::string_view::npos) return false;
  const bool iso =
      value.size() >= 10 && value[4] == '-' && value[7] == '-' && (value.size() == 10 || !is_digit(value[10]));
  return iso || std::ranges::count(value, '/') == 2 || std::ranges::count(value, ':') == 2;
}

std::size_t count_pairs(const Values& from, const Values& to) {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (std::size_t row = 0; row < from.size(); ++row) pairs.emplace(from[row], to[row]);
  return pairs.size();
}

std::set<std::uint64_t> counts_in(const Values& values) {
  std::set<std::uint64_t> counts;
  for (const std::string_view value : values) counts.insert(parse_count(value).value_or(0));
  return counts;
}

// Whether numbers never fall, and their greatest common divisor.
std::pair<bool, std::uint64_t> order_and_step(const Values& values) {
  std::vector<Decimal> numbers;
  std::uint64_t step = 0;
  for (const std::string_view value : values) {
    numbers.push_back(Decimal::parse(value).value_or(Decimal()));
    step = std::gcd(step, parse_count(value).value_or(1));
  }
  return {std::ranges::is_sorted(numbers), step};
}

// Three columns of a table, each with a value in every sampled row.
class ThreeColumns {
 public:
  ThreeColumns(Values a, Values b, Values c)
      : a_(std::move(a)), b_(std::move(b)), c_(std::move(c)), ab_(a_, b_), ac_(a_, c_), bc_(b_, c_) {}

  // The first holds row numbers or times, and the other two are the ends.
  Fit fit_last_two() const {
    if (a_.size() < 3) return Fit::kNone;
    const bool counting = counts_from(a_, 0) || counts_from(a_, 1);
    if (no_numbers(b_) && no_numbers(c_)) {
      if (ab_.shared + ac_.shared != 0) return Fit::kNone;
      const bool stamps = std::ranges::all_of(a_, [](std::string_view value) { return is_digit(value.front()); });
      return bc_.shared != 0 ? (stamps ? Fit::kGood : Fit::kFair) : counting ? Fit::kFair : Fit::kNone;
    }
    if (!std::ranges::all_of(b_, is_digits) || !std::ranges::all_of(c_, is_digits)) return Fit::kNone;
    if (!std::ranges::all_of(a_, is_digits)) {
      // Dates, and seconds with decimals, are no labels where the others are whole numbers.
      const bool stamps = std::ranges::all_of(a_, [](std::string_view value) {
        return is_digit(value.front()) && value.find_first_not_of("0123456789-/:.TZ+ ") == std::string_view::npos;
      });
      // As the "e" that some programs put before each edge.
      if (count_distinct(a_) == 1 && a_.size() >= 4 && are_numbered_links()) return Fit::kFair;
      return ab_.shared != 0 || bc_.shared == 0         ? Fit::kNone
             : stamps                                   ? Fit::kGood
             : bc_.of_both >= 0.3 && loops(b_, c_) == 0 ? Fit::kFair
                                                        : Fit::kNone;
    }
    const auto [rising, step] = order_and_step(a_);
    const std::size_t distinct = count_distinct(a_);
    // A weight equals the second vertex by chance, but a link seldom joins a vertex to itself.
    const bool loopless = 20 * loops(b_, c_) < a_.size();
    const bool apart = ab_.of_smaller <= 0.1 && ac_.of_smaller <= 0.1;
    if (!loopless || count_distinct(c_) < 3) return Fit::kNone;
    if (has_layers()) return Fit::kFair;
    // The second side of a bipartite network is numbered on from the first.
    const std::uint64_t least = *counts_in(a_).begin();
    const std::uint64_t highest = *counts_in(b_).rbegin();
    const bool numbered_on = !counting && step < 10 && least > highest && least - highest <= 3;
    if (distinct < 3 || numbered_on) return Fit::kNone;
    if (apart && other_than_weights(a_) == "timestamps" && other_than_weights(b_) != "timestamps")
      return bc_.shared != 0 ? Fit::kGood : Fit::kFair;
    const bool linked = loops(b_, c_) == 0 && bc_.shared != 0;
    const bool times =
        rising && ((apart && linked) || (step >= 10 && distinct >= 4 && order_and_step(b_).second < step));
    const bool odd_loops = loops(a_, b_) >= 2 && loops(b_, c_) == 0 && bc_.of_both >= 0.5 && bc_.of_both > ab_.of_both;
    // In a path or a tree, too, each row has a new first vertex.
    const bool overlap = counting ? bc_.shared != 0 || apart : bc_.of_both > 2 * ab_.of_both && bc_.of_both >= 0.3;
    const bool index =
        distinct == a_.size() && a_.size() >= 4 && ((overlap && !is_forest()) || (counting && are_numbered_links()));
    return times || odd_loops || index ? Fit::kFair : Fit::kNone;
  }

  // The second holds a weight or the kind of a link.
  Fit fit_outer_two() const {
    if (ac_.shared == 0 || 2 * loops(a_, c_) >= a_.size() || ab_.shared + bc_.shared != 0) return Fit::kNone;
    const auto fractional = [](std::string_view value) { return !is_digits(value); };
    if (all_numbers(b_) && no_numbers(a_) && no_numbers(c_)) return Fit::kGood;
    return no_numbers(c_) || (all_numbers(b_) && std::ranges::any_of(b_, fractional)) ? Fit::kFair : Fit::kNone;
  }

 private:
  static std::size_t loops(const Values& from, const Values& to) {
    std::size_t count = 0;
    for (std::size_t row = 0; row < from.size(); ++row) count += from[row] == to[row] ? 1 : 0;
    return count;
  }

  // Whether the last two columns are different links: very many, or such as use nearly every number from 0 or 1 on.
  // Few rows of vertices and weights may do so by chance, but hardly with the lower number always on one side.
  bool are_numbered_links() const {
    const std::size_t rows = b_.size();
    std::size_t upward = 0;
    std::size_t steps = 0;
    for (std::size_t row = 0; row < rows; ++row) {
      upward += parse_count(b_[row]) < parse_count(c_[row]) ? 1 : 0;
      steps += parse_count(b_[row]).value_or(0) + 1 == parse_count(c_[row]) ? 1 : 0;
    }
    // Where no vertex comes twice, so does no pair of a vertex and a weight.
    const std::size_t sources = count_distinct(b_);
    if (loops(b_, c_) != 0 || count_pairs(b_, c_) < rows || (sources + 1 >= rows && steps + 2 < rows)) return false;
    if (rows >= 100 && 2 * sources <= rows && !other_than_weights(c_)) return true;
    std::set<std::uint64_t> ends = counts_in(b_);
    ends.merge(counts_in(c_));
    return *ends.rbegin() <= ends.size() + ends.size() / 8 && (rows >= 12 || (rows >= 6 && upward % rows == 0));
  }

  // Whether the first column numbers the few layers of a multiplex network. As links, its rows would repeat.
  bool has_layers() const {
    return a_.size() >= 6 && 2 * count_distinct(a_) <= count_distinct(b_) && 5 * count_pairs(a_, b_) <= 4 * a_.size() &&
           ((loops(b_, c_) == 0 && bc_.of_both >= 0.3) || are_numbered_links());
  }

  // Whether the first two columns list each vertex's parent, or its successor on a ring.
  bool is_forest() const {
    std::size_t parents = 0;
    std::size_t successors = 0;
    for (std::size_t row = 0; row < a_.size(); ++row) {
      parents += parse_count(b_[row]) < parse_count(a_[row]) ? 1 : 0;
      successors += parse_count(b_[row]) == parse_count(a_[row]).value_or(0) + 1 ? 1 : 0;
    }
    return parents == a_.size() || successors + 1 >= a_.size();
  }

  Values a_, b_, c_;
  Overlap ab_, ac_, bc_;
};

// Labels that hold the delimiter fall apart, and their later pieces are then found in the first two columns too.
Fit fit_cut_labels(const Table& table) {
  const Layout& layout = table.layout();
  if (!layout.header.empty() || layout.width < 3) return Fit::kNone;
  Values ends = table.sampled(0);
  const Values second = table.sampled(1);
  const bool apart = Overlap(ends, second).shared == 0;
  if (layout.delimiter != kBlanks) {
    // "Lee, Ann Li, Bo" has the end of one label and the start of the next in its middle.
    Values starts;
    for (const std::string_view cell : second) {
      if (!contains(cell, " ")) return Fit::kNone;
      starts.push_back(cell.substr(cell.rfind(' ') + 1));
    }
    return apart && layout.delimiter == ',' && Overlap(ends, starts).shared != 0 ? Fit::kFair : Fit::kNone;
  }
  ends.insert(ends.end(), second.begin(), second.end());
  std::size_t text_columns = 0;
  for (std::size_t column = 2; column < layout.width; ++column) {
    Values words = table.sampled(column);
    if (column == 2 && !words.empty() && words[0].starts_with('{')) break;
    std::erase_if(
        words, [](std::string_view word) { return is_number(word) || word.starts_with('{') || word.ends_with('}'); });
    if (words.empty()) continue;
    if (Overlap(ends, words).shared != 0 || (++text_columns == 2 && apart && !layout.numeric)) return Fit::kFair;
  }
  return Fit::kNone;
}

std::string columns_hint(std::size_t source, std::size_t target) {
  return fmt::format("--source-column {0} --target-column {1} (source_column: {0}, target_column: {1})", source + 1,
                     target + 1);
}

// `columns` are those that may hold vertices, the usual two first.
EndColumns ends_by_values(const Table& table, const std::vector<std::size_t>& columns, NetworkBuilder& builder) {
  const Layout& layout = table.layout();
  const EndColumns pairs[] = {{columns[0], columns[1]}, {columns[1], columns[2]}, {columns[0], columns[2]}};
  const auto reading = [&](Fit fit, EndColumns ends, const std::string& rest) {
    return Reading{
        fit, fmt::format("a link from {} to {}{}", table.describe(ends.source), table.describe(ends.target), rest),
        columns_hint(ends.source, ends.target)};
  };
  const auto is_full = [&](std::size_t column) { return table.sampled(column).size() == layout.sample.size(); };
  Fit later = Fit::kNone;
  Fit outer = Fit::kNone;
  if (std::all_of(columns.begin(), columns.begin() + 3, is_full) && !table.sampled(columns[2])[0].starts_with('{')) {
    const ThreeColumns three(table.sampled(columns[0]), table.sampled(columns[1]), table.sampled(columns[2]));
    later = three.fit_last_two();
    outer = three.fit_outer_two();
  }
  const Fit cut = fit_cut_labels(table);
  // The pieces of labels overlap in many ways.
  if (cut != Fit::kNone && later != Fit::kGood) later = Fit::kNone;
  if (cut != Fit::kNone && (outer != Fit::kGood || layout.width > 3)) outer = Fit::kNone;
  const Choice choice = {"each row",
                         {reading(Fit::kFair, pairs[0], ""),
                          reading(later, pairs[1], ", after a row number or a time stamp"),
                          reading(outer, pairs[2], ""),
                          {cut, "a link between two labels with blanks or commas in them",
                           "double quotes around those labels, or a tab between them, in the file"}},
                         layout.sample[0].line};
  const std::size_t taken = builder.settle(choice);
  if (taken != 0 && layout.header.empty()) {
    builder.note(fmt::format("each row is read as {}; {} overrules that", choice.readings[taken].what,
                             choice.readings[0].advice));
  }
  return pairs[taken];
}

// How many of the columns, from the first on, hold the date and the time of links whose ends follow.
std::size_t count_leading_dates(const Table& table, const std::vector<std::size_t>& columns) {
  const auto values = [&](std::size_t place) { return table.sampled(columns[place]); };
  std::size_t dates = 0;
  while (dates < columns.size() && std::ranges::all_of(values(dates), is_date_or_time)) ++dates;
  if (dates == 0 || dates + 2 > columns.size() || Overlap(values(0), values(1)).shared != 0) return 0;
  const auto both = [&](const auto& test) {
    return std::ranges::all_of(values(dates), test) && std::ranges::all_of(values(dates + 1), test);
  };
  return both(is_digits) || both(std::not_fn(is_number)) ? dates : 0;
}

// Whether a column and its neighbour hold only 0 and 1, as in a matrix that a stray cell or column has spoilt.
bool holds_entries(const Table& table, std::size_t column) {
  const auto is_binary = [&table](std::size_t at) {
    const Values values = table.sampled(at);
    const auto zeros = static_cast<std::size_t>(std::ranges::count(values, "0"));
    return values.size() >= 3 && zeros != 0 && zeros + std::ranges::count(values, "1") == values.size();
  };
  return table.layout().width > 3 && is_binary(column) && (is_binary(column + 1) || is_binary(column - 1));
}

// Whether a table without a header is much wider than long, as a list written on one line is.
bool lies_on_its_side(const Layout& layout) {
  return layout.header.empty() && layout.whole && layout.width > 8 && layout.width > 2 * layout.sample.size();
}

}  // namespace

EndColumns choose_ends(const Table& table, const Preamble& preamble, const LineReader& lines, NetworkBuilder& builder) {
  const Layout& layout = table.layout();
  const ReadOptions& options = builder.options();
  std::optional<EndColumns> known = named_ends(layout.header);
  builder.use(&ReadOptions::source_column);
  builder.use(&ReadOptions::target_column);
  const bool guessed = !known && (options.source_column.empty() || options.target_column.empty());
  if (!known) known = paired_ends(layout.header);
  if (!known) known = lettered_ends(layout.header);
  constexpr std::size_t kNone = SIZE_MAX;
  std::size_t source = known ? known->source : kNone;
  std::size_t target = known ? known->target : kNone;
  if (!options.source_column.empty()) source = table.column(options.source_column, "source_column");
  if (!options.target_column.empty()) target = table.column(options.target_column, "target_column");
  std::vector<std::size_t> likely;
  std::vector<std::size_t> unlikely;
  for (std::size_t column = 0; column < std::min<std::size_t>(layout.width, 64); ++column) {
    if (column == source || column == target) continue;
    const bool bare =
        table.sampled(column).empty() || (!layout.header.empty() && is_bookkeeping_name(layout.header[column]));
    (bare || layout.width == 2 ? unlikely : likely).push_back(column);
  }
  if (source == kNone && target == kNone) {
    if (lies_on_its_side(layout)) {
      lines.fail_at(layout.sample[0].line,
                    fmt::format("the table has {} but only {}, so it seems to be no list of links",
                                counted(layout.width, "column"), counted(layout.sample.size(), "row")),
                    "save a link in each row, or if it has that, give " + columns_hint(0, 1));
    }
    likely.erase(likely.begin(), likely.begin() + count_leading_dates(table, likely));
  }
  if (source == kNone && target == kNone && likely.size() > 2 && options.weight_column != "3" &&
      layout.counts.cells.empty() && preamble.counts_line == 0 && !preamble.konect) {
    const EndColumns ends = ends_by_values(table, likely, builder);
    source = ends.source;
    target = ends.target;
  }
  likely.insert(likely.end(), unlikely.begin(), unlikely.end());
  for (const std::size_t column : likely) {
    if (source == kNone || target == kNone) (source == kNone ? source : target) = column;
  }
  if (source == kNone || target == kNone) {
    const bool tuples =
        !layout.sample.empty() && !layout.sample[0].cells.empty() && layout.sample[0].cells[0].find_first_of("([") == 0;
    lines.fail_at(
        layout.rows.empty() ? 0 : layout.rows[0].line,
        fmt::format("the rows have one {}, but a link needs two vertices", tuples ? "tuple" : "cell"),
        tuples ? "remove the brackets" : "name what separates them with " + option_hint("delimiter", "CHARACTER"));
  }
  if (guessed && !layout.header.empty() && layout.header[target].size() > 1 && is_weight_name(layout.header[target])) {
    lines.fail_at(0, fmt::format("the table lacks a column of vertices, as {} holds none", table.describe(target)),
                  "add it, or name both with " + option_hint("source_column", "NAME") + " and target_column");
  }
  if (guessed && !layout.header.empty() && target != 0 && holds_entries(table, target)) {
    lines.fail_at(
        0, fmt::format("{} holds only 0 and 1, as in a matrix, but not all cells fit one", table.describe(target)),
        "remove what is neither a label nor a number, or if each row is a link, give " + columns_hint(source, target));
  }
  if (source == target) lines.fail_at(0, "source_column and target_column are the same column", "name both");
  if (guessed && !layout.header.empty()) {
    builder.note(fmt::format("the first row is taken for a header, with links from {} to {}; {} and {} overrule that",
                             table.describe(source), table.describe(target), option_hint("header", "no"),
                             option_hint("source_column", "NAME")));
  } else if (layout.header.empty() && options.header.empty() && !layout.numeric && !layout.sample.empty() &&
             source == 0) {
    const Cells& first = layout.sample[0].cells;
    const auto cell = [&first](std::size_t column) { return shown(column < first.size() ? first[column] : ""); };
    builder.note(fmt::format("no header is recognised, so line {} links {} and {}; {} skips it", layout.sample[0].line,
                             cell(source), cell(target), option_hint("header", "yes")));
  }
  return {source, target};
}

}  // namespace tsslab::formats

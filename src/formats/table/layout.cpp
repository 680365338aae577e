// Samples a table's first rows, and finds their delimiter: the one that splits most of them into sound cells, or under
// which a row holds known headings. Then it has comments, titles and the header told from the body.
#include "tsslab/formats/table/layout.hpp"

#include <map>

#include "tsslab/formats/table/row_splitter.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

class LayoutFinder {
 public:
  LayoutFinder(LineReader& lines, const ReadOptions& options) : lines_(lines), options_(options) {}

  Layout find(Rows kind) && {
    layout_.comment_marks = marks_are_usual() ? "#%" : options_.comment == "none" ? "" : options_.comment;
    const std::optional<std::uint64_t> skipped = options_.skip_lines.empty() ? 0 : parse_count(options_.skip_lines);
    if (!skipped) lines_.fail_at(0, "skip_lines cannot be " + shown(options_.skip_lines), "give a whole number");
    layout_.rows_line = std::min(*skipped, UINT64_MAX - 1) + 1;
    if (marks_are_usual() && is_by_networkx(lines_.head())) {
      layout_.rows_line = std::max<std::uint64_t>(layout_.rows_line, 4);
      layout_.comment_marks.clear();
    }
    layout_.delimiter = choose_delimiter();
    layout_.rows = sample(layout_.delimiter);
    layout_.whole = lines_.ended() && layout_.rows.size() < kSampleRows;
    judge_marked_rows(layout_, options_);
    layout_.first_line = layout_.rows_line;
    if (options_.header != "yes" || !take_comment_as_stated_header(kind)) separate(layout_, options_, kind);
    return std::move(layout_);
  }

 private:
  bool marks_are_usual() const { return is_one_of(options_.comment, {"", "spaced"}); }

  // With the comments that may be data.
  SampleRows sample(char delimiter) {
    SampleRows rows;
    RowSplitter splitter(lines_, delimiter);
    layout_.comments.clear();
    lines_.start_preview();
    std::size_t marked_rows = 0;
    for (std::string_view line; rows.size() < kSampleRows + marked_rows && lines_.next(line);) {
      const std::string_view text = trim(line);
      const std::uint64_t number = lines_.number();
      if (number < layout_.rows_line || text.empty() || is_ruler(text)) continue;
      const bool marked = layout_.comment_marks.find(text.front()) != std::string::npos;
      if (marked && rows.size() <= kMostTitles + marked_rows) layout_.comments.push_back({number, {std::string(text)}});
      const bool shaped = may_be_data(text, delimiter) || is_lone_tag(text);
      if (marked && !(marks_are_usual() && shaped && std::ranges::count(text, '"') % 2 == 0)) continue;
      marked_rows += marked ? 1 : 0;
      const char first = line.front();
      const std::size_t empty_at_end = line.size() - (line.find_last_not_of(delimiter) + 1);
      const bool sound = splitter.split(line) == RowSplitter::Quotes::kSound;
      Cells cells(splitter.cells().begin(), splitter.cells().end());

      if (!cells.empty() || !sound)
        rows.push_back({number, std::move(cells), sound, marked, first, empty_at_end != 0, empty_at_end});
    }
    layout_.tags = has_tags(rows);
    for (SampleRow& row : rows) {
      if (delimiter != kBlanks) break;
      row.cells.resize(cells_before_comment({row.cells.begin(), row.cells.end()}, layout_.comment_marks, layout_.tags));
    }
    return rows;
  }

  // Whether a link's second vertex starts with a comment mark. Below a header, it may be in a later column.
  bool has_tags(const SampleRows& rows) const {
    const bool shifted = !rows.empty() && contains(" \"", {&rows[0].first, 1}) && named_ends(rows[0].cells);
    return std::ranges::any_of(rows, [&](const SampleRow& row) {
      for (std::size_t i = 1; i < std::min<std::size_t>(row.cells.size(), shifted ? 3 : 2); ++i) {
        if (row.cells[i].size() > 1 && contains(layout_.comment_marks, row.cells[i].substr(0, 1))) return true;
      }
      return false;
    });
  }

  SampleRows surest_rows(char delimiter) {
    SampleRows rows = sample(delimiter);
    if (!std::ranges::all_of(rows, &SampleRow::marked))
      std::erase_if(rows, [](const SampleRow& row) { return row.marked; });
    return rows;
  }

  std::optional<char> stated_delimiter() {
    std::optional<char> stated;
    // Excel's own way to name it.
    const std::string first = lower(lines_.head().substr(0, 6));
    if (first.starts_with("sep=") && first.ends_with('\n') && first.size() == 6) {
      stated = lines_.head()[4];
      layout_.rows_line = std::max<std::uint64_t>(layout_.rows_line, 2);
    }
    const std::string& name = options_.delimiter;
    if (name.empty()) return stated;
    const std::map<std::string, char> names = {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'},
                                               {"\\t", '\t'},  {"space", kBlanks}, {"pipe", '|'}};
    if (names.contains(name)) return names.at(name);
    if (name.size() == 1 && name != "\"") return name.front();
    lines_.fail_at(0, "the delimiter cannot be " + shown(name),
                   "give one character, or comma, semicolon, tab or space");
  }

  // Whether the delimiter only occurs within cells that blanks separate: in "1 2 0,5", in a dictionary, or in labels.
  static bool lies_within_cells(RowSpan by_delimiter, RowSpan by_blanks, char delimiter) {
    const auto two_numbers_first = [](const SampleRow& row) {
      const auto words = first_words(row.cells.empty() ? std::string_view() : row.cells[0], 2);
      return words.size() == 2 && is_digits(words[0]) && is_digits(words[1]);
    };
    const auto value_third = [delimiter](const SampleRow& row) {
      if (row.cells.size() < 3 || contains(row.cells[0] + row.cells[1], {&delimiter, 1})) return false;
      return row.cells[2].starts_with('{') || (delimiter == ',' && is_number(row.cells[2]));
    };
    const auto one_link = [](const SampleRow& row) {
      return row.cells.size() == 2 ||
             (row.cells.size() == 3 && (is_number(row.cells[2]) || row.cells[2].starts_with('{')));
    };
    const auto ends_overlap = [](RowSpan rows) { return Overlap(column_of(rows, 0), column_of(rows, 1)).of_both; };
    const auto in_labels = [&] {
      if (!std::ranges::all_of(by_blanks, one_link)) return false;
      const auto uncut = [](const SampleRow& row) { return row.cells.size() < 2; };
      const bool ragged = count_widths(by_delimiter) > 1 && std::ranges::any_of(by_delimiter, uncut);
      return (ragged && count_widths(by_blanks) == 1 && ends_overlap(by_blanks) >= ends_overlap(by_delimiter)) ||
             (ends_overlap(by_blanks) > 0 && ends_overlap(by_blanks) > 2 * ends_overlap(by_delimiter));
    };
    return std::ranges::all_of(lower_rows(by_delimiter), two_numbers_first) ||
           (delimiter != '\t' && (std::ranges::all_of(lower_rows(by_blanks), value_third) || in_labels()));
  }

  // Files of numbers often mix tabs and spaces, so tabs count as blanks where that changes no cell.
  static bool tabs_are_blanks(const SampleRows& by_tabs, const SampleRows& by_blanks) {
    if (by_tabs.size() != by_blanks.size() || !starts_with_numbers(by_blanks.back())) return false;
    for (std::size_t i = 0; i < by_tabs.size(); ++i) {
      const std::size_t cells = filled(by_tabs[i].cells);
      if (cells >= 2 && (cells != by_blanks[i].cells.size() || cells != by_blanks.back().cells.size())) return false;
    }
    return true;
  }

  char choose_delimiter() {
    if (const std::optional<char> stated = stated_delimiter()) return *stated;
    const SampleRows by_blanks = surest_rows(kBlanks);
    const bool blanks_are_sound = std::ranges::all_of(by_blanks, &SampleRow::sound);
    char best = kBlanks;
    std::size_t best_score = 0;
    for (const char delimiter : {'\t', ';', ',', '|'}) {
      if (!contains(lines_.head(), {&delimiter, 1})) continue;
      const SampleRows rows = surest_rows(delimiter);
      const RowSpan lower = lower_rows(rows);
      std::size_t score = 0;
      // Quotes that do not enclose whole cells speak for another delimiter.
      for (const SampleRow& row : lower) score += filled(row.cells) < 2 ? 0 : row.sound ? 2 : blanks_are_sound ? 0 : 1;
      if (named_header(rows, delimiter, options_)) {
        score += 2 * kSampleRows;
      } else if (greatest_width(by_blanks) == 1 && greatest_width(rows) > 1) {
        ++score;  // the last rows of an adjacency list may be vertices alone
      } else if (score < lower.size() || lies_within_cells(rows, by_blanks, delimiter)) {
        continue;
      }
      if (score <= best_score) continue;
      best = delimiter == '\t' && tabs_are_blanks(rows, by_blanks) ? kBlanks : delimiter;
      best_score = score;
    }
    return best;
  }

  void separate(Layout& layout, const ReadOptions& options, Rows kind) {
    separate_body(layout, options, kind);
    const std::uint64_t body_line = layout.sample.empty() ? UINT64_MAX : layout.sample.front().line;
    std::erase_if(layout.comments, [body_line](const SampleRow& comment) { return comment.line > body_line; });
    if (layout.header.empty() && options.header != "no") find_commented_header(layout, lines_, options);
  }

  // The header that the user speaks of may be a comment. It is, if the first row looks like the others.
  bool take_comment_as_stated_header(Rows kind) {
    if (layout_.comments.empty()) return false;
    Layout trial = layout_;
    ReadOptions unstated = options_;
    unstated.header.clear();
    separate(trial, unstated, kind);
    const bool header_row = trial.header_choice.readings.empty() || trial.header_choice.best() == 1;
    if (header_row || !trial.titles.empty() || (trial.header.empty() && trial.commented_names.empty())) return false;
    const RowSpan below = RowSpan(trial.sample).subspan(1);
    const auto is_data = [below](const std::string& cell) { return is_number(cell) || recurs(cell, below); };
    const std::string& comment = trial.comments.back().cells[0];
    const bool no_remark = !trial.header.empty() || (comment.size() > 1 && !is_blank(comment[1]));
    if (!no_remark && std::ranges::none_of(trial.sample[0].cells, is_data)) return false;
    trial.header_choice = {};
    trial.first_line = trial.sample[0].line;
    layout_ = std::move(trial);
    return true;
  }

  LineReader& lines_;
  const ReadOptions& options_;
  Layout layout_;
};

}  // namespace

Layout find_layout(LineReader& lines, const ReadOptions& options, Rows kind) {
  return LayoutFinder(lines, options).find(kind);
}

}  // namespace tsslab::formats

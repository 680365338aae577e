#include "tsslab/runner/summary.hpp"

#include <fmt/format.h>

#include <map>

namespace tsslab {
namespace {

std::size_t display_width(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

struct SizeTally {
  std::int64_t jobs = 0, done = 0, sum = 0, best = INT64_MAX;

  std::string text() const {
    if (done == 0) return "-";
    const double mean = static_cast<double>(sum) / static_cast<double>(done);
    return (done == 1 ? std::to_string(best) : fmt::format("{:.1f} ({})", mean, best)) + (done < jobs ? "*" : "");
  }
};

}  // namespace

std::string format_table(const std::vector<std::vector<std::string>>& rows, std::size_t left_columns) {
  constexpr std::size_t kPageWidth = 120, kGap = 2;
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], display_width(row[column]));
    }
  }
  std::string text;
  for (std::size_t first = 1, end = 1; first < widths.size(); first = end) {
    for (std::size_t used = widths[0]; end < widths.size(); ++end) {
      used += kGap + widths[end];
      if (used > kPageWidth && end > first) break;
    }
    if (first > 1) text += '\n';
    for (const auto& row : rows) {
      for (std::size_t column = 0; column < end; column = std::max(column + 1, first)) {
        const std::string padding(widths[column] - display_width(row[column]), ' ');
        text.append(column == 0 ? 0 : kGap, ' ');
        text += column < left_columns ? row[column] + padding : padding + row[column];
      }
      text.erase(text.find_last_not_of(' ') + 1).push_back('\n');
    }
  }
  return text;
}

std::string summary_table(const Store& store) {
  constexpr std::size_t kMostCells = 2000;
  const Matrix& matrix = store.matrix;
  std::map<std::uint32_t, std::map<std::uint32_t, SizeTally>> tallies;
  std::map<std::uint32_t, std::string> columns;
  bool any_done = false, incomplete = false;
  for (const JobRow& job : matrix.jobs) {
    columns.try_emplace(job.algorithm, matrix.algorithms[job.algorithm].label);
    SizeTally& tally = tallies[job.network][job.algorithm];
    if (tallies.size() * columns.size() > kMostCells)
      return "Too many entries for a table; tsslab-report shows them.\n";
    ++tally.jobs;
    const bool done = store.done(job.id);
    (done ? any_done : incomplete) = true;
    if (!done) continue;
    const std::int64_t size = store.find(job.id)->size;
    ++tally.done;
    tally.sum += size;
    tally.best = std::min(tally.best, size);
  }
  if (!any_done) return {};

  std::vector<std::vector<std::string>> rows = {{"network"}};
  for (const auto& [algorithm, label] : columns) rows[0].push_back(label);
  for (auto& [network, by_algorithm] : tallies) {
    rows.push_back({matrix.networks[network].label});
    for (const auto& [algorithm, label] : columns) rows.back().push_back(by_algorithm[algorithm].text());
  }
  return fmt::format("Target set size: mean (best){}\n{}", incomplete ? "; * marks a cell with jobs not done" : "",
                     format_table(rows));
}

std::string describe_counts(const JobCounts& counts) {
  return fmt::format("{} of {} jobs done, {} failed, {} remaining", counts.done,
                     counts.done + counts.failed + counts.remaining, counts.failed, counts.remaining);
}

}  // namespace tsslab

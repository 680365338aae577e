#include "tsslab/runner/summary.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

namespace tsslab {
namespace {

std::size_t display_width(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

struct OutcomeTally {
  std::int64_t jobs = 0, done = 0;
  double sum = 0, best = 0;

  void add(double outcome, bool maximised) {
    best = done++ == 0 ? outcome : maximised ? std::max(best, outcome) : std::min(best, outcome);
    sum += outcome;
  }
  std::string text() const {
    if (done == 0) return "-";
    const double mean = sum / static_cast<double>(done);
    const std::string means = best == std::floor(best) ? fmt::format("{:.1f}", mean) : fmt::format("{:.6g}", mean);
    return (done == 1 ? fmt::format("{}", best) : fmt::format("{} ({})", means, best)) + (done < jobs ? "*" : "");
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
  std::map<std::uint32_t, std::map<std::uint32_t, OutcomeTally>> tallies;
  std::map<std::uint32_t, std::string> columns;
  bool any_done = false, incomplete = false;
  for (const JobRow& job : matrix.jobs) {
    columns.try_emplace(job.algorithm, matrix.algorithms[job.algorithm].label);
    OutcomeTally& tally = tallies[job.network][job.algorithm];
    if (tallies.size() * columns.size() > kMostCells)
      return "Too many entries for a table; tsslab-report shows them.\n";
    ++tally.jobs;
    const bool done = store.done(job.id);
    (done ? any_done : incomplete) = true;
    const NetworkInfo& network = matrix.networks[job.network];
    if (done) tally.add(store.find(job.id)->outcome(network), network.maximises());
  }
  if (!any_done) return {};

  std::string text;
  for (const auto& [objective, title] :
       {std::pair("size", "Target set size"), std::pair("cost", "Target set cost"),
        std::pair("spread", "Active vertices"), std::pair("value", "Value of the active vertices")}) {
    std::vector<std::vector<std::string>> rows = {{"network"}};
    for (const auto& [algorithm, label] : columns) rows[0].push_back(label);
    for (auto& [network, by_algorithm] : tallies) {
      if (matrix.networks[network].objective != objective) continue;
      rows.push_back({matrix.networks[network].label});
      for (const auto& [algorithm, label] : columns) rows.back().push_back(by_algorithm[algorithm].text());
    }
    if (rows.size() == 1) continue;
    text += fmt::format("{}{}: mean (best){}\n{}", text.empty() ? "" : "\n", title,
                        incomplete ? "; * marks a cell with jobs not done" : "", format_table(rows));
  }
  return text;
}

std::string describe_counts(const JobCounts& counts) {
  return fmt::format("{} of {} jobs done, {} failed, {} remaining", counts.done,
                     counts.done + counts.failed + counts.remaining, counts.failed, counts.remaining);
}

}  // namespace tsslab

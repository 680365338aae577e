#include "tsslab/formats/label_checks.hpp"

#include <fmt/format.h>

#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"
#include "tsslab/graph/decimal.hpp"

namespace tsslab::formats {

std::optional<Vertex> first_repeated(const Labels& labels) {
  LabelIndex index;
  for (Vertex v = 0; v < labels.size(); ++v) {
    if (index.intern(labels[v]) != v) return v;
  }
  return std::nullopt;
}

std::vector<std::string> doubts_about(LabelIndex& index) {
  const Labels& labels = index.labels();
  std::string twins;
  std::string_view word;
  std::string_view missing;
  std::string_view shortened;
  std::string_view fractional;
  std::uint64_t words = 0;
  for (Vertex v = 0; v < labels.size(); ++v) {
    const std::string_view label = labels[v];
    if (is_digits(label) && (label.front() != '0' || label.size() == 1)) continue;
    const std::optional<Decimal> number = Decimal::parse(label);
    if (contains(label, "E+") && is_number(label)) shortened = label;
    if (is_one_of(label, {"NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None"})) missing = label;
    if (number && contains(label, ".") && fractional.empty()) fractional = label;
    if (!number && words++ == 0) word = label;
    if (number && twins.empty() && number->text() != label && index.find(number->text())) {
      twins = fmt::format("{} and {}", shown(label), shown(number->text()));
    }
  }
  std::vector<std::string> doubts;
  if (!twins.empty()) doubts.push_back("warning: labels are kept exactly, so " + twins + " are two vertices");
  if (!shortened.empty()) {
    doubts.push_back(
        fmt::format("warning: the label {} looks like an id that a spreadsheet has rounded", shown(shortened)));
  }
  if (doubts.empty() && !fractional.empty()) {
    doubts.push_back(
        fmt::format("labels are kept exactly, also those such as {} that look like amounts", shown(fractional)));
  }
  if (!missing.empty()) {
    doubts.push_back(
        fmt::format("warning: the label {} is read as a vertex, but may mark a missing value", shown(missing)));
  } else if (words != 0 && words <= 10 && 2 * words < labels.size()) {
    doubts.push_back(fmt::format("warning: the labels are numbers but for {}, such as {}, which may be a stray row",
                                 words, shown(word)));
  }
  return doubts;
}

}  // namespace tsslab::formats

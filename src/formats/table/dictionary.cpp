#include "tsslab/formats/table/dictionary.hpp"

namespace tsslab::formats {
namespace {

// Takes the text up to the first `stop` outside quotes and brackets, and drops the stop.
std::string_view take_until(std::string_view& text, char stop) {
  char quote = 0;
  std::int64_t depth = 0;
  std::size_t at = 0;
  for (; at < text.size() && (text[at] != stop || quote != 0 || depth > 0); ++at) {
    const char c = text[at];
    if (quote != 0) {
      if (c == '\\') ++at;
      if (c == quote) quote = 0;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (c == ')' || c == ']' || c == '}') {
      --depth;
    }
  }
  const std::string_view taken = trim(text.substr(0, at));
  text.remove_prefix(std::min(at + 1, text.size()));
  return taken;
}

std::string_view unwrapped(std::string_view value) {
  const std::size_t open = value.find('(');
  if (open != std::string_view::npos && open != 0 && value.ends_with(')')) {
    value = value.substr(open + 1, value.size() - open - 2);
  }
  if (value.starts_with("u'")) value.remove_prefix(1);  // Python 2
  const bool in_quotes = value.size() >= 2 && (value.front() == '\'' || value.front() == '"');
  return in_quotes ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

DictionaryWeights::DictionaryWeights(const LineReader& lines, NetworkBuilder& builder)
    : lines_(lines), builder_(builder), weight_of_(lines, "weight", builder.options().decimal_mark) {
  const std::string& chosen = builder.options().weight_column;
  key_ = chosen.empty() || is_digits(chosen) ? "weight" : lower(chosen);
}

std::optional<Decimal> DictionaryWeights::operator()(std::string_view cell) {
  if (cell.empty()) return std::nullopt;
  if (!cell.starts_with('{') || !cell.ends_with('}')) {
    lines_.fail(shown(cell) + " is not a dictionary of attributes, as in the first row", "correct it");
  }
  std::optional<Decimal> weight;
  for (cell = cell.substr(1, cell.size() - 2); !cell.empty();) {
    std::string_view entry = take_until(cell, ',');
    const std::string_view name = unwrapped(take_until(entry, ':'));
    if (weight || !builder_.wants_weights() || (name != key_ && lower(name) != key_)) {
      unused_.add(name);
      continue;
    }
    weight = weight_of_(unwrapped(trim(entry)));
    found_ = true;
  }
  return weight;
}

void DictionaryWeights::finish() {
  const bool lacking = builder_.wants_weights() && !found_;
  if (builder_.wants_weights() && !builder_.use(&ReadOptions::weight_column).empty() && lacking) {
    lines_.fail_at(0, "no link has the attribute " + shown(key_),
                   unused_.names().empty() ? "remove weight_column" : suggest_name(key_, unused_.names()));
  }
  builder_.note_unused("edge", unused_.names(),
                       lacking ? option_hint("weight_column", "NAME") + " takes weights from one" : "");
}

}  // namespace tsslab::formats

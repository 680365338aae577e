#include "tsslab/results/record_layout.hpp"

#include <algorithm>

namespace tsslab {
namespace {

constexpr std::string_view kFirstVersion = "tsslab journal 1", kSecondVersion = "tsslab journal 2\n";

}  // namespace

RecordLayout RecordLayout::current() {
  static const Counts counts = [] {
    Counts found{};
    std::size_t index = 0;
    for_each_record([&]<class Record>(const Record*) {
      const Record blank;
      Record::fields(blank, [&](const char*, const auto&) { ++found[index]; });
      ++index;
    });
    return found;
  }();
  return RecordLayout(counts);
}

std::string RecordLayout::journal_version() {
  const Counts counts = current().counts_;
  return std::string(kSecondVersion).append(counts.begin(), counts.end());
}

std::optional<RecordLayout> RecordLayout::of_journal(std::string_view version) {
  if (version == kFirstVersion) return oldest();
  Counts counts{};
  if (!version.starts_with(kSecondVersion) || version.size() != kSecondVersion.size() + counts.size())
    return std::nullopt;
  std::ranges::copy(version.substr(kSecondVersion.size()), counts.begin());
  if (!std::ranges::equal(counts, current().counts_, std::less_equal())) return std::nullopt;
  return RecordLayout(counts);
}

}  // namespace tsslab

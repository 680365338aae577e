#include "tsslab/formats/read_network.hpp"

#include <fmt/format.h>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab {
namespace formats {
namespace {

struct Format {
  std::string_view name;
  void (*read)(LineReader&, NetworkBuilder&);
  std::string_view delimiter = "";
};

constexpr Format kFormats[] = {
    {"edgelist", read_edge_table},   {"snap", read_edge_table},     {"konect", read_edge_table},
    {"edges", read_edge_table},      {"networkx", read_edge_table}, {"csv", read_edge_table},
    {"tsv", read_edge_table, "tab"}, {"mtx", read_matrix_market},   {"matrix-market", read_matrix_market},
    {"metis", read_metis},           {"pajek", read_pajek},         {"gml", read_gml},
    {"graphml", read_graphml},       {"dltm", read_dltm},
};

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.emplace_back(format.name);
  return names;
}

// With each choice in the one spelling that the readers compare.
ReadOptions checked(ReadOptions options, const std::string& file) {
  for (const ReadOptionSpec& spec : read_option_specs()) {
    std::string& value = options.*spec.member;
    if (value.empty() || spec.choices.empty()) continue;
    value = lower(value);
    if (std::ranges::find(spec.choices, value) != spec.choices.end()) continue;
    throw InputError({file}, fmt::format("{} cannot be {}", spec.key, shown(value)), suggest_name(value, spec.choices));
  }
  if (options.header == "true") options.header = "yes";
  if (options.header == "false") options.header = "no";
  return options;
}

// The key of an option that is set and that only tables have; else empty.
std::string table_option(const ReadOptions& options) {
  for (const ReadOptionSpec& spec : read_option_specs()) {
    const bool for_tables =
        is_one_of(spec.key, {"delimiter", "comment", "header", "skip_lines", "source_column", "target_column"});
    if (for_tables && !(options.*spec.member).empty()) return spec.key;
  }
  return "";
}

Network read_checked(std::istream& bytes, const std::string& name, ReadOptions options, ReadReport& report) {
  std::vector<std::string> notes;
  LineReader lines(bytes, name, options.encoding, notes);
  refuse_stand_ins(lines);
  const std::string for_tables = table_option(options);
  report.format = options.format.empty() ? detect_format(lines, !for_tables.empty()) : options.format;
  const Format* format = std::ranges::find(kFormats, report.format, &Format::name);

  if (options.delimiter.empty()) options.delimiter = format->delimiter;
  NetworkBuilder builder(lines, options, notes);
  if (!for_tables.empty() && format->read != read_edge_table) {
    builder.note(fmt::format("warning: {} has no effect on the format {}; {} reads the file as a table", for_tables,
                             format->name, option_hint("format", "edgelist")));
  }
  lines.start_reading();
  format->read(lines, builder);
  if (!options.threshold_file.empty()) {
    std::ifstream file = open_input(options.threshold_file);
    LineReader table(file, options.threshold_file, options.encoding, notes);
    refuse_stand_ins(table);
    read_threshold_table(table, builder);
  }
  return std::move(builder).finish(report);
}

}  // namespace
}  // namespace formats

const std::vector<ReadOptionSpec>& read_option_specs() {
  using O = ReadOptions;
  static const std::vector<ReadOptionSpec> specs = {
      {"format", "The file's format (default: told by content and extension)", &O::format, formats::format_names()},
      {"encoding", "The text's encoding, such as windows-1251 (default: as marked, else UTF-8, else Windows-1252)",
       &O::encoding},
      {"delimiter", "What separates a table's cells: a character, comma, semicolon, tab or space", &O::delimiter},
      {"decimal_mark", "Settles whether 1,234 is near one or above a thousand", &O::decimal_mark, {"point", "comma"}},
      {"comment", "The characters that start a comment in a table, or none (default: # and %)", &O::comment},
      {"header", "Whether a table's first row names its columns", &O::header, {"yes", "no", "true", "false"}},
      {"skip_lines", "How many lines above a table to pass over", &O::skip_lines},
      {"source_column", "The column where a link starts, by name or by number from 1", &O::source_column},
      {"target_column", "The column where a link ends", &O::target_column},
      {"weight_column", "The column or edge attribute that holds the weights, or none", &O::weight_column},
      {"missing_weight", "The weight of a link that has none, where others have one", &O::missing_weight},
      {"label_attribute", "The vertex attribute of GML or GraphML that names the vertices, or id", &O::label_attribute},
      {"threshold_file", "A second table, with a vertex and its threshold in each row", &O::threshold_file, {}, true},
      {"vertex_column", "The column of threshold_file that names the vertices", &O::vertex_column},
      {"threshold_column", "The vertex attribute, or the column of threshold_file, that holds the thresholds, or none",
       &O::threshold_column},
      {"duplicates",
       "Which weight a repeated link keeps (default: first)",
       &O::duplicates,
       {"first", "last", "min", "max", "sum", "refuse"}},
      {"count_mismatch",
       "What to do when a header's counts are not the body's",
       &O::count_mismatch,
       {"warn", "refuse"}},
  };
  return specs;
}

Network read_network(std::istream& bytes, const std::string& name, const ReadOptions& options, ReadReport* report) {
  ReadReport unused;
  try {
    return formats::read_checked(bytes, name, formats::checked(options, name), report != nullptr ? *report : unused);
  } catch (const std::bad_alloc&) {
    throw InputError({name}, "the network does not fit in the memory limit",
                     "ask for more memory, or use a part of it");
  }
}

Network read_network(const std::filesystem::path& path, const ReadOptions& options, ReadReport* report) {
  std::ifstream file = formats::open_input(path);
  return read_network(file, path.string(), options, report);
}

}  // namespace tsslab

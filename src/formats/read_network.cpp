#include "tsslab/formats/read_network.hpp"

#include <fmt/format.h>

#include "tsslab/formats/archive.hpp"
#include "tsslab/formats/formats.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab {
namespace formats {
namespace {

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
  if (options.format == "tsv" && options.delimiter.empty()) options.delimiter = "tab";
  return options;
}

void read_table_file(const std::string& path, const ReadOptions& options, std::vector<std::string>& notes,
                     const std::function<void(LineReader&)>& read) {
  if (path.empty()) return;
  std::ifstream file = open_input(path);
  read_unpacked(file, path, {.network = false}, notes, [&](ByteSource& bytes) {
    LineReader table(bytes, options.encoding, notes);
    refuse_stand_ins(table);
    read(table);
  });
}

Network read_text(ByteSource& bytes, const ReadOptions& options, ReadReport& report) {
  std::vector<std::string> notes;
  LineReader lines(bytes, options.encoding, notes);
  refuse_stand_ins(lines);
  NetworkBuilder builder(lines, options, notes);
  builder.use(&ReadOptions::encoding);
  builder.use(&ReadOptions::member);
  read_any_format(lines, builder);
  read_table_file(builder.use(&ReadOptions::threshold_file), options, notes,
                  [&](LineReader& table) { read_threshold_table(table, builder); });
  read_table_file(options.vertex_file, options, notes, [&](LineReader& table) { read_vertex_table(table, builder); });
  return std::move(builder).finish(report);
}

Network read_checked(std::istream& in, const std::string& name, const ReadOptions& options, ReadReport& report) {
  Network network;
  std::vector<std::string> notes;
  read_unpacked(in, name, {.member = options.member}, notes, [&](ByteSource& bytes) {
    ReadReport own;
    network = read_text(bytes, options, own);
    report = own;
  });
  network.notes.insert(network.notes.begin(), notes.begin(), notes.end());
  return network;
}

}  // namespace
}  // namespace formats

const std::vector<ReadOptionSpec>& read_option_specs() {
  using O = ReadOptions;
  static const std::vector<ReadOptionSpec> specs = {
      {"format", "The file's format (default: told by content and extension)", &O::format, formats::format_names()},
      {"member", "The file to read from an archive that holds several networks", &O::member},
      {"encoding", "The text's encoding, such as windows-1251 (default: as marked, else UTF-8, else Windows-1252)",
       &O::encoding},
      {"delimiter", "What separates a table's cells: a character, comma, semicolon, tab or space", &O::delimiter},
      {"decimal_mark", "Settles whether 1,234 is near one or above a thousand", &O::decimal_mark, {"point", "comma"}},
      {"comment",
       "The characters that start a comment in a table (default: # and %), none, or spaced: # and % before a blank",
       &O::comment},
      {"header",
       "Whether a table's first row names its columns, or counts its vertices and links",
       &O::header,
       {"yes", "no", "counts", "true", "false"}},
      {"skip_lines", "How many lines above a table to pass over", &O::skip_lines},
      {"source_column", "The column where a link starts, by name or by number from 1", &O::source_column},
      {"target_column", "The column where a link ends", &O::target_column},
      {"weight_column", "The column or edge attribute that holds the weights, or none", &O::weight_column},
      {"missing_weight", "The weight of a link that has none, where others have one", &O::missing_weight},
      {"label_attribute", "The vertex attribute that names the vertices, or id", &O::label_attribute},
      {"threshold_file", "A second table, with a vertex and its threshold in each row", &O::threshold_file, {}, true},
      {"vertex_file",
       "A table with the columns vertex and any of threshold, cost, value, fixed and forbidden",
       &O::vertex_file,
       {},
       true},
      {"vertex_column", "The column of threshold_file or vertex_file that names the vertices", &O::vertex_column},
      {"threshold_column", "The vertex attribute, or the column of threshold_file, that holds the thresholds, or none",
       &O::threshold_column},
      {"duplicates",
       "Which weight a repeated link keeps (default: first); without weights, sum counts the repeats",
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

VertexData read_vertex_file(const ReadOptions& options, Network& network) {
  ReadReport report;
  formats::read_table_file(options.vertex_file, options, network.notes, [&](formats::LineReader& table) {
    std::vector<std::string> notes;
    formats::NetworkBuilder builder(table, options, notes);
    builder.set_direction(formats::Direction::kUndirected);
    for (Vertex v = 0; v < network.labels.size(); ++v) builder.vertex(network.labels[v]);
    formats::read_vertex_table(table, builder);
    Network vertices = std::move(builder).finish(report);
    network.labels = std::move(vertices.labels);
    network.thresholds = std::move(vertices.thresholds);
    network.notes.insert(network.notes.end(), vertices.notes.begin(), vertices.notes.end());
  });
  return report.vertices;
}

}  // namespace tsslab

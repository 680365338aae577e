#include "tsslab/formats/read_options.hpp"

namespace tsslab::formats {

const std::vector<ReadOptionSpec>& text_options() {
  using O = ReadOptions;
  static const std::vector<ReadOptionSpec> specs = {
      {"format", "The file's format (default: told by content and extension)", &O::format},
      {"member", "The file to read from an archive that holds several networks, or the sheet of a workbook",
       &O::member},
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
      {"cost_column", "The vertex attribute, or the heading in vertex_file, that holds the costs (default: cost)",
       &O::cost_column},
      {"value_column", "The same for the values (default: value)", &O::value_column},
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

}  // namespace tsslab::formats

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tsslab/graph/vertex_data.hpp"

// What a caller asks of the readers, and what they report beside the network.
namespace tsslab {

// An empty text means the default. read_option_specs() describes each.
struct ReadOptions {
  std::optional<bool> directed;    // default: the file's word, else undirected
  bool ignore_weights = false;     // the caller has its own, so the file's cannot be at fault
  bool ignore_thresholds = false;  // likewise
  std::string format;
  std::string encoding;
  std::string delimiter;
  std::string decimal_mark;
  std::string comment;
  std::string header;
  std::string skip_lines;
  std::string source_column;
  std::string target_column;
  std::string weight_column;
  std::string missing_weight;
  std::string label_attribute;
  std::string threshold_file;
  std::string vertex_column;
  std::string threshold_column;
  std::string duplicates;
  std::string count_mismatch;
  std::string member;
  std::string vertex_file;
  // Those of "cost", "value", "fixed" and "forbidden" that are wanted in the report.
  std::vector<std::string> vertex_attributes;
  std::string cost_column = {};
  std::string value_column = {};
  bool keep_other_columns = false;  // of `vertex_file`, in the report
};

// An option of the readers that takes text. The experiment file's keys, the command line's flags and the schema
// are all made from these.
struct ReadOptionSpec {
  std::string key;  // as in YAML; the flag has dashes for its underscores
  std::string help;
  std::string ReadOptions::*member;
  std::vector<std::string> choices;  // empty: any text
  bool is_path = false;
};

// What a file held beside its network.
struct ReadReport {
  std::string format;
  std::uint64_t records = 0;  // links as the file lists them
  std::uint64_t self_loops = 0;
  std::uint64_t duplicates = 0;
  VertexData vertices;
};

namespace formats {
// read_option_specs() without the choices of `format`, which only the list of readers knows.
const std::vector<ReadOptionSpec>& text_options();
}  // namespace formats

}  // namespace tsslab

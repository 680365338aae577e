#pragma once

#include "tsslab/formats/read_options.hpp"
#include "tsslab/formats/text/input_position.hpp"
#include "tsslab/graph/labels.hpp"

namespace tsslab::formats {

// The cells of one file that a goal wants: its vertices' costs and values, and which are fixed or forbidden.
class GoalColumns {
 public:
  explicit GoalColumns(const ReadOptions& options);

  // Whether a column or vertex attribute of this name is one of them.
  bool wants(std::string_view name) const;
  // Passes over any other name. Of two with one meaning on a line, the first counts.
  void add(std::string_view name, Vertex v, std::string_view text, std::uint64_t line);
  // Adds to `data` what that lacks. Throws InputError at a bad cell, or if only some vertices have an amount.
  void read_into(VertexData& data, const Labels& labels, const InputPosition& input, char delimiter) const;

 private:
  struct Cell {
    Vertex vertex;
    std::uint64_t line;
    std::string text;
  };
  struct Column {
    std::string attribute;
    std::string chosen_name = {};  // by cost_column or value_column
    std::vector<Cell> cells = {};

    bool is_named(std::string_view name) const;
  };

  std::vector<Decimal> amounts(const Column& column, const Labels& labels, const InputPosition& input,
                               char delimiter) const;
  static VertexSet marked(const Column& column, const Labels& labels, const InputPosition& input);

  std::string decimal_mark_;
  std::vector<Column> columns_;
};

}  // namespace tsslab::formats

#pragma once

#include "tsslab/formats/table/rows.hpp"

namespace tsslab::formats {

// The body of a table, row by row. Blank rows, comments and repeats of the header are passed over.
class Table {
 public:
  Table(LineReader& lines, const ReadOptions& options, Rows kind);

  const Layout& layout() const { return layout_; }
  // The column that an option names, by heading or by number from 1. Throws InputError.
  std::size_t column(const std::string& name_or_number, std::string_view option) const;
  // "column 3" or "column 'weight'", for messages.
  std::string describe(std::size_t column) const;
  // The column's cells in the first rows, without the empty ones.
  Values sampled(std::size_t column) const { return column_of(layout_.sample, column); }

  bool next();
  // Empty if the row ends before it.
  std::string_view operator[](std::size_t column) const {
    return column < size_ ? rows_.cells()[column] : std::string_view();
  }

  // What was passed over or assumed, once all rows are read.
  std::vector<std::string> notes(NetworkBuilder& builder) const;

 private:
  bool repeats_header() const;
  [[noreturn]] void refuse_width() const;

  LineReader& lines_;
  Layout layout_;
  RowReader rows_;
  std::vector<std::string> notes_;
  bool needs_full_rows_;  // among names that blanks separate, uneven rows show that some names have spaces
  std::size_t size_ = 0;
  std::uint64_t repeated_headers_ = 0;
};

}  // namespace tsslab::formats

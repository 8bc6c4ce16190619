#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "data/find_columns.h"
#include "data/number_reader.h"
#include "support/table_reader.h"

namespace dgcc::data {

/// A file of columns of numbers, which is read in pieces. Every member throws InputError.
class NumberTable {
 public:
  /// `expected` are names that tell the header from a title.
  NumberTable(const std::filesystem::path& file, const std::vector<std::string>& expected);

  /// One for each column; empty where it has none.
  const std::vector<std::string>& headings() const { return reader_.header().row.cells; }
  bool has_headings() const { return reader_.header().has_names; }
  /// Going by the first row, it holds text.
  bool is_label(std::size_t column) const;
  /// It has neither a heading nor a first value.
  bool is_empty(std::size_t column) const;

  /// Reads the file through.
  void for_each_row(const std::function<void(const TableRow&)>& visit);
  double number(const TableRow& row, std::size_t column);
  [[noreturn]] void fail(const TableRow& row, const std::string& message) const {
    reader_.fail(row, message);
  }

 private:
  std::filesystem::path file_;
  TableLayout layout_;
  TableReader reader_;
  NumberReader numbers_;
};

}  // namespace dgcc::data

#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/output/atomic_file.h"
#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// Numbers are written with the fewest digits that read back as the same double.
class CsvFile {
 public:
  /// The names need no quotes, being the language's.
  CsvFile(const std::filesystem::path& path, const std::vector<std::string>& columns);

  /// Whole rows, one after another.
  void add(std::span<const double> values);
  /// Brings the file up to date under its name. More rows may follow.
  void publish();

 private:
  /// Rows that cannot be written wait for the next try, so that the file never has a gap.
  void write_pending();

  AtomicFile file_;
  std::size_t width_;
  std::string pending_;
  bool published_ = false;
};

void write_csv(const std::filesystem::path& path, const std::vector<std::string>& columns,
               std::span<const double> values);

/// The numbers of a table, by column.
struct CsvColumns {
  std::vector<std::string> names;
  std::vector<std::vector<double>> values;
};

/// A file as CsvFile writes it, less a last row that is still being written. InputError otherwise.
CsvColumns read_own_csv(const std::filesystem::path& path);

/// Collective. A row for each node of a mesh with one shape, in the order of its cells.
void write_nodal_csv(const std::filesystem::path& path, const Solution& solution);

}  // namespace dgcc::runtime

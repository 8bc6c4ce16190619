#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/output/solution.h"
#include "runtime/output/vtk_arrays.h"

namespace dgcc::runtime {

/// A file of this rank's cells, as Lagrange cells that share no points, so that it holds the
/// solution's very polynomials.
class VtuFile {
 public:
  /// Evaluates the solution. The last `room` bytes of values are left for `finish` to compress.
  VtuFile(std::filesystem::path path, const Solution& solution, std::size_t room);

  /// Needs only the solution's columns, so another thread may call it while the solver steps.
  /// Gives the file's stamp, a checksum of its data.
  std::uint32_t finish();

 private:
  struct Batch {
    Shape shape = Shape::Interval;
    std::size_t points_per_cell = 0;
    std::vector<double> rows;
  };

  void compress_oldest();

  std::filesystem::path path_;
  const Columns& columns_;
  double t_;
  std::size_t cells_;
  bool has_levels_;
  VtkArrays arrays_;
  std::int64_t points_ = 0;  ///< In the arrays so far.
  std::deque<Batch> waiting_;
  std::size_t waiting_bytes_ = 0;
};

/// The index of several ranks' files.
void write_pvtu(const std::filesystem::path& path, const Solution& solution,
                std::span<const std::string> pieces, std::uint32_t stamp);

/// The first lines of each XML file.
std::string xml_prologue(std::uint32_t stamp);

}  // namespace dgcc::runtime

#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <string>

#include "data/lattice.h"
#include "dgcc/error.h"

namespace dgcc::data {

struct GridRequest {
  std::filesystem::path file;
  std::string name;                     ///< A column or variable. May be empty.
  int dim = 0;                          ///< Of the mesh.
  std::array<double, 3> low{}, high{};  ///< The box that the mesh spans.
  Place place;                          ///< Of the call in the program.
};

/// A file's values under a mesh. It is constant along the axes that the file lacks.
class Grid {
 public:
  Grid(GridRequest request, Lattice lattice);

  /// Linear along each axis, and constant up to one spacing outside. Thread-safe. Throws InputError
  /// further outside, and where a point that counts has no data.
  double at(const std::array<double, 3>& position) const;
  /// Of the points and values that are kept.
  const std::string& digest() const { return digest_; }

 private:
  /// A position along an axis: `weight` of the way from point `index` to the next.
  struct Station {
    std::size_t index = 0;
    double weight = 0;
  };
  using Stations = std::array<Station, 3>;

  Station locate(int axis, const std::array<double, 3>& position) const;
  double blend(const Stations& stations) const;
  [[noreturn]] void refuse_outside(int axis, const std::array<double, 3>& position) const;

  GridRequest request_;
  Lattice lattice_;
  std::array<double, 3> per_spacing_{};
  std::string digest_;
};

/// Tells the format by the content, and keeps only the part under the mesh. Throws InputError.
std::shared_ptr<const Grid> read_grid(const GridRequest& request);

}  // namespace dgcc::data

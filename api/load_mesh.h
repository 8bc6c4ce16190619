#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "dsl/program.h"
#include "runtime/mesh/mesh.h"

namespace dgcc::runtime {
struct RawMesh;
}

namespace dgcc::api {

/// A mesh that a caller holds in memory. Points count from 0.
struct MeshArrays {
  struct Cells {
    runtime::Shape shape = runtime::Shape::Interval;
    int order = 1;                    ///< Of the geometry: 1 to 4.
    std::vector<std::int64_t> nodes;  ///< Cell after cell, in Gmsh's order; either way round.
  };
  struct Boundary {
    std::string name;
    /// Face after face, each one's corners in any order: `dim` of them, or 4 in a mesh of hexes.
    std::vector<std::int64_t> corners;
  };

  int dim = 0;
  std::vector<double> coordinates;  ///< `dim` for each point.
  std::vector<Cells> cells;
  std::vector<Boundary> boundaries;  ///< Numbered from 1, in this order.
};

/// A mesh before a law has said what its boundaries are. Cheap to copy.
/// Every member throws InputError.
class UnconnectedMesh {
 public:
  /// Reads a file at once; a built-in mesh is only made by `connect`.
  explicit UnconnectedMesh(const dsl::MeshRequest& request);
  explicit UnconnectedMesh(const std::filesystem::path& file);
  explicit UnconnectedMesh(const MeshArrays& arrays);

  int dim() const;

  /// Halves the mesh width `refinements` times, and gives each boundary face its condition or its
  /// periodic partner. Before allocating, it refuses a mesh that would not fit in memory together
  /// with one of `ranks` shares of the solution.
  std::shared_ptr<const runtime::Mesh> connect(const dsl::Lowered& program, int refinements = 0,
                                               int ranks = 1) const;

 private:
  dsl::MeshRequest request_;
  std::shared_ptr<const runtime::RawMesh> raw_;  ///< Null for a built-in mesh.
};

}  // namespace dgcc::api

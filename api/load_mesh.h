#pragma once

#include <filesystem>
#include <memory>

#include "dgcc/dgcc.h"
#include "dsl/program.h"
#include "runtime/mesh/mesh.h"

namespace dgcc::runtime {
struct RawMesh;
}

namespace dgcc::api {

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
  /// with one of `ranks` shares of the solution. Under `adapt`, it leaves the halving to the
  /// solver.
  std::shared_ptr<const runtime::Mesh> connect(const dsl::Lowered& program, int refinements = 0,
                                               int ranks = 1) const;

 private:
  dsl::MeshRequest request_;
  std::shared_ptr<const runtime::RawMesh> raw_;  ///< Null for a built-in mesh.
};

}  // namespace dgcc::api

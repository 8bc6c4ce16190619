#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/device/device.h"
#include "runtime/mesh/mesh.h"
#include "runtime/parallel/communicator.h"
#include "runtime/solver/adapting/leaf_share.h"
#include "runtime/solver/plan.h"
#include "runtime/solver/problem.h"

namespace dgcc::runtime {

/// What a solver is made from.
struct SolverParts {
  std::shared_ptr<const Mesh> mesh;
  std::shared_ptr<Communicator> communicator;
  std::vector<std::int32_t> owners;  ///< Each cell's rank; empty for one rank.
  LawSummary law;
  Controls controls;
  Units units = {};  ///< The solver keeps these.
  KernelPlan plan;
  Device* device = nullptr;
  std::unique_ptr<Module> module;
  /// The solver fills these in. Under `adapt` it changes `mesh` and `owners` too.
  std::shared_ptr<const Mesh> coarse_mesh;
  std::shared_ptr<LeafShare> leaves;
  int shallowest = 0;  ///< Of all ranks' levels.
  int deepest = 0;

  int owner(int cell) const { return owners.empty() ? 0 : owners[cell]; }
  bool owns(int cell) const { return owner(cell) == communicator->rank(); }
  bool adapts() const { return law.adapting.is_on(); }
  std::optional<CellPoint> find(const CellPoint& in_coarse) const {
    if (leaves) return leaves->find(in_coarse);
    return owns(in_coarse.cell) ? std::optional(in_coarse) : std::nullopt;
  }
  int components() const { return static_cast<int>(law.state_columns.size()); }
};

}  // namespace dgcc::runtime

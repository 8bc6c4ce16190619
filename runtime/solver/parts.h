#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/device/device.h"
#include "runtime/mesh/mesh.h"
#include "runtime/parallel/communicator.h"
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

  int owner(int cell) const { return owners.empty() ? 0 : owners[cell]; }
  bool owns(int cell) const { return owner(cell) == communicator->rank(); }
  int components() const { return static_cast<int>(law.state_columns.size()); }
};

}  // namespace dgcc::runtime

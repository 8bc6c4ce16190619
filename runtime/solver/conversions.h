// Between the user's units and the kernels'.
#pragma once

#include <memory>

#include "runtime/solver/parts.h"
#include "runtime/solver/readings.h"

namespace dgcc::runtime {

/// The mesh whose geometry the kernels are given.
std::shared_ptr<const Mesh> mesh_for_kernels(const SolverParts& parts);

Scales for_kernels(const Units& units, Scales scales);
Readings for_the_user(const Units& units, Readings readings);
/// A row of Solver::evaluate.
void convert_for_the_user(const Units& units, int dim, std::span<double> row);

}  // namespace dgcc::runtime

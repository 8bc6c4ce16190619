// The values of the built-in names that are measured on a mesh.
#pragma once

#include "dsl/law.h"
#include "runtime/parallel/communicator.h"
#include "runtime/solver/solver.h"

namespace dgcc::api {

/// The mesh's longest extent along an axis.
double domain_size(const runtime::Mesh& mesh);

/// The largest `wavespeed` of the law's initial data, in any direction, at points inside every
/// cell. It depends on neither the order, the precision nor the ranks.
double initial_wavespeed(const dsl::Law& law, const runtime::Mesh& mesh);

/// Collective. The same of the state that a solver holds.
double present_wavespeed(const dsl::Law& law, const runtime::Solver& solver,
                         runtime::Communicator& ranks);

}  // namespace dgcc::api

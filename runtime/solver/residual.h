#pragma once

#include <span>

#include "runtime/solver/plan.h"
#include "runtime/solver/readings.h"
#include "runtime/solver/solver.h"

namespace dgcc::runtime {

/// The largest rate of change, over its largest so far. Each variable's counts in the largest size
/// that the variable has had, and not at all where it is round-off. It updates the memory in
/// `progress`, and a second call for the same state changes nothing.
double residual_of(std::span<const double> rates, const Readings& present, const KernelPlan& plan,
                   Progress& progress);

}  // namespace dgcc::runtime

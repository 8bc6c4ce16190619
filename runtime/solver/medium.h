#pragma once

#include <vector>

#include "runtime/solver/cell_layout.h"
#include "runtime/solver/device_array.h"

namespace dgcc::runtime {

/// How many entries templates/shared/medium_layout.h gives a cell.
int medium_entries(const MediumSummary& medium, const kernels::Sizes& sizes);

/// For each kind of element, its blocks' coefficients. A rank works out its neighbours' too, so
/// nothing is exchanged. May throw InputError.
std::vector<Scalars> build_medium(const CellLayout& layout, const CoefficientSource& source);

}  // namespace dgcc::runtime

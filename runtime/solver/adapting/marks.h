#pragma once

#include <vector>

#include "runtime/solver/spatial_operator.h"

namespace dgcc::runtime {

/// [owned cell][kernels::Marks], after `begin`, for the state of the last stage. With a
/// `search_depth`, a cell is rough too if the law's initial data have a feature in it that the
/// state lacks, and that cells so many levels finer would show.
std::vector<double> find_marks(const CellLayout& layout, const SpatialOperator& spatial,
                               const Arguments& of_state, int search_depth);

}  // namespace dgcc::runtime

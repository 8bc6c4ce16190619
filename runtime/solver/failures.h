#pragma once

#include <string>

#include "runtime/solver/cell_layout.h"
#include "runtime/solver/readings.h"

namespace dgcc::runtime {

/// Such as `x = 0.5` or `(x, y) = (0.5, 1)`.
std::string describe_position(const Point& position, int dim);

// These are collective, and throw the same error on every rank.

[[noreturn]] void throw_bad_initial_data(const CellLayout& layout, const Readings& readings);
/// InputError for boundary data, else SolutionError.
[[noreturn]] void throw_failure(const CellLayout& layout, const Readings& readings, double t);
/// Names the node at which a stiff source has no solution, and the field `state` there.
[[noreturn]] void throw_unsolved(const CellLayout& layout, const Readings& readings,
                                 DeviceAddress state, double t);
/// Names the place and the variable that change fastest, going by the field `rate`.
[[noreturn]] void throw_collapse(const CellLayout& layout, const Scales& scales, DeviceAddress rate,
                                 double t, double dt);

}  // namespace dgcc::runtime

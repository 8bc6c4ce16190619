#pragma once

// A weight is finite, continuous and above 0, but may be 0 on the boundary. These throw InputError
// where it is not.

#include <functional>

#include "runtime/solver/problem.h"

namespace dgcc::runtime {

double weight_inside(const Mesh& mesh, const Weight& weight, const Point& position);
double weight_on_boundary(const Mesh& mesh, const Weight& weight, int cell, const Point& position);

/// Tries the cells that are `wanted`, and their faces.
void check_weight(const Mesh& mesh, const Weight& weight, const std::function<bool(int)>& wanted);

/// A point well inside a cell.
Point middle_of(const Mesh& mesh, int cell);

}  // namespace dgcc::runtime

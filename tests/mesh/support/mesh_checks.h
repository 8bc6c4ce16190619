#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runtime/mesh/connect.h"

namespace dgcc::testing {

/// Condition k takes `names[k]`; the last one is the default. Digits name a group by its number.
runtime::BoundaryRules rules(const std::vector<std::string>& names = {},
                             const std::vector<std::array<std::string, 2>>& periodic = {});

runtime::Point position(const runtime::Mesh& mesh, int cell, const runtime::Point& reference);

/// By Gauss quadrature, exact for every geometric order.
double volume(const runtime::Mesh& mesh);

int faces_with_condition(const runtime::Mesh& mesh, int condition);
int curved_cells(const runtime::Mesh& mesh);

/// What the kernels rely on: links are mutual, both sides of a face give it the same shape to
/// round-off and the same vertices, and Jacobians are positive, and constant in affine cells.
void expect_sound(const runtime::Mesh& mesh);

/// The same cells, corners and links in the same order, with nodes within `tolerance`.
void expect_same(const runtime::Mesh& a, const runtime::Mesh& b, double tolerance = 0);

/// Expects an InputError whose text has all of `phrases`.
void expect_refusal(const std::function<void()>& action, const std::vector<std::string>& phrases);

}  // namespace dgcc::testing

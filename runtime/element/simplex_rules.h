#pragma once

#include <array>
#include <vector>

namespace dgcc::runtime {

/// The distinct permutations of the first dim + 1 coordinates. Equal coordinates have equal bits.
struct SimplexOrbit {
  long double weight;  ///< Of one point.
  std::array<long double, 4> barycentric;
};

/// Exact up to `degree`, with interior points and positive weights that sum to 1. Being positive,
/// it also determines a polynomial of degree `degree / 2` from its values.
struct SimplexRule {
  int dim;
  int degree;
  std::vector<SimplexOrbit> orbits;
};

/// The rules for triangles, then those for tetrahedra, each in rising degree.
const std::vector<SimplexRule>& symmetric_simplex_rules();

}  // namespace dgcc::runtime

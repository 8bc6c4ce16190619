#pragma once

#include <functional>

#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// A plane through a 3D mesh, normal to an axis.
struct Slice {
  int normal = 2;
  double place = 0;  ///< Along the normal, as a caption gives it.
  double plane = 0;  ///< A hair's breadth from there, as a mesh often has faces at such places.

  bool may_cut(const Mesh& mesh, int cell) const;
};

/// Collective. The plane across the middle of the mesh's shortest side, unless a parallel one shows
/// clearly more of a quantity, which is a function of an evaluated row.
Slice choose_slice(const Solution& solution, const std::function<double(const double*)>& quantity);

}  // namespace dgcc::runtime

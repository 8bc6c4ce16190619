#pragma once

#include <functional>

#include "runtime/output/cell_values.h"

namespace dgcc::runtime {

/// A plane through a 3D mesh, normal to an axis.
struct Slice {
  /// Through a mesh with these bounds.
  Slice(const Box& bounds, int axis, double at);

  bool may_cut(const CellOutline& cell) const;

  int normal;
  double place;  ///< Along the normal, as a caption gives it.
  double plane;  ///< A hair's breadth from there, as a mesh often has faces at such places.
};

/// Collective. The plane across the middle of the box's shortest side, unless a parallel one shows
/// clearly more of a quantity, which is a function of a row of the values.
Slice choose_slice(const CellValues& values, Communicator& ranks, const Box& box,
                   const std::function<double(const double*)>& quantity);

}  // namespace dgcc::runtime

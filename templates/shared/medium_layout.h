#pragma once

// Where a block keeps its law's coefficients, as [block][entry][lane].

#include "templates/shared/layout.h"

namespace dgcc::kernels {

struct CoefficientKind {
  bool is_flat = false;  ///< It has one value in each cell.
  bool has_slopes = false;
};

/// One coefficient's entries. A flat one has a single value, and one for each face's far side.
struct CoefficientLayout {
  int mean = 0;
  int values = 0;   ///< [checked point]
  int outside = 0;  ///< [face][point], and then [face][node].
  int slopes = 0;   ///< [checked point][axis]
  int end = 0;

  constexpr CoefficientLayout(const Sizes& s, CoefficientKind kind, int first) : mean(first) {
    values = kind.is_flat ? mean : mean + 1;
    outside = values + (kind.is_flat ? 1 : s.checked_points());
    slopes = outside + s.faces * (kind.is_flat ? 1 : s.face_points + s.face_nodes);
    end = slopes + (kind.has_slopes && !kind.is_flat ? s.checked_points() * s.dim : 0);
  }
};

/// What comes before the coefficients. Kernels fill in the means, and all of the floor's entries.
struct MediumLayout {
  int interfaces = 0;  ///< [face]: 1 where a coefficient jumps.
  int lowest_floor = 0;
  int highest_floor = 0;
  int shares = 0;  ///< [point]: its weight in the cell's mean.
  int first_coefficient = 0;

  constexpr MediumLayout(const Sizes& s, bool has_interfaces) {
    lowest_floor = has_interfaces ? s.faces : 0;
    highest_floor = lowest_floor + 1;
    shares = highest_floor + 1;
    first_coefficient = s.has_floor ? shares + s.points : lowest_floor;
  }
};

}  // namespace dgcc::kernels

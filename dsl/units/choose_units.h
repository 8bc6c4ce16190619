#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsl/units/rescale.h"

namespace dgcc::dsl {

/// Where and for how long a law is solved.
struct Domain {
  std::array<double, 3> low{};
  std::array<double, 3> high{};
  std::vector<std::array<double, 3>> points;  ///< A few hundred, inside the mesh.
  double end = 0;                             ///< 0 if unknown.
};

struct ChosenUnits {
  Units units;
  Magnitudes magnitudes;
  /// [component]: a state that grows past these needs another choice.
  std::vector<double> largest;
};

/// Units in which the mesh, the state and the fastest wave are of moderate size, going by the law's
/// data. The origin and the length depend on the domain's box alone.
///
/// `held` has the largest magnitudes of a state's components, or is empty. It only counts where the
/// data mislead by far. `leaders` are those of an earlier choice whose kernels must still serve, or
/// empty.
ChosenUnits choose_units(const Law& law, const Domain& domain, std::span<const double> held = {},
                         std::span<const int> leaders = {});

}  // namespace dgcc::dsl

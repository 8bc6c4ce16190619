#pragma once

#include <vector>

#include "dsl/check/samples.h"

namespace dgcc::dsl {

/// Reports a state at which the diffusion is not finite, or runs backwards along some direction.
void check_diffusion(const Probe& probe, const std::vector<Sample>& samples,
                     const std::vector<std::array<double, 3>>& directions, Findings& findings);

/// Warns if it runs backwards along an axis at one of a solution's states.
void warn_of_backward_diffusion(const Probe& probe, const std::vector<PointValues>& states,
                                Findings& findings);

/// Reports a given diffusive flux that is not finite. Warns, once for each side, of an outside
/// state that holds a diffusing variable to no value.
void check_diffusive_boundary(const Probe& probe, const CheckPoints& points,
                              const std::vector<PointValues>& at_boundary, Findings& findings);

/// Warns of a factor that jumps far with the state, as the points of a cell may miss its band.
void warn_of_jumping_factor(const Law& law, Findings& findings);

}  // namespace dgcc::dsl

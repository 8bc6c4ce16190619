#pragma once

#include <string>
#include <vector>

#include "dsl/check.h"
#include "dsl/check/findings.h"
#include "dsl/check/probe.h"

namespace dgcc::dsl {

struct Sample {
  PointValues point;
  std::string origin;  ///< "from the initial data at x = 0.5".
};

/// The initial state at each of the boundary points.
std::vector<PointValues> initial_at_boundary(const Law& law, const CheckPoints& points);

/// A few dozen usable states of the initial and boundary data, the extremes of each component
/// among them. Data that are not finite or not admissible go to `findings`.
std::vector<Sample> sample_data(const Probe& probe, const CheckPoints& points,
                                const std::vector<PointValues>& at_boundary, Findings& findings);

/// The initial data at every point, and at times all through the run, if the diffusion depends on
/// place or time; or else nothing.
std::vector<Sample> sample_places(const Probe& probe, const CheckPoints& points);

/// States that arise where two of `data` meet along `normal`: they show faults that data at rest
/// would hide.
std::vector<Sample> sample_meetings(const Probe& probe, const std::vector<Sample>& data,
                                    const std::array<double, 3>& normal);

}  // namespace dgcc::dsl

#pragma once

// What the runtime knows of the functions of position that a law reads from memory.

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "dgcc/error.h"
#include "runtime/mesh/shape.h"
#include "templates/shared/medium_layout.h"

namespace dgcc::runtime {

struct CoefficientSummary {
  std::string name;
  Place place;
  kernels::CoefficientKind kind;
  bool shapes_waves = false;  ///< Any large jump in it makes a face an interface.
  bool may_step = false;      ///< Only a true one does.
  /// It is projected as the initial data are, whatever comes of that, and it may read the others.
  bool is_state = false;
  bool is_sampled = false;  ///< It keeps its own values at the checked points.
};

struct MediumSummary {
  std::vector<CoefficientSummary> coefficients;
  bool has_interfaces = false;
  bool has_floor = false;
  int depth_component = 0;  ///< Over the floor.
};

/// The coefficients' formulas, for some values of the params.
struct CoefficientSource {
  /// Fills in those that are no state's. May throw InputError.
  std::function<void(int cell, const Point& position, std::span<double> values)> sample;
  /// Fills in the rest, given those.
  std::function<void(const Point& position, std::span<double> values)> sample_states;
  std::vector<double> units;  ///< What the kernels count each in.
  std::vector<double> key;    ///< All that the values depend on.
  /// [component][coefficient]: how a state at rest follows them, over a floor or in an equilibrium.
  /// Empty for a law with neither.
  std::vector<double> resting;
};

}  // namespace dgcc::runtime

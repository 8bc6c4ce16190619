#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "dsl/law.h"

namespace dgcc::dsl {

/// What a rescaled law counts in, in the user's units. All but the origin are powers of two.
struct Units {
  std::array<double, 3> origin{};
  double length = 1;
  double time = 1;
  std::vector<double> state;   ///< [component]
  std::vector<double> fields;  ///< [coefficient]
};

/// How large a problem's quantities are, in the user's units; 0 where nothing is known.
struct Magnitudes {
  std::array<double, 3> reach{};  ///< Of the mesh from Units::origin, along each axis.
  double duration = 0;
  std::vector<double> state;   ///< [component]
  std::vector<double> fields;  ///< [coefficient]
  /// [component]: the first component that has this one's unit and size. Sums of such components
  /// need no conversion.
  std::vector<int> leaders;
  /// The largest values that were seen of some nodes, whose operands tell too little.
  std::unordered_map<NodeId, double> observed;
};

struct Rescaled {
  /// It reads the position from the origin and all its inputs in the units, and gives its results
  /// in them. Its params are new ones, with all that reads only the user's worked out.
  Law law;
  /// What each of these roots is to be multiplied by.
  std::vector<double> output_units, sensor_units, positive_units, statistic_units, carrier_units;
  std::vector<double> reading_units;  ///< Of the value that each reading takes.
};

/// The same law for arithmetic of a narrow range. Its graph depends on the user's graph, the
/// leaders and which nodes are observed, and on no value.
Rescaled rescale(const Law& law, const Units& units, const Magnitudes& magnitudes);

/// [node of the law]: an estimate of its largest magnitude, or 0.
std::vector<double> estimate_sizes(const Law& law, const Units& units,
                                   const Magnitudes& magnitudes);

}  // namespace dgcc::dsl

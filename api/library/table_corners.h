#pragma once

#include <vector>

#include "dsl/law.h"

namespace dgcc::api {

/// Ends steps where a table of the time bends, as no error estimate sees a pulse between its
/// stages.
class TableCorners {
 public:
  explicit TableCorners(const dsl::Law& law);

  /// Where a step from `t` has to end at the latest, with the params of `law`.
  double limit(const dsl::Law& law, double t, double until);

 private:
  dsl::Law law_;                    ///< With the rates of the arguments.
  std::vector<dsl::NodeId> roots_;  ///< For each look-up: its argument, and that one's rate.
  std::vector<std::vector<double>> corners_;  ///< For each look-up.
};

}  // namespace dgcc::api

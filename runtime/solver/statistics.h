#pragma once

#include <vector>

#include "runtime/solver/spatial_operator.h"

namespace dgcc::runtime {

/// The averages and maxima over time that outputs read, at the nodes, on the device.
class Statistics {
 public:
  Statistics(const CellLayout& layout, const SpatialOperator& spatial);

  /// In the present units.
  DeviceAddress address();

  /// Takes up those of `saved` that still mean the same, and begins the others with this state.
  /// Returns the numbers of those others.
  std::vector<int> resume(const SavedStatistics& saved, DeviceAddress state, double t);
  /// Begins anew each one whose `from` the controls have changed.
  void follow_controls(DeviceAddress state, double t);
  /// `state` is that at `to`.
  void add_step(DeviceAddress state, double from, double to);

  SavedStatistics saved() const;

 private:
  /// Calls `visit` with the place on the device, and the statistic, of each of SavedStatistics'
  /// values in turn.
  template <class Visit>
  void for_each_value(Visit visit) const;
  void upload(const std::vector<double>& values);

  const CellLayout& layout_;
  const SolverParts& parts_;
  const SpatialOperator& spatial_;
  std::vector<SavedStatistics::Entry> entries_;
  DeviceArray kept_, shares_;
  std::vector<double> units_;  ///< Those that `kept_` is in.
};

}  // namespace dgcc::runtime

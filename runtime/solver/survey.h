#pragma once

#include <vector>

#include "runtime/solver/spatial_operator.h"

namespace dgcc::runtime {

/// Takes a program's readings, and the size of the rate of change, on the device. Only tallies come
/// back, in one copy, and no result depends on the threads, the lanes or the ranks.
class Survey {
 public:
  Survey(const CellLayout& layout, const SpatialOperator& spatial);

  /// After the weight has changed, and before `place_gauges`.
  void weigh_cells();
  /// After the controls have changed.
  void place_gauges();

  /// In the user's units.
  struct Result {
    std::vector<double> readings;
    std::vector<double> rates;  ///< [component]: the largest.
  };
  /// Collective.
  Result take(Wanted wanted, DeviceAddress state, DeviceAddress rate, double t);

 private:
  struct ElementArrays {
    DeviceArray volumes, shares, probes, weights, frames;
  };
  /// How one reading comes about.
  struct Source {
    int dimensions = 0;    ///< That it is integrated over.
    std::size_t rows = 0;  ///< Of terms.
    bool is_maximum = false;
    bool is_integral = false;
  };

  double unit_of(std::size_t reading) const;
  void list_sums();
  void queue_readings(DeviceAddress state, double t);
  void queue_rates(DeviceAddress rate) const;

  const CellLayout& layout_;
  const SolverParts& parts_;
  const SpatialOperator& spatial_;
  std::size_t cell_rows_;   ///< The rows of terms that an integral over the cells has.
  double weight_unit_ = 1;  ///< Keeps the terms within a float's range.
  std::vector<ElementArrays> elements_;
  std::vector<Source> sources_;
  DeviceArray terms_, sums_;
  std::vector<double> listed_units_;  ///< Those that `sums_` has.
  DeviceArray tallies_;               ///< The readings', and then a word for each component's rate.
  std::shared_ptr<std::byte> host_tallies_;
};

}  // namespace dgcc::runtime

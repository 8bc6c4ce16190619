#pragma once

#include <span>
#include <vector>

#include "runtime/solver/readings.h"

namespace dgcc::runtime {

/// Chooses the stages of a Chebyshev step, and tells when such steps are worth taking.
class StageChoice {
 public:
  explicit StageChoice(Precision precision) : precision_(precision) {}

  /// What the waves and the most stages allow.
  double longest_step(const Readings& present) const;
  /// The fewest that are stable.
  int stages_for(const Readings& present, double dt) const;
  /// `dt`, or a little less where that saves a whole stage.
  double thrifty_step(const Readings& present, double dt) const;
  /// Whether steps of `dt` clearly cost less than a pair's, which take so many evaluations in a
  /// unit of time.
  bool pays(const Readings& present, double dt, double pair_cost) const;
  /// Below some tolerance, round-off hides the error of a step before its sum is small enough.
  bool can_meet(double tolerance) const;
  /// How many last digits of a variable the estimate of the error may show when there is none.
  static double noise_in_digits(int stages) { return 32 + 16 * stages; }

  bool is_in_use() const { return is_in_use_; }
  bool may_be_tried() const { return steps_to_wait_ <= 0; }
  void take_up() { is_in_use_ = true; }
  /// Each trial that soon ends so puts the next off for longer.
  void give_up();
  /// Takes in an accepted step of either kind.
  void observe(const Readings& present, const Readings& outcome);

  std::vector<double> memory() const;
  void recall(std::span<const double> memory);

 private:
  double expected_radius(const Readings& present) const;
  int most_stages() const;

  Precision precision_;
  bool is_in_use_ = false;
  double steps_to_wait_ = 0;
  double patience_ = 0;     ///< The wait after the next trial that fails.
  double radius_rise_ = 0;  ///< In the last step, as a share.
};

}  // namespace dgcc::runtime

#pragma once

#include <span>
#include <vector>

#include "runtime/solver/readings.h"

namespace dgcc::runtime {

/// A linear law makes no jumps of its own, and a wave that is barely resolved is better off with no
/// viscosity. So it gets none until its data have put a true jump into it. Such a jump shows across
/// a face, where a smooth wave leaves only its small error, or in the boundary data.
class JumpWatch {
 public:
  explicit JumpWatch(const LawSummary& law);

  /// Takes in an accepted state, whose kernels were `given` these scales. A solution that is still
  /// growing is judged against the size that it would reach in `steps_ahead` more such steps.
  void observe(const Readings& readings, const Scales& given, double steps_ahead);
  /// For a run that had viscosity before its memory was lost.
  void assume_jumps() { jumps_ = peaks_; }
  bool has_jumps() const;

  std::vector<double> memory() const;
  void recall(std::span<const double> memory);

 private:
  bool is_needed_;
  std::vector<double> peaks_;  ///< [sensor]: its largest extent so far.
  std::vector<double> jumps_;  ///< [sensor]: the largest true jump so far.
};

}  // namespace dgcc::runtime

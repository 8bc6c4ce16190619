#pragma once

#include <optional>
#include <vector>

#include "dsl/evaluate.h"

namespace dgcc::dsl {

/// A function from states to states, with its Jacobian.
class StateDerivative {
 public:
  /// Adds to the law's graph. The law must outlive this.
  StateDerivative(Law& law, const std::vector<NodeId>& roots);

  std::vector<double> values(const PointValues& point) const { return values_(point); }
  /// Row by row.
  std::vector<double> matrix(PointValues point) const;
  /// False where the function has no symbolic derivative, so that differences are taken.
  bool is_exact() const { return exact_.has_value(); }
  bool may_vary_with_state() const { return may_vary_; }

 private:
  Evaluator values_;
  std::optional<Evaluator> exact_;
  bool may_vary_ = true;
};

}  // namespace dgcc::dsl

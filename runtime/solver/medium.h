#pragma once

#include <memory>
#include <vector>

#include "runtime/solver/cell_layout.h"
#include "runtime/solver/coefficient_fit.h"
#include "runtime/solver/device_array.h"

namespace dgcc::runtime {

/// How many entries templates/shared/medium_layout.h gives a cell.
int medium_entries(const MediumSummary& medium, const kernels::Sizes& sizes);

/// Works out one set of coefficients on each mesh that a solver has.
class MediumSource {
 public:
  MediumSource(const SolverParts& parts, const Controls& controls);
  ~MediumSource();

  /// For each kind of element, its blocks' coefficients. A rank works out its neighbours' too, so
  /// nothing is exchanged. May throw InputError.
  std::vector<Scalars> build(const CellLayout& layout);
  CoefficientFitter& fitter() { return fitter_; }

 private:
  class Builder;
  CoefficientFitter fitter_;
  std::unique_ptr<Builder> builder_;
};

}  // namespace dgcc::runtime

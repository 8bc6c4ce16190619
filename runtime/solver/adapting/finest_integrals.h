#pragma once

#include <functional>
#include <map>
#include <vector>

#include "runtime/mesh/placed_cell.h"

namespace dgcc::runtime {

/// The integrals that some functions have over a cell when it is halved as often as it may be. A
/// coarser cell that is given those can be halved and joined without a change in any.
class FinestIntegrals {
 public:
  /// Gives the integrals of a cell's own polynomials.
  using Integrate = std::function<std::vector<double>(const PlacedCell&)>;

  /// Functions that are `smooth` are halved only until that changes nothing.
  FinestIntegrals(int finest_level, bool smooth, Integrate integrate)
      : finest_level_(finest_level), smooth_(smooth), integrate_(std::move(integrate)) {}

  /// `own` are the cell's own integrals.
  std::vector<double> operator()(const Leaf& leaf, const PlacedCell& cell, std::vector<double> own);

 private:
  int finest_level_;
  bool smooth_;
  Integrate integrate_;
  std::map<Leaf, std::vector<double>> known_;
};

}  // namespace dgcc::runtime

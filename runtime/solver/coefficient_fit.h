#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "runtime/mesh/cell_map.h"
#include "runtime/solver/adapting/finest_integrals.h"
#include "runtime/solver/adapting/nodal_volumes.h"
#include "runtime/solver/parts.h"
#include "runtime/solver/plain_matrix.h"

namespace dgcc::runtime {

/// One coefficient in one cell.
struct Fit {
  std::vector<double> nodes;
  std::vector<double> sampled;  ///< [checked point], for a coefficient that is not projected.
  double misfit = 0;            ///< How far the projection is from the samples, at most.
  double lift = 0;              ///< What has been added, to give it the finest level's integral.
};

/// Projects a law's coefficients onto each cell's polynomials, from points inside the cell. Where
/// one is not resolved it is scaled towards its mean, so that it stays between its samples.
class CoefficientFitter {
 public:
  CoefficientFitter(const SolverParts& parts, const Controls& controls);
  CoefficientFitter(const CoefficientFitter&) = delete;
  CoefficientFitter& operator=(const CoefficientFitter&) = delete;

  const CoefficientSource& source() const { return *source_; }
  /// Frees the fits, as far as the next mesh is unlikely to want them.
  void tidy();

  /// [coefficient]. InputError for a value that is not finite.
  const std::vector<Fit>& fits(int cell);
  const std::vector<Fit>& fits(const Leaf& leaf);
  /// [checked point]
  std::vector<double> at_checked_points(int element, const Fit& fit) const;

 private:
  struct Tables {
    explicit Tables(const Element& element);

    Rule rule;
    std::vector<CellMap> maps;
    std::vector<CellMap> near_checked;  ///< Two for each checked point, just inside the cell.
    PlainMatrix projection, at_samples, at_checked;
  };

  Fit fit_samples(const Tables& tables, const CoefficientSummary& coefficient,
                  std::span<const double> samples) const;
  void require_finite(std::span<const double> values, const Point& position) const;
  void sample_checked_points(const PlacedCell& cell, const Tables& tables,
                             std::vector<Fit>& fits) const;

  std::vector<Fit> fit_cell(const PlacedCell& cell) const;
  /// Of those that a state at rest follows, and 0 for the others; then the volume.
  std::vector<double> integrals(const PlacedCell& cell, const std::vector<Fit>& fits) const;

  const SolverParts& parts_;
  std::shared_ptr<const CoefficientSource> source_;
  std::vector<Tables> tables_;
  std::vector<std::vector<Fit>> fits_;          ///< [cell]; empty until asked for.
  std::map<Leaf, std::vector<Fit>> leaf_fits_;  ///< In their place, for a mesh that adapts.
  std::optional<NodalVolumes> volumes_;
  std::optional<FinestIntegrals> finest_;
};

}  // namespace dgcc::runtime

#pragma once

#include <span>
#include <vector>

#include "runtime/mesh/cell_map.h"
#include "runtime/solver/parts.h"

namespace dgcc::runtime {

/// A matrix in double precision, to be applied to very many vectors.
class PlainMatrix {
 public:
  explicit PlainMatrix(const Matrix& matrix)
      : columns_(matrix.columns), entries_(matrix.entries.begin(), matrix.entries.end()) {}

  /// For a matrix that takes a constant to `gain` times itself, which it then does exactly.
  std::vector<double> operator()(std::span<const double> values, double gain = 1) const;

 private:
  std::size_t columns_;
  std::vector<double> entries_;
};

/// One coefficient in one cell.
struct Fit {
  std::vector<double> nodes;
  std::vector<double> sampled;  ///< [checked point], for a coefficient that is not projected.
  double misfit = 0;            ///< How far the projection is from the samples, at most.
};

/// Projects a law's coefficients onto each cell's polynomials, from points inside the cell. Where
/// one is not resolved it is scaled towards its mean, so that it stays between its samples.
class CoefficientFitter {
 public:
  CoefficientFitter(const SolverParts& parts, const CoefficientSource& source);

  /// [coefficient]. InputError for a value that is not finite.
  const std::vector<Fit>& fits(int cell);
  /// [checked point]
  std::vector<double> at_checked_points(int cell, const Fit& fit) const;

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
  void sample_checked_points(int cell, const Tables& tables, std::vector<Fit>& fits) const;

  const SolverParts& parts_;
  const CoefficientSource& source_;
  std::vector<Tables> tables_;
  std::vector<std::vector<Fit>> fits_;  ///< [cell]; empty until asked for.
};

}  // namespace dgcc::runtime

#include "runtime/element/weighted_mass.h"

#include <algorithm>

namespace dgcc::runtime {
namespace {

std::vector<Wide> weighted_shares(const Rule& rule, std::span<const double> weights) {
  std::vector<Wide> shares = rule.weights;
  for (std::size_t i = 0; i < shares.size(); ++i) shares[i] *= weights[i];
  return shares;
}

/// Of a symmetric matrix whose columns are then scaled by `shares`, by the power method.
double dominant_eigenvalue(const Matrix& symmetric, const std::vector<Wide>& shares) {
  constexpr int rounds = 24;
  std::vector<Wide> values(shares.size(), 1);
  std::vector<Wide> loads(shares.size());
  Wide ratio = 0;
  for (int round = 0; round < rounds; ++round) {
    Wide before = 0, after = 0;
    for (int i = 0; i < symmetric.rows; ++i) {
      loads[i] = shares[i] * values[i];
      before += loads[i] * values[i];
    }
    if (before == 0) return 0;
    for (int i = 0; i < symmetric.rows; ++i) {
      values[i] = 0;
      for (int k = 0; k < symmetric.rows; ++k) values[i] += symmetric(i, k) * loads[k];
      after += loads[i] * values[i];
    }
    ratio = after / before;
    for (Wide& value : values) value /= ratio;
  }
  return static_cast<double>(ratio);
}

}  // namespace

void WeightedMass::make_tables() {
  if (!traces_.empty()) return;
  const std::vector<double> ones(element_.volume.size(), 1);
  const Matrix projection = element_.basis.projection(element_.volume);
  for (int face = 0; face < face_count(element_.kind.shape); ++face) {
    const Matrix trace = element_.basis.values(element_.rule_on_face(face).points);
    traces_.push_back(is_dense(element_) ? trace : trace * projection);
  }
  if (is_dense(element_)) {
    values_ = element_.basis.values(element_.volume.points);
    plain_mass_ = mass(ones);
  }
  plain_ratios_ = trace_ratios(ones, {traces_.size(), std::vector(element_.face.size(), 1.0)});
}

Matrix WeightedMass::mass(std::span<const double> inside) const {
  return scale_columns(transpose(values_), weighted_shares(element_.volume, inside)) * values_;
}

Matrix WeightedMass::relative_inverse(std::span<const double> inside) {
  make_tables();
  return inverse(mass(inside)) * plain_mass_;
}

std::vector<double> WeightedMass::trace_ratios(
    std::span<const double> inside, const std::vector<std::vector<double>>& on_faces) const {
  const Matrix dense = is_dense(element_) ? inverse(mass(inside)) : Matrix();
  std::vector<Wide> diagonal = weighted_shares(element_.volume, inside);
  for (Wide& entry : diagonal) entry = 1 / entry;
  std::vector<double> ratios;
  for (const Matrix& trace : traces_) {
    const Matrix lifted = is_dense(element_) ? trace * dense : scale_columns(trace, diagonal);
    ratios.push_back(dominant_eigenvalue(lifted * transpose(trace),
                                         weighted_shares(element_.face, on_faces[ratios.size()])));
  }
  return ratios;
}

std::vector<double> WeightedMass::stiffenings(std::span<const double> inside,
                                              const std::vector<std::vector<double>>& on_faces) {
  // The true factors are well below this bound, and within the step's margin.
  const double mild = 1.1 * std::ranges::min(inside);
  std::vector<double> factors(on_faces.size(), 1);
  if (std::ranges::all_of(on_faces, [&](auto& face) { return std::ranges::max(face) <= mild; })) {
    return factors;
  }
  make_tables();
  std::ranges::transform(trace_ratios(inside, on_faces), plain_ratios_, factors.begin(),
                         [](double ratio, double plain) { return std::max(1.0, ratio / plain); });
  return factors;
}

}  // namespace dgcc::runtime

#include "runtime/solver/coefficient_fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "runtime/mesh/lattice.h"
#include "runtime/solver/failures.h"
#include "runtime/solver/geometry.h"
#include "runtime/solver/nodal_values.h"

namespace dgcc::runtime {
namespace {

/// A coefficient is unresolved where it misses its samples by this share of their range, or by as
/// much of their distance from zero.
constexpr double resolved_misfit = 0.05;
/// In such a cell a material's property stays within this share of its mean. The scheme is stable
/// for any jump on a face, but not for a steep slope inside a cell.
constexpr double most_departure = 0.2;

void scale_into(std::vector<double>& nodes, std::span<const double> values, double mean, double low,
                double high) {
  double factor = 1;
  for (const double value : values) {
    const double bound = std::clamp(value, low, high);
    if (bound != value) factor = std::min(factor, (bound - mean) / (value - mean));
  }
  for (double& node : nodes) node = mean + factor * (node - mean);
}

}  // namespace

CoefficientFitter::Tables::Tables(const Element& element)
    : rule(projection_rule(element)),
      maps(maps_at(element.kind, rule.points)),
      projection(element.basis.projection(rule)),
      at_samples(element.basis.values(rule.points)),
      at_checked(element.basis.values(element.checked_points())) {
  const Point centre = reference_centre(element.kind.shape);
  for (const Point& point : element.checked_points()) {
    for (const double share : {1e-7, 2e-7}) {
      Point inside{};
      for (int axis = 0; axis < 3; ++axis)
        inside[axis] = std::lerp(point[axis], centre[axis], share);
      near_checked.emplace_back(element.kind.shape, element.kind.geometry_order, inside);
    }
  }
}

CoefficientFitter::CoefficientFitter(const SolverParts& parts, const Controls& controls)
    : parts_(parts), source_(controls.coefficients) {
  for (const ElementPlan& plan : parts.plan.elements) tables_.emplace_back(plan.element);
  if (!parts.adapts() || source_->resting.empty()) return;
  volumes_.emplace(parts, controls.weight);
  finest_.emplace(parts.law.adapting.most, !parts.law.medium.has_floor,
                  [this](const PlacedCell& cell) { return integrals(cell, fit_cell(cell)); });
}

void CoefficientFitter::tidy() {
  fits_ = {};
  if (leaf_fits_.size() > 2 * parts_.mesh->cells.size()) leaf_fits_.clear();
}

std::vector<double> CoefficientFitter::at_checked_points(int element, const Fit& fit) const {
  return fit.sampled.empty() ? tables_[element].at_checked(fit.nodes) : fit.sampled;
}

Fit CoefficientFitter::fit_samples(const Tables& tables, const CoefficientSummary& coefficient,
                                   std::span<const double> samples) const {
  Fit fit{tables.projection(samples)};
  const auto [low, high] = std::ranges::minmax(samples);
  if (low == high || coefficient.is_state) return fit;
  const std::vector<double> found = tables.at_samples(fit.nodes);
  Wide sum = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    fit.misfit = std::max(fit.misfit, std::abs(found[i] - samples[i]));
    sum += tables.rule.weights[i] * samples[i];
  }
  const double mean = std::clamp(static_cast<double>(sum), low, high);
  if (coefficient.kind.is_flat) {
    std::ranges::fill(fit.nodes, mean);
    return fit;
  }
  const bool is_property = !coefficient.kind.has_slopes && low * high > 0;
  const double margin = is_property ? std::min(std::abs(low), std::abs(high)) : HUGE_VAL;
  if (fit.misfit <= resolved_misfit * std::min(high - low, margin)) return fit;
  const double reach = std::abs(mean) * most_departure;
  scale_into(fit.nodes, tables.at_checked(fit.nodes), mean, is_property ? mean - reach : low,
             is_property ? mean + reach : high);
  return fit;
}

void CoefficientFitter::require_finite(std::span<const double> values,
                                       const Point& position) const {
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (std::isfinite(values[k])) continue;
    const CoefficientSummary& coefficient = parts_.law.medium.coefficients[k];
    throw InputError(
        coefficient.place,
        fmt::format("{} is {} at {}; give a finite value all over the mesh", coefficient.name,
                    std::abs(values[k]), describe_position(position, parts_.mesh->dim)));
  }
}

/// Each value is the limit from inside the cell.
void CoefficientFitter::sample_checked_points(const PlacedCell& cell, const Tables& tables,
                                              std::vector<Fit>& fits) const {
  const std::vector<CoefficientSummary>& coefficients = parts_.law.medium.coefficients;
  if (std::ranges::none_of(coefficients, &CoefficientSummary::is_sampled)) return;
  std::array<std::vector<double>, 2> near;
  for (std::size_t point = 0; point < tables.near_checked.size(); point += 2) {
    for (const int i : {0, 1}) {
      near.at(i).resize(coefficients.size());
      const Point position = cell(tables.near_checked[point + i]).position;
      source_->sample(cell.root, position, near.at(i));
      require_finite(near.at(i), position);
    }
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
      if (!coefficients[k].is_sampled) continue;
      const double change = near[0][k] - near[1][k];
      const bool is_smooth = std::abs(change) < 1e-3 * std::abs(near[0][k]);
      fits[k].sampled.push_back(near[0][k] + (is_smooth ? change : 0));
    }
  }
  const int nodes = parts_.plan.elements[parts_.plan.index_of(cell.kind)].sizes.nodes;
  for (Fit& fit : fits) {
    if (!fit.sampled.empty()) fit.nodes.assign(fit.sampled.end() - nodes, fit.sampled.end());
  }
}

const std::vector<Fit>& CoefficientFitter::fits(int cell) {
  const Mesh& mesh = *parts_.mesh;
  if (parts_.adapts()) return fits(mesh.leaves[cell]);
  fits_.resize(mesh.cells.size());
  if (fits_[cell].empty())
    fits_[cell] = fit_cell({mesh.cells[cell], cell, mesh.points, mesh.nodes(cell)});
  return fits_[cell];
}

const std::vector<Fit>& CoefficientFitter::fits(const Leaf& leaf) {
  std::vector<Fit>& known = leaf_fits_[leaf];
  if (!known.empty()) return known;
  const PlacedCell cell = parts_.leaves->forest().placed(leaf);
  std::vector<Fit> found = fit_cell(cell);
  if (finest_) {
    const std::vector<double> own = integrals(cell, found);
    const std::vector<double> wanted = (*finest_)(leaf, cell, own);
    for (std::size_t k = 0; k < found.size(); ++k) {
      const double lift = wanted[k] / wanted.back() - own[k] / own.back();
      // A level floor stays level to the bit.
      if (std::abs(lift) <= 2e-15 * std::abs(own[k] / own.back())) continue;
      found[k].lift = lift;
      for (double& value : found[k].nodes) value += lift;
      for (double& value : found[k].sampled) value += lift;
    }
  }
  return known = std::move(found);
}

std::vector<double> CoefficientFitter::integrals(const PlacedCell& cell,
                                                 const std::vector<Fit>& fits) const {
  const std::vector<double> volumes = (*volumes_)(cell);
  std::vector<double> sums(fits.size());
  for (std::size_t i = 0; i < source_->resting.size(); ++i) {
    if (source_->resting[i] == 0) continue;
    const std::size_t k = i % fits.size();
    sums[k] = std::inner_product(volumes.begin(), volumes.end(), fits[k].nodes.begin(), 0.0);
  }
  sums.push_back(std::accumulate(volumes.begin(), volumes.end(), 0.0));
  return sums;
}

std::vector<Fit> CoefficientFitter::fit_cell(const PlacedCell& cell) const {
  const std::vector<CoefficientSummary>& coefficients = parts_.law.medium.coefficients;
  const Tables& tables = tables_[parts_.plan.index_of(cell.kind)];
  const std::size_t count = coefficients.size();
  std::vector<std::vector<double>> samples(count, std::vector<double>(tables.maps.size()));
  std::vector<double> here(count);
  std::vector<Fit> fits(count);
  sample_checked_points(cell, tables, fits);
  for (const bool of_states : {false, true}) {
    if (std::ranges::count(coefficients, of_states, &CoefficientSummary::is_state) == 0) continue;
    for (std::size_t point = 0; point < tables.maps.size(); ++point) {
      const Point position = cell(tables.maps[point]).position;
      for (std::size_t k = 0; k < count; ++k) here[k] = samples[k][point];
      of_states ? source_->sample_states(position, here)
                : source_->sample(cell.root, position, here);
      require_finite(here, position);
      for (std::size_t k = 0; k < count; ++k) samples[k][point] = here[k];
    }
    for (std::size_t k = 0; k < count; ++k) {
      if (coefficients[k].is_state != of_states) continue;
      if (!coefficients[k].is_sampled) fits[k] = fit_samples(tables, coefficients[k], samples[k]);
      samples[k] = tables.at_samples(fits[k].nodes);
    }
  }
  return fits;
}

}  // namespace dgcc::runtime

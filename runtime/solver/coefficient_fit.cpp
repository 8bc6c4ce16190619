#include "runtime/solver/coefficient_fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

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

std::vector<double> PlainMatrix::operator()(std::span<const double> values, double gain) const {
  std::vector<double> results(entries_.size() / columns_);
  const double* entry = entries_.data();
  for (double& result : results) {
    double sum = 0;
    for (const double value : values) sum += *entry++ * (value - values[0]);
    result = gain * values[0] + sum;
  }
  return results;
}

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

CoefficientFitter::CoefficientFitter(const SolverParts& parts, const CoefficientSource& source)
    : parts_(parts), source_(source), fits_(parts.mesh->cells.size()) {
  for (const ElementPlan& plan : parts.plan.elements) tables_.emplace_back(plan.element);
}

std::vector<double> CoefficientFitter::at_checked_points(int cell, const Fit& fit) const {
  if (!fit.sampled.empty()) return fit.sampled;
  return tables_[parts_.plan.index_of(parts_.mesh->cells[cell])].at_checked(fit.nodes);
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
void CoefficientFitter::sample_checked_points(int cell, const Tables& tables,
                                              std::vector<Fit>& fits) const {
  const std::vector<CoefficientSummary>& coefficients = parts_.law.medium.coefficients;
  if (std::ranges::none_of(coefficients, &CoefficientSummary::is_sampled)) return;
  std::array<std::vector<double>, 2> near;
  for (std::size_t point = 0; point < tables.near_checked.size(); point += 2) {
    for (const int i : {0, 1}) {
      near.at(i).resize(coefficients.size());
      const Point position = tables.near_checked[point + i](*parts_.mesh, cell).position;
      source_.sample(cell, position, near.at(i));
      require_finite(near.at(i), position);
    }
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
      if (!coefficients[k].is_sampled) continue;
      const double change = near[0][k] - near[1][k];
      const bool is_smooth = std::abs(change) < 1e-3 * std::abs(near[0][k]);
      fits[k].sampled.push_back(near[0][k] + (is_smooth ? change : 0));
    }
  }
  const int nodes =
      parts_.plan.elements[parts_.plan.index_of(parts_.mesh->cells[cell])].sizes.nodes;
  for (Fit& fit : fits) {
    if (!fit.sampled.empty()) fit.nodes.assign(fit.sampled.end() - nodes, fit.sampled.end());
  }
}

const std::vector<Fit>& CoefficientFitter::fits(int cell) {
  std::vector<Fit>& fits = fits_[cell];
  if (!fits.empty()) return fits;
  const Mesh& mesh = *parts_.mesh;
  const std::vector<CoefficientSummary>& coefficients = parts_.law.medium.coefficients;
  const Tables& tables = tables_[parts_.plan.index_of(mesh.cells[cell])];
  const std::size_t count = coefficients.size();
  std::vector<std::vector<double>> samples(count, std::vector<double>(tables.maps.size()));
  std::vector<double> here(count);
  fits.resize(count);
  sample_checked_points(cell, tables, fits);
  for (const bool of_states : {false, true}) {
    if (std::ranges::count(coefficients, of_states, &CoefficientSummary::is_state) == 0) continue;
    for (std::size_t point = 0; point < tables.maps.size(); ++point) {
      const Point position = tables.maps[point](mesh, cell).position;
      for (std::size_t k = 0; k < count; ++k) here[k] = samples[k][point];
      of_states ? source_.sample_states(position, here) : source_.sample(cell, position, here);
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

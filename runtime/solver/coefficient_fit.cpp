#include "runtime/solver/coefficient_fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/solver/failures.h"
#include "runtime/solver/geometry.h"
#include "runtime/solver/nodal_values.h"

namespace dgcc::runtime {
namespace {

/// A coefficient is unresolved where it misses its samples by this share of their range, or by as
/// much of their distance from zero.
constexpr double resolved_misfit = 0.05;
/// In such a cell a material's property stays within this factor of its mean. The scheme is stable
/// for any jump on a face, but not for a steep slope inside a cell.
constexpr double most_contrast = 1.25;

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
      at_checked(element.basis.values(element.checked_points())) {}

CoefficientFitter::CoefficientFitter(const SolverParts& parts, const CoefficientSource& source)
    : parts_(parts), source_(source), fits_(parts.mesh->cells.size()) {
  for (const ElementPlan& plan : parts.plan.elements) tables_.emplace_back(plan.element);
}

std::vector<double> CoefficientFitter::at_checked_points(int cell, const Fit& fit) const {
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
  const double reach = is_property ? std::abs(mean) * (1 - 1 / most_contrast) : HUGE_VAL;
  scale_into(fit.nodes, tables.at_checked(fit.nodes), mean, std::max(low, mean - reach),
             std::min(high, mean + reach));
  return fit;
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
  for (const bool of_states : {false, true}) {
    if (std::ranges::count(coefficients, of_states, &CoefficientSummary::is_state) == 0) continue;
    for (std::size_t point = 0; point < tables.maps.size(); ++point) {
      const Point position = tables.maps[point](mesh, cell).position;
      for (std::size_t k = 0; k < count; ++k) here[k] = samples[k][point];
      of_states ? source_.sample_states(position, here) : source_.sample(cell, position, here);
      for (std::size_t k = 0; k < count; ++k) {
        samples[k][point] = here[k];
        if (std::isfinite(here[k])) continue;
        throw InputError(
            coefficients[k].place,
            fmt::format("{} is {} at {}; give a finite value all over the mesh",
                        coefficients[k].name, here[k], describe_position(position, mesh.dim)));
      }
    }
    for (std::size_t k = 0; k < count; ++k) {
      if (coefficients[k].is_state != of_states) continue;
      fits[k] = fit_samples(tables, coefficients[k], samples[k]);
      samples[k] = tables.at_samples(fits[k].nodes);
    }
  }
  return fits;
}

}  // namespace dgcc::runtime

#include "dsl/check/probe.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/products.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

std::string numbers(const double* first, std::size_t count) {
  std::vector<std::string> parts;
  // Adding zero turns -0 into 0.
  for (std::size_t i = 0; i < count; ++i) parts.push_back(fmt::format("{:.6g}", first[i] + 0.0));
  return count == 1 ? parts[0] : "[" + join(parts) + "]";
}

std::vector<NodeId> diffusion_factors(Law& law) {
  std::vector<NodeId> all;
  if (!law.diffusion.is_present()) return all;
  law.graph.lift_limit();
  for (int slope = 0; slope < law.components * law.dim; ++slope) {
    std::ranges::copy(differentiate(law.graph, law.diffusion.flux, Input::Gradient, slope),
                      std::back_inserter(all));
  }
  return all;
}

}  // namespace

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

Probe::Probe(Law law)
    : law_(std::move(law)),
      flux_(law_, rows_dot_normal(law_.graph, law_.flux, law_.dim)),
      product_matrix_(law_, product_matrix(law_.graph, law_.products, law_.dim)),
      path_(law_, law_.weak.path),
      fields_(law_, law_.medium.formulas()),
      riemann_(law_, law_.riemann),
      wavespeed_(law_, {law_.wavespeed}),
      diffusion_tensor_(law_, diffusion_factors(law_)) {
  for (const Quantity& quantity : law_.positive)
    positive_.emplace_back(law_, std::vector{quantity.value});
  if (!law_.source.empty()) source_.emplace(law_, std::vector(law_.explicit_source()));
  for (const Boundary& boundary : law_.boundaries) {
    outside_.emplace_back(law_, boundary.outside);
    has_inflow_.emplace_back(law_, boundary.has_inflow);
  }
}

std::vector<double> Probe::flux_jacobian(const PointValues& point) const {
  std::vector<double> matrix = flux_.matrix(point);
  const std::vector<double> added = product_matrix_(point);
  for (std::size_t i = 0; i < added.size(); ++i) matrix[i] -= added[i];
  return matrix;
}

bool Probe::is_linear() const {
  return !flux_.may_vary_with_state() && !law_.graph.depends_on(law_.products, Input::State);
}

std::optional<Spectrum> Probe::spectrum(const PointValues& point) const {
  const std::vector<double> matrix = flux_jacobian(point);
  if (!all_finite(matrix)) return {};
  Spectrum spectrum = spectrum_of(matrix, law_.components);
  if (!flux_.is_exact()) {
    // Differences have errors of their own, also where the speed is zero.
    spectrum.uncertainty = 10 * spectrum.uncertainty + 1e-6;
    if (spectrum.complex_eigenvalue.imag() <= spectrum.uncertainty) spectrum.complex_eigenvalue = 0;
  }
  return spectrum;
}

std::string Probe::violation(const PointValues& point) const {
  for (std::size_t i = 0; i < positive_.size(); ++i) {
    const double value = positive_[i](point)[0];
    if (!(value >= 0)) return fmt::format("{} = {:.6g}", law_.positive[i].name, value);
  }
  return "";
}

std::string Probe::describe(const std::vector<double>& state) const {
  std::vector<std::string> parts;
  const double* next = state.data();
  for (const Field& field : law_.state) {
    parts.push_back(field.name + " = " + numbers(next, field.columns.size()));
    next += field.columns.size();
  }
  return join(parts);
}

std::string Probe::describe(const std::array<double, 3>& vector) const {
  return numbers(vector.data(), law_.dim);
}

std::string Probe::describe_medium(const PointValues& point) const {
  const std::vector<double> values = fields(point);
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Coefficient& each = law_.medium.coefficients[k];
    if (!each.role.shapes_waves) continue;
    parts.push_back(each.name + " = " + numbers(&values[k], 1));
  }
  return parts.empty() ? "" : " in the medium (" + join(parts) + ")";
}

std::string Probe::where(const PointValues& point) const {
  const std::string time = point.time == 0 ? "" : fmt::format(", t = {:.6g}", point.time);
  return fmt::format("at {} = {}{}", law_.dim == 1 ? "x" : "pos", describe(point.position), time);
}

}  // namespace dgcc::dsl

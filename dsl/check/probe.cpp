#include "dsl/check/probe.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

std::string numbers(const double* first, std::size_t count) {
  std::vector<std::string> parts;
  // Adding zero turns -0 into 0.
  for (std::size_t i = 0; i < count; ++i) parts.push_back(fmt::format("{:.6g}", first[i] + 0.0));
  return count == 1 ? parts[0] : "[" + join(parts) + "]";
}

}  // namespace

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

Probe::Probe(Law law)
    : law_(std::move(law)),
      normal_flux_(rows_dot_normal(law_.graph, law_.flux, law_.dim)),
      flux_(law_, normal_flux_),
      riemann_(law_, law_.riemann),
      wavespeed_(law_, {law_.wavespeed}) {
  for (const Quantity& quantity : law_.positive)
    positive_.emplace_back(law_, std::vector{quantity.value});
  try {
    jacobian_.emplace(law_, jacobian(law_.graph, normal_flux_));
  } catch (const NoDerivative&) {
    jacobian_.reset();
  } catch (const GraphTooLarge&) {
    jacobian_.reset();
  }
}

std::vector<double> Probe::difference_jacobian(PointValues point) const {
  const int size = law_.components;
  double largest = 0;
  for (const double value : point.state) largest = std::max(largest, std::abs(value));
  std::vector<double> matrix(size * size);
  for (int column = 0; column < size; ++column) {
    const double centre = point.state[column];
    const double step = 1e-7 * (largest > 0 ? std::max(std::abs(centre), 1e-3 * largest) : 1);
    point.state[column] = centre + step;
    const std::vector<double> above = flux(point);
    point.state[column] = centre - step;
    const std::vector<double> below = flux(point);
    point.state[column] = centre;
    for (int row = 0; row < size; ++row)
      matrix[row * size + column] = (above[row] - below[row]) / (2 * step);
  }
  return matrix;
}

std::optional<Spectrum> Probe::spectrum(const PointValues& point) const {
  const std::vector<double> matrix = jacobian_ ? (*jacobian_)(point) : difference_jacobian(point);
  if (!all_finite(matrix)) return {};
  Spectrum spectrum = spectrum_of(matrix, law_.components);
  if (!jacobian_) {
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

}  // namespace dgcc::dsl

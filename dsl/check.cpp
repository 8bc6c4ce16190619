#include "dsl/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsl/check/diffusion.h"
#include "dsl/check/equilibrium.h"
#include "dsl/check/open_inflow.h"
#include "dsl/check/samples.h"

namespace dgcc::dsl {
namespace {

using Direction = std::array<double, 3>;

/// The axes and some slanted directions, each both ways.
std::vector<Direction> directions(int dim) {
  std::vector<Direction> all = {{1, 0, 0}};
  if (dim > 1) all.insert(all.end(), {{0, 1, 0}, {0.6, 0.8, 0}, {0.8, -0.6, 0}});
  if (dim > 2)
    all.insert(all.end(), {{0, 0, 1}, {2. / 3, 2. / 3, 1. / 3}, {2. / 7, -3. / 7, 6. / 7}});
  for (std::size_t i = 0, count = all.size(); i < count; ++i)
    all.push_back({-all[i][0], -all[i][1], -all[i][2]});
  return all;
}

class Checker {
 public:
  Checker(const Probe& probe, Findings& findings)
      : probe_(probe), law_(probe.law()), findings_(findings) {}

  /// False at a state where later findings would only echo this one.
  bool check_waves(const Sample& sample) {
    const PointValues& point = sample.point;
    if (!all_finite(probe_.flux(point))) {
      findings_.add("flux", law_.flux_place, "the flux is not finite " + at(sample),
                    origin(sample));
      return false;
    }
    if (!probe_.has_finite_products(point)) {
      findings_.add("flux", law_.flux_place, "a factor on a derivative is not finite " + at(sample),
                    origin(sample));
      return false;
    }
    const auto spectrum = probe_.spectrum(point);
    if (spectrum && spectrum->complex_eigenvalue.imag() != 0) {
      const auto value = spectrum->complex_eigenvalue;
      findings_.add("hyperbolic", law_.flux_place,
                    fmt::format("the law is not hyperbolic: the flux Jacobian{0} has the complex "
                                "eigenvalue {2:.4g} + {3:.4g}i {4}; check the signs in the flux{1}",
                                law_.products.empty() ? "" : ", with the products,",
                                law_.products.empty() ? "" : " and the sources", value.real() + 0.0,
                                value.imag(), at(sample)),
                    origin(sample));
      return false;
    }
    const double speed = probe_.wavespeed(point);
    if (!std::isfinite(speed)) {
      findings_.add("wavespeed", law_.wavespeed_place, "the wavespeed is not finite " + at(sample),
                    origin(sample));
      return false;
    }
    if (spectrum && speed < spectrum->radius - 10 * spectrum->uncertainty) {
      findings_.add(
          "wavespeed", law_.wavespeed_place,
          fmt::format(
              "the wavespeed is too low: it is {:.6g}, but a wave moves at {:.6g} "
              "{}; bound the size of every speed, or leave 'wavespeed' out to have it derived",
              speed + 0.0, spectrum->radius, at(sample)),
          origin(sample));
    }
    return true;
  }

  void check_consistent(const Sample& sample) {
    PointValues point = sample.point;
    point.outside = point.state;
    const std::vector<double> numerical = probe_.riemann(point);
    if (agree(numerical, probe_.flux(point), point)) return;
    findings_.add(
        "consistent", law_.riemann_place,
        fmt::format("the numerical flux is not consistent: with both sides {}, it gives "
                    "({}), but the flux is ({})",
                    at(sample), probe_.describe(numerical), probe_.describe(probe_.flux(point))),
        origin(sample));
  }

  void check_conservative(const PointValues& point) {
    PointValues mirrored = point;
    std::swap(mirrored.state, mirrored.outside);
    std::swap(mirrored.fields, mirrored.outside_fields);
    for (double& entry : mirrored.normal) entry = -entry;
    const std::vector<double> leaving = probe_.riemann(point);
    std::vector<double> entering = probe_.riemann(mirrored);
    for (double& entry : entering) entry = -entry;
    if (agree(leaving, entering, point)) return;
    const bool is_finite = all_finite(leaving) && all_finite(entering);
    if (!is_finite && findings_.has("consistent")) return;
    findings_.add(
        "conservative", law_.riemann_place,
        fmt::format("the numerical flux is not {}: from L ({}) to R ({}) with normal = {}, "
                    "({}) leaves L, but ({}) enters R",
                    is_finite ? "conservative" : "finite", probe_.describe(point.state),
                    probe_.describe(point.outside), probe_.describe(point.normal),
                    probe_.describe(leaving), probe_.describe(entering)),
        "swapping L and R and turning 'normal' round must only flip the sign");
  }

 private:
  std::string at(const Sample& sample) const {
    return fmt::format("at the state {}{} with normal = {}", probe_.describe(sample.point.state),
                       probe_.describe_medium(sample.point), probe_.describe(sample.point.normal));
  }

  static std::string origin(const Sample& sample) { return "this is a state " + sample.origin; }

  /// Each component is judged by the size of its own terms, as their units differ. A little of the
  /// largest is allowed to all, for components whose terms cancel.
  bool agree(const std::vector<double>& a, const std::vector<double>& b,
             const PointValues& point) const {
    if (!all_finite(a) || !all_finite(b)) return false;
    const double speed = std::abs(probe_.wavespeed(point));
    std::vector<double> sizes;
    for (std::size_t i = 0; i < a.size(); ++i) {
      sizes.push_back(std::abs(a[i]) +
                      speed * (std::abs(point.state[i]) + std::abs(point.outside[i])));
    }
    const double largest = *std::ranges::max_element(sizes);
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (std::abs(a[i] - b[i]) > 1e-7 * sizes[i] + 1e-11 * largest) return false;
    }
    return true;
  }

  const Probe& probe_;
  const Law& law_;
  Findings& findings_;
};

/// A state near another, so that even uniform data give the numerical flux a jump.
std::vector<double> nudged(std::vector<double> state) {
  for (std::size_t i = 0; i < state.size(); ++i)
    state[i] *= 1 + 0.01 * static_cast<double>(1 + i % 3);
  return state;
}

void check_faces(const Probe& probe, Checker& checker, const std::vector<Sample>& samples) {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    checker.check_consistent(samples[i]);
    PointValues face = samples[i].point;
    face.fields = probe.fields(face);
    PointValues near = face;
    near.state = nudged(face.state);
    for (const PointValues& other :
         {samples[(i + 1) % samples.size()].point,
          samples[(i + samples.size() / 2) % samples.size()].point, near}) {
      PointValues outside = face;
      outside.state = face.outside = other.state;
      outside.fields = face.outside_fields = probe.fields(other);
      const bool is_usable = probe.violation(outside).empty() && all_finite(probe.flux(outside)) &&
                             std::isfinite(probe.wavespeed(outside));
      if (is_usable) checker.check_conservative(face);
    }
  }
}

double speed_along_axes(const Probe& probe, PointValues point) {
  double fastest = 0;
  for (int axis = 0; axis < probe.law().dim; ++axis) {
    point.normal = {};
    point.normal[axis] = 1;
    const double speed = std::abs(probe.wavespeed(point));
    if (std::isfinite(speed)) fastest = std::max(fastest, speed);
  }
  return fastest;
}

void check_inflow(const Probe& probe, const CheckPoints& points,
                  const std::vector<PointValues>& at_boundary, double fastest, Findings& findings) {
  const Law& law = probe.law();
  // A linear law's waves are known at all times.
  const int times = probe.is_linear() && law.graph.depends_on(law.flux, Input::Time) ? 8 : 1;
  for (int k = 0; k < times; ++k) {
    for (std::size_t i = 0; i < at_boundary.size(); ++i) {
      PointValues inside = at_boundary[i];
      inside.time = points.end * std::fmod(k * std::numbers::phi, 1.0);
      warn_of_open_inflow(probe, points.boundary[i], inside,
                          1e-4 * std::max(fastest, speed_along_axes(probe, inside)), findings);
    }
  }
}

void check_coefficients(const Probe& probe, const CheckPoints& points, Findings& findings) {
  const std::vector<Coefficient>& all = probe.law().medium.coefficients;
  for (const auto& position : points.interior) {
    const std::vector<double> values = probe.fields({.position = position});
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (std::isfinite(values[k])) continue;
      return findings.add(
          "coefficient", all[k].place,
          fmt::format("{} is {} {}; give a finite value all over the mesh", all[k].name,
                      std::abs(values[k]), probe.where({.position = position})));
    }
  }
}

}  // namespace

void check(const Probe& probe, const CheckPoints& points, Findings& findings) {
  const Law& law = probe.law();
  check_coefficients(probe, points, findings);
  if (findings.has("coefficient")) return;
  check_equilibrium(probe, points, findings);
  if (law.initial.empty()) return;
  Checker checker(probe, findings);
  const std::vector<PointValues> at_boundary = initial_at_boundary(law, points);
  const std::vector<Sample> data = sample_data(probe, points, at_boundary, findings);

  // The data come first, as a state of the user's own shows a fault best.
  for (const bool are_meetings : {false, true}) {
    for (const Direction& normal : directions(law.dim)) {
      std::vector<Sample> samples = are_meetings ? sample_meetings(probe, data, normal) : data;
      for (Sample& sample : samples) sample.point.normal = normal;
      std::erase_if(samples, [&](const Sample& sample) { return !checker.check_waves(sample); });
      check_faces(probe, checker, samples);
    }
  }
  if (law.diffusion.is_present()) {
    std::vector<Direction> one_way = directions(law.dim);
    one_way.resize(one_way.size() / 2);
    check_diffusion(probe, data, one_way, findings);
    check_diffusion(probe, sample_meetings(probe, data, one_way[0]), one_way, findings);
    check_diffusion(probe, sample_places(probe, points), {one_way[0]}, findings);
    warn_of_jumping_factor(law, findings);
    check_diffusive_boundary(probe, points, at_boundary, findings);
  }
  double fastest = 0;
  for (const Sample& sample : data)
    fastest = std::max(fastest, speed_along_axes(probe, sample.point));
  check_inflow(probe, points, at_boundary, fastest, findings);
}

}  // namespace dgcc::dsl

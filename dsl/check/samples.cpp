#include "dsl/check/samples.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <set>

#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

constexpr std::size_t evenly_taken = 24;
constexpr std::size_t most_materials = 64;
constexpr int boundary_times = 5;
constexpr Inputs of_place = bit(Input::Position) | bit(Input::Field) | bit(Input::Time);

/// The states of one statement's data.
class DataStates {
 public:
  DataStates(const Probe& probe, std::string name, const Place& place, Findings& findings)
      : probe_(probe), name_(std::move(name)), place_(place), findings_(findings) {}

  bool add(const PointValues& point) {
    const std::string violation = probe_.violation(point);
    if (all_finite(point.state) && violation.empty()) {
      points_.push_back(point);
      return true;
    }
    const std::string kind = fmt::format("{} {}:{}", name_, place_.file, place_.line);
    if (findings_.has(kind)) return false;
    const std::string fault =
        all_finite(point.state) ? "break 'positive' with " + violation : "are not finite";
    findings_.add(kind, place_,
                  fmt::format("the {} {} {}: {}", name_, fault, probe_.where(point),
                              probe_.describe(point.state)));
    return false;
  }

  void choose(std::vector<Sample>& samples) const {
    if (points_.empty()) return;
    std::set<std::size_t> chosen;
    const auto choose_extremes = [&](const std::function<double(const PointValues&)>& measure) {
      const auto [least, most] = std::ranges::minmax_element(points_, {}, measure);
      chosen.insert({static_cast<std::size_t>(least - points_.begin()),
                     static_cast<std::size_t>(most - points_.begin())});
    };
    for (int i = 0; i < probe_.law().components; ++i) {
      choose_extremes([&](const PointValues& point) { return point.state[i]; });
    }
    for (std::size_t k = 0; k < probe_.law().medium.coefficients.size(); ++k) {
      choose_extremes([&](const PointValues& point) { return probe_.fields(point)[k]; });
    }
    // Each material, though none of its values may be an extreme.
    std::set<std::vector<double>> materials;
    for (std::size_t i = 0; i < points_.size() && materials.size() < most_materials; ++i) {
      if (materials.insert(material_at(points_[i])).second) chosen.insert(i);
    }
    for (std::size_t k = 0; k < evenly_taken; ++k) chosen.insert(k * points_.size() / evenly_taken);
    for (const std::size_t i : chosen) {
      const auto is_same = [&](const Sample& other) {
        return other.point.state == points_[i].state;
      };
      if (!varies_with_place() && std::ranges::any_of(samples, is_same)) continue;
      samples.push_back(
          {points_[i], fmt::format("from the {} {}", name_, probe_.where(points_[i]))});
    }
  }

 private:
  std::vector<double> material_at(const PointValues& point) const {
    std::vector<double> values = probe_.fields(point);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!probe_.law().medium.coefficients[k].role.is_piecewise_constant) values[k] = 0;
    }
    return values;
  }

  bool varies_with_place() const {
    const Law& law = probe_.law();
    const Inputs inputs = law.graph.inputs_of(law.riemann) | law.graph.inputs_of(law.flux) |
                          law.graph.inputs_of({law.wavespeed}) | law.graph.inputs_of(law.products);
    return (inputs & of_place) != 0;
  }

  const Probe& probe_;
  std::string name_;
  const Place& place_;
  Findings& findings_;
  std::vector<PointValues> points_;
};

/// The mean of the solution of the Riemann problem between two states, over a stretch that holds
/// all its waves. It needs no numerical flux, and it is admissible where the two states are.
std::vector<double> mean_of_fan(const Probe& probe, const PointValues& left,
                                const PointValues& right) {
  const auto left_waves = probe.spectrum(left);
  const auto right_waves = probe.spectrum(right);
  const double reach =
      left_waves && right_waves ? 2 * std::max(left_waves->radius, right_waves->radius) : 0;
  std::vector<double> inflow = probe.flux(left);
  PointValues face = left;
  face.outside = right.state;
  const std::vector<double> path = probe.path(face);
  for (std::size_t i = 0; i < path.size(); ++i) inflow[i] += path[i];
  const std::vector<double> outflow = probe.flux(right);
  // A scalar law stays between its data, even where its waves are faster than at either end.
  const bool has_waves = reach > 0 && left.state.size() > 1;
  std::vector<double> mean;
  for (std::size_t i = 0; i < left.state.size(); ++i) {
    mean.push_back(
        (left.state[i] + right.state[i] + (has_waves ? (inflow[i] - outflow[i]) / reach : 0)) / 2);
  }
  return mean;
}

/// One medium's state need not make sense in another.
bool is_other_medium(const Probe& probe, const PointValues& a, const PointValues& b) {
  const std::vector<double> first = probe.fields(a);
  const std::vector<double> second = probe.fields(b);
  for (std::size_t k = 0; k < first.size(); ++k) {
    if (probe.law().medium.coefficients[k].role.shapes_waves && first[k] != second[k]) return true;
  }
  const Law& law = probe.law();
  return std::ranges::any_of(indices_in(law.graph, law.diffusion.flux, Input::Field),
                             [&](int k) { return first[k] != second[k]; });
}

}  // namespace

std::vector<PointValues> initial_at_boundary(const Law& law, const CheckPoints& points) {
  const Evaluator initial(law, law.initial);
  std::vector<PointValues> values;
  for (const BoundaryPoint& face : points.boundary) {
    values.push_back({.state = initial({.position = face.position}),
                      .position = face.position,
                      .normal = face.normal});
  }
  return values;
}

std::vector<Sample> sample_data(const Probe& probe, const CheckPoints& points,
                                const std::vector<PointValues>& at_boundary, Findings& findings) {
  const Law& law = probe.law();
  const Evaluator initial(law, law.initial);
  std::vector<Sample> samples;
  DataStates interior(probe, "initial data", law.initial_place, findings);
  for (const auto& position : points.interior) {
    interior.add({.state = initial({.position = position}), .position = position});
  }
  interior.choose(samples);

  for (int condition = 0; condition < law.boundaries.size(); ++condition) {
    DataStates boundary(probe, "boundary data", law.boundaries[condition].place, findings);
    for (std::size_t i = 0; i < at_boundary.size(); ++i) {
      if (points.boundary[i].condition != condition) continue;
      PointValues inside = at_boundary[i];
      if (!all_finite(inside.state) || !probe.violation(inside).empty()) continue;
      for (int k = 0; k < boundary_times; ++k) {
        inside.time = points.end * k / (boundary_times - 1);
        boundary.add({.state = probe.outside(condition).values(inside),
                      .position = inside.position,
                      .time = inside.time});
      }
    }
    boundary.choose(samples);
  }
  return samples;
}

std::vector<Sample> sample_places(const Probe& probe, const CheckPoints& points) {
  const Law& law = probe.law();
  const Inputs inputs = law.graph.inputs_of(law.diffusion.flux);
  if ((inputs & of_place) == 0) return {};
  const Evaluator initial(law, law.initial);
  std::vector<Sample> samples;
  for (const auto& position : points.interior) {
    PointValues point{.state = initial({.position = position}), .position = position};
    if (!all_finite(point.state) || !probe.violation(point).empty()) continue;
    if (inputs & bit(Input::Time)) {
      point.time =
          points.end * std::fmod(std::numbers::phi * static_cast<double>(samples.size()), 1);
    }
    samples.push_back({point, "from the initial data, taken " + probe.where(point)});
  }
  return samples;
}

std::vector<Sample> sample_meetings(const Probe& probe, const std::vector<Sample>& data,
                                    const std::array<double, 3>& normal) {
  std::vector<Sample> samples;
  for (std::size_t i = 0; i < data.size(); ++i) {
    PointValues left = data[i].point;
    left.normal = normal;
    PointValues right = left;
    const PointValues& other = data[(i + data.size() / 2) % data.size()].point;
    right.state = other.state;
    if (right.state == left.state || is_other_medium(probe, left, other)) continue;
    PointValues between = left;
    between.state = mean_of_fan(probe, left, right);
    if (!all_finite(between.state) || !probe.violation(between).empty()) continue;
    samples.push_back(
        {between, fmt::format("which arises where the data ({}) and ({}) meet",
                              probe.describe(left.state), probe.describe(right.state))});
  }
  return samples;
}

}  // namespace dgcc::dsl

#include "api/library/short_steps.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "api/library/mesh_points.h"
#include "dsl/passes/roles.h"
#include "dsl/passes/sides.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

/// About the longest stable step, times the fastest rate of change.
constexpr double stability_reach = 2.5;
constexpr std::size_t cells_tried = 64;

std::vector<dsl::PointValues> at_centres(const runtime::Mesh& mesh, const std::vector<int>& cells,
                                         const StateReader& read) {
  std::vector<runtime::CellPoint> points;
  for (const int cell : cells) points.push_back(centre_of(mesh, cell));
  return read(points);
}

/// For each cell, about the spectral radius of the operator on its waves.
std::vector<double> wave_rates(const LawSetup& setup, const dsl::Probe& probe,
                               const std::vector<int>& cells,
                               std::vector<dsl::PointValues> states) {
  const int order = setup.lowered.settings.order;
  std::vector<double> rates;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    double sum = 0;
    for (const auto& [x, y, z] : scaled_normals(*setup.request.mesh, cells[i])) {
      const double inverse_height = std::hypot(x, y, z);
      states[i].normal = {x / inverse_height, y / inverse_height, z / inverse_height};
      sum += std::abs(probe.wavespeed(states[i])) * inverse_height;
    }
    rates.push_back(std::isfinite(sum) ? (order + 1) * (order + 2) * sum / 2 : 0);
  }
  return rates;
}

/// Where a source is fastest: one over the time in which it changes much.
struct SourceRate {
  double rate = 0;
  dsl::PointValues point;
  int component = 0;
  bool is_forcing = false;  ///< It changes with time, rather than with the state.
};

SourceRate fastest_reaction(const dsl::Probe& probe, const std::vector<dsl::PointValues>& states) {
  SourceRate fastest;
  const dsl::Law& law = probe.law();
  if (!law.graph.depends_on(law.explicit_source(), dsl::Input::State)) return fastest;
  const int size = law.components;
  std::vector<double> last;
  for (const dsl::PointValues& point : states) {
    std::vector<double> matrix = probe.source().matrix(point);
    if (matrix == last || !dsl::all_finite(matrix) || !probe.violation(point).empty()) continue;
    const double rate = dsl::spectrum_of(matrix, size).radius;
    if (rate > fastest.rate) {
      // The diagonal of the square does not depend on units, and shows a rotation too.
      std::vector<double> shares(size);
      for (int i = 0; i < size * size; ++i)
        shares[i / size] += std::abs(matrix[i] * matrix[i % size * size + i / size]);
      fastest = {rate, point, static_cast<int>(std::ranges::max_element(shares) - shares.begin())};
    }
    last = std::move(matrix);
  }
  return fastest;
}

/// Over a stretch of time, so that a source which passes through zero does not seem fast.
SourceRate fastest_forcing(const dsl::Probe& probe, const std::vector<dsl::PointValues>& states,
                           const Pace& pace) {
  constexpr int times = 8;
  const dsl::Law& law = probe.law();
  if (!law.graph.depends_on(law.explicit_source(), dsl::Input::Time)) return {};
  std::vector<double> sizes(law.components);
  std::vector<SourceRate> changes(law.components);
  for (const dsl::PointValues& state : states) {
    dsl::PointValues point = state;
    for (int k = 0; k < times; ++k) {
      point.time = state.time + 2 * k * pace.for_waves;
      const std::vector<double> before = probe.source().values(point);
      point.time += pace.taken;
      const std::vector<double> after = probe.source().values(point);
      for (int c = 0; c < law.components; ++c) {
        const double change = std::abs(after[c] - before[c]) / pace.taken;
        if (!std::isfinite(change)) continue;
        sizes[c] = std::max({sizes[c], std::abs(before[c]), std::abs(after[c])});
        if (change > changes[c].rate) changes[c] = {change, state, c, true};
      }
    }
  }
  for (int c = 0; c < law.components; ++c) changes[c].rate /= sizes[c] > 0 ? sizes[c] : 1;
  return *std::ranges::max_element(changes, {}, &SourceRate::rate);
}

const char* what_needs_steps(const dsl::Law& law) {
  const bool has_waves = dsl::has_waves(law);
  if (!law.diffusion.is_present()) return has_waves ? "the waves need" : "the run's length needs";
  return has_waves ? "the waves and the diffusion need" : "the diffusion needs";
}

/// A component's variable, and all whose sources follow it, so that what they exchange is
/// conserved.
std::string reacting_with(const dsl::Law& law, const std::vector<std::string>& variables,
                          int component) {
  std::vector<std::string> names{variables[component]};
  for (std::size_t next = 0; next < names.size(); ++next) {
    for (int c = 0; c < law.components; ++c) {
      const auto read = dsl::indices_in(law.graph, {law.explicit_source()[c]}, dsl::Input::State);
      const bool follows =
          std::ranges::any_of(read, [&](int other) { return variables[other] == names[next]; });
      if (follows && std::ranges::count(names, variables[c]) == 0) names.push_back(variables[c]);
    }
  }
  return join(names, ", ");
}

void warn_of_source(const dsl::Probe& probe, const SourceRate& source, const Pace& pace,
                    dsl::Findings& findings) {
  const dsl::Law& law = probe.law();
  std::vector<std::string> variables;
  for (const dsl::Field& field : law.state)
    variables.insert(variables.end(), field.columns.size(), field.name);
  const std::string remedy =
      source.is_forcing
          ? "refine the mesh until the result settles, or put its mean over time in the law in its "
            "place"
          : fmt::format("add the line 'implicit {}', and refine the mesh until the result settles",
                        reacting_with(law, variables, source.component));
  findings.warn(
      "source", law.source_places[source.component],
      fmt::format("the source of '{}' sets the time step, about {:.0f} times shorter than {}: "
                  "{} it {} within a time of {:.2g}, and the mesh may not resolve what it "
                  "does; check its constants and their units, and if they are right, {}",
                  variables[source.component], pace.for_waves / pace.taken, what_needs_steps(law),
                  probe.where(source.point), source.is_forcing ? "changes" : "acts",
                  1 / source.rate, remedy));
}

}  // namespace

ThinCells::ThinCells(const runtime::Mesh& mesh) {
  const std::vector<double> heights = cell_heights(mesh);
  std::vector<int> cells(heights.size());
  std::iota(cells.begin(), cells.end(), 0);
  const auto by_height = [&](int cell) { return std::pair(heights[cell], cell); };
  const auto nth = [&](std::size_t n) {
    std::ranges::nth_element(cells, cells.begin() + static_cast<std::ptrdiff_t>(n), {}, by_height);
    return cells[n];
  };
  const std::size_t few = std::max(cells.size() / 10, std::min<std::size_t>(5, cells.size() / 4));
  const double median = heights[nth(cells.size() / 2)];
  const int ordinary = nth(few);
  others = spread_cells(mesh, cells_tried);
  others.push_back(ordinary);
  const int least = std::ranges::min(cells, {}, by_height);
  if (heights[ordinary] < far_shorter * heights[least]) {
    others.push_back(least);
    return;
  }
  const auto is_thin = [&](int cell) { return 2 * heights[cell] < heights[ordinary]; };
  std::erase_if(others, [&](int cell) { return heights[cell] < heights[ordinary]; });
  std::erase_if(cells, std::not_fn(is_thin));
  std::ranges::sort(cells, {}, by_height);
  count = cells.size();
  cells.resize(std::min(count, cells_tried));
  thinnest = cells;
  for (const int cell : thinnest) times_thinner.push_back(median / heights[cell]);
}

void warn_of_thin_cells(const LawSetup& setup, const dsl::Probe& probe, const ThinCells& thin,
                        const StateReader& read, dsl::Findings& findings) {
  if (thin.count == 0) return;
  const runtime::Mesh& mesh = *setup.request.mesh;
  const auto states = at_centres(mesh, thin.thinnest, read);
  const auto other_states = at_centres(mesh, thin.others, read);
  if (findings.has("cells")) return;
  const std::vector<double> rates = wave_rates(setup, probe, thin.thinnest, states);
  const auto worst = std::ranges::max_element(rates) - rates.begin();
  const double usual = std::ranges::max(wave_rates(setup, probe, thin.others, other_states));
  // Faster waves in those cells are no fault of the mesh.
  // Under `adapt`, the others may be halved while these are not.
  const double factor = std::ldexp(std::min(rates[worst] / usual, thin.times_thinner[worst]),
                                   -setup.lowered.settings.adapt);
  if (!(factor >= far_shorter)) return;
  findings.warn(
      "cells", setup.mesh_place,
      fmt::format(
          "{} of the {} cells set{} the time step, about {:.0f} times shorter than the others "
          "need: the cell {} is {:.0f} times smaller than the median cell, by its least "
          "height; unless the solution needs such cells, mesh again with larger ones there, "
          "or merge the points of the geometry that nearly meet",
          thin.count, mesh.cells.size(), thin.count == 1 ? "s" : "", factor,
          probe.where({.position = states[worst].position}), thin.times_thinner[worst]));
}

double step_for_waves(const dsl::Settings& settings, double stable_step) {
  return settings.end.value_or(0) > 0 ? std::min(stable_step, *settings.end / 16) : stable_step;
}

bool is_slow(const dsl::Settings& settings, const Pace& pace) {
  // Any source that reads the time takes nearly so many.
  constexpr double few_steps = 300;
  return std::isfinite(pace.for_waves) && pace.for_waves >= far_shorter * pace.taken &&
         (!settings.end || *settings.end > few_steps * pace.taken);
}

void foresee_fast_source(const LawSetup& setup, const dsl::Probe& probe, const ThinCells& thin,
                         const StateReader& read, dsl::Findings& findings) {
  // Diffusion may need shorter steps than the waves do, which only the run measures.
  if (probe.law().source.empty() || probe.law().diffusion.is_present()) return;
  const runtime::Mesh& mesh = *setup.request.mesh;
  const SourceRate source =
      fastest_reaction(probe, at_centres(mesh, spread_cells(mesh, 1000), read));
  if (source.rate == 0) return;
  std::vector<int> cells = thin.others;
  cells.insert(cells.end(), thin.thinnest.begin(), thin.thinnest.end());
  const double waves =
      std::ldexp(std::ranges::max(wave_rates(setup, probe, cells, at_centres(mesh, cells, read))),
                 setup.adapting().most);
  const dsl::Settings& settings = setup.lowered.settings;
  const Pace pace{stability_reach / source.rate, step_for_waves(settings, stability_reach / waves)};
  if (is_slow(settings, pace)) warn_of_source(probe, source, pace, findings);
}

void blame_source(const dsl::Probe& probe, const std::vector<dsl::PointValues>& states,
                  const Pace& pace, dsl::Findings& findings) {
  if (findings.has("source")) return;
  const SourceRate source =
      std::max(fastest_reaction(probe, states), fastest_forcing(probe, states, pace),
               [](const SourceRate& a, const SourceRate& b) { return a.rate < b.rate; });
  // A low tolerance shortens the steps too, whatever the source.
  const bool outruns_waves = source.rate * pace.for_waves > stability_reach / far_shorter;
  const bool shows_in_a_step = source.rate * pace.taken > 0.02;
  if (outruns_waves && shows_in_a_step) warn_of_source(probe, source, pace, findings);
}

}  // namespace dgcc::api

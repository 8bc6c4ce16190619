#include "api/measuring.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "codegen/compile/kernel_cache.h"
#include "dsl/evaluate.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

std::string point_text(const runtime::Point& point, int dim) {
  std::vector<std::string> parts;
  for (int axis = 0; axis < dim; ++axis) parts.push_back(fmt::format("{}", point[axis]));
  return "(" + join(parts) + ")";
}

}  // namespace

std::string fingerprint(const dsl::Law& law, dsl::NodeId root) {
  using dsl::Op;
  std::map<dsl::NodeId, std::string> prints;
  for (const dsl::NodeId id : law.graph.reachable({root})) {
    const dsl::Node& node = law.graph[id];
    std::vector<std::string> operands;
    for (const dsl::NodeId operand : node.operands) operands.push_back(prints.at(operand));
    // Their order is that in which the program first mentions them.
    if (commutes(node.op)) std::ranges::sort(operands);
    const bool is_param = node.op == Op::Input && node.input == dsl::Input::Param;
    const std::string subject = is_param               ? law.param_names[node.index]
                                : node.op == Op::Call  ? law.cpp.functions[node.index]
                                : reads_table(node.op) ? law.tables[node.index].rows->digest()
                                                       : std::to_string(node.index);
    prints[id] = codegen::digest(fmt::format("{} {} {} {} {}", static_cast<int>(node.op),
                                             static_cast<int>(node.input), subject, node.value,
                                             join(operands)));
  }
  return prints.at(root).substr(0, 16);
}

runtime::MeasuringSummary summarise_measuring(const dsl::Law& law) {
  const dsl::Measuring& measuring = law.measuring;
  const auto reads_gradient = [&](const std::vector<dsl::NodeId>& roots) {
    return law.graph.depends_on(roots, dsl::Input::Gradient);
  };
  runtime::MeasuringSummary summary{
      .needs_kernels = measuring.needs_kernels(),
      .integrals = static_cast<int>(measuring.integrals.size()),
      .maxima = static_cast<int>(measuring.maxima.size()),
      .has_residual = measuring.has_residual,
      .stops_at_residual =
          measuring.stop && law.graph.depends_on({*measuring.stop}, dsl::Input::Residual),
      .surveys_gradient = reads_gradient(measuring.integrals) || reads_gradient(measuring.maxima),
      .probes_gradient = std::ranges::any_of(measuring.formulas, reads_gradient)};
  for (const dsl::Measuring::Site& site : measuring.sites) {
    summary.sites.push_back({site.formula,
                             static_cast<int>(measuring.formulas[site.formula].size()),
                             !site.point.empty()});
  }
  for (const dsl::Measuring::Statistic& statistic : measuring.statistics) {
    summary.are_averages.push_back(statistic.is_average);
    summary.statistics.push_back((statistic.is_average ? "average_" : "maximum_") +
                                 fingerprint(law, statistic.value));
    summary.surveys_gradient |= reads_gradient({statistic.value});
  }
  return summary;
}

runtime::CellPoint locate_in(const runtime::Mesh& mesh, const runtime::Locator& locator,
                             const runtime::Point& position, const Place& place,
                             const std::string& which) {
  runtime::Point inside{};
  std::copy_n(position.begin(), mesh.dim, inside.begin());
  if (std::ranges::all_of(inside, [](double x) { return std::isfinite(x); })) {
    if (const auto found = locator.locate(inside)) return *found;
  }
  const runtime::Box box = runtime::node_bounds(mesh.points);
  throw InputError(place, fmt::format("{}, {}, is outside the mesh, which spans {} to {}", which,
                                      point_text(inside, mesh.dim), point_text(box.low, mesh.dim),
                                      point_text(box.high, mesh.dim)));
}

std::vector<runtime::CellPoint> locate_gauges(const dsl::Law& law, const runtime::Mesh& mesh) {
  std::vector<runtime::CellPoint> gauges;
  std::optional<runtime::Locator> locator;
  for (const dsl::Measuring::Site& site : law.measuring.sites) {
    gauges.emplace_back();
    if (site.point.empty()) continue;
    if (!locator) locator.emplace(mesh);
    runtime::Point position{};
    std::ranges::copy(dsl::Evaluator(law, site.point)({}), position.begin());
    gauges.back() = locate_in(mesh, *locator, position, site.place, "this gauge");
  }
  return gauges;
}

std::vector<double> statistics_from(const dsl::Law& law) {
  std::vector<double> times;
  for (const dsl::Measuring::Statistic& statistic : law.measuring.statistics) {
    times.push_back(dsl::Evaluator(law, {statistic.from})({})[0]);
    if (!std::isnan(times.back())) continue;
    throw InputError(
        statistic.place,
        "the time from which this is taken is not a number; give one, or leave it out");
  }
  return times;
}

}  // namespace dgcc::api

#include "api/library/convergence_files.h"

#include <fmt/core.h>

#include <cmath>

#include "api/library/reports.h"
#include "runtime/output/csv.h"
#include "runtime/output/plot/figure.h"

namespace dgcc::api {
namespace {

using Levels = std::vector<ConvergenceLevel>;

/// The side of a cube as large as the mean element.
double mesh_width(const Summary& summary) {
  return std::pow(summary.volume / summary.elements, 1.0 / summary.dim);
}

void write_table(const std::filesystem::path& path, const Levels& levels) {
  std::vector<std::string> names = {"order", "level", "elements", "nodes", "h"};
  for (const std::string& column : levels.front().summary.columns) {
    for (const char* suffix : {"_l1", "_l2", "_linf", "_l1_rate", "_l2_rate", "_linf_rate"}) {
      names.push_back(column + suffix);
    }
  }
  std::vector<double> values;
  for (const auto& [level, summary, rates] : levels) {
    values.insert(values.end(), {1.0 * summary.order, 1.0 * level, 1.0 * summary.elements,
                                 1.0 * summary.nodes, mesh_width(summary)});
    for (const std::string& column : summary.columns) {
      const Summary::Norms error = summary.errors.at(column);
      const Summary::Norms rate = level > 0 ? rates.at(column) : Summary::Norms{NAN, NAN, NAN};
      values.insert(values.end(), {error.l1, error.l2, error.linf, rate.l1, rate.l2, rate.linf});
    }
  }
  runtime::write_csv(path, names, values);
}

runtime::CurvePanel error_panel(const Levels& levels, const char* norm_name,
                                double Summary::Norms::* norm) {
  const std::string& column = levels.front().summary.columns.front();
  runtime::CurvePanel panel{fmt::format("{} error of {}", norm_name, column)};
  for (const auto& [level, summary, rates] : levels) {
    if (level == 0) {
      panel.curves.push_back(
          {.stroke = {runtime::series_color(panel.curves.size()), 3}, .has_dots = true});
    }
    runtime::Curve& curve = panel.curves.back();
    curve.points.push_back({mesh_width(summary), summary.errors.at(column).*norm});
    curve.label = fmt::format("order {}", summary.order);
    if (level > 0) curve.label += fmt::format(" ({:.2f})", rates.at(column).*norm);
  }
  return panel;
}

}  // namespace

bool is_convergence_file(std::string_view name) {
  return name == "convergence.csv" || name == "convergence.json" || name == "convergence.png";
}

void write_convergence_files(const std::filesystem::path& folder, const Levels& levels) {
  write_table(folder / "convergence.csv", levels);
  runtime::write_file(folder / "convergence.json", to_json(levels));
  const runtime::CurveFigure figure{
      .title =
          fmt::format("Errors at t = {:.6g}, with the last rate in L1", levels.front().summary.t),
      .x_name = "mesh width h",
      .is_logarithmic = true,
      .panels = {error_panel(levels, "L1", &Summary::Norms::l1),
                 error_panel(levels, "L2", &Summary::Norms::l2)}};
  runtime::write_file(folder / "convergence.png", draw(figure));
}

}  // namespace dgcc::api

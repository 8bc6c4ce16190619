#include "api/library/monitor_figure.h"

#include <algorithm>

#include "runtime/output/csv.h"

namespace dgcc::api {
namespace {

/// A column of this name; or else the entries of such a vector, as `force_x` and `force_y`.
std::vector<PanelName> monitors_named(const std::vector<std::string>& columns,
                                      const std::string& name) {
  if (std::ranges::count(columns, name) > 0) return {{name, name}};
  std::vector<PanelName> entries;
  for (const std::string& column : columns) {
    const bool is_entry = column.starts_with(name + "_") &&
                          column.find_first_not_of("xyz0123456789", name.size() + 1) == column.npos;
    if (is_entry) entries.push_back({column, name});
  }
  if (entries.empty()) throw_unknown_column(name, columns);
  return entries;
}

std::vector<PanelName> chosen_monitors(const std::vector<std::string>& columns,
                                       const PlotOptions& options) {
  std::vector<PanelName> panels;
  for (const std::string& name : options.columns) {
    std::ranges::move(monitors_named(columns, name), std::back_inserter(panels));
  }
  if (!panels.empty()) return panels;
  for (const std::string& column : columns) {
    if (panels.size() < most_panels)
      panels.push_back({column, column.substr(0, column.rfind('_'))});
  }
  return panels;
}

}  // namespace

runtime::CurveFigure monitor_figure(const std::filesystem::path& table,
                                    const PlotOptions& options) {
  for (const auto& [is_given, option] : {std::pair{options.slice.has_value(), "slice"},
                                         {options.mesh, "mesh"},
                                         {options.contours > 0, "contours"},
                                         {options.schlieren, "schlieren"}}) {
    refuse_option(is_given, option, "a frame, not 'monitors'");
  }
  const auto [names, values] = runtime::read_own_csv(table);
  if (names.size() < 2 || names[0] != "t" || values[0].empty()) {
    throw InputError(Place{.file = table},
                     "this needs a header of 't' and the monitors, and a row; run the case again");
  }
  const std::vector<double>& times = values[0];
  const std::vector<PanelName> panels = chosen_monitors({names.begin() + 1, names.end()}, options);
  const std::vector<runtime::ScaleRule> rules = scale_rules(options, panels);

  runtime::CurveFigure figure{
      .title = title_or(options, ""), .x_name = "t", .resolution = options.resolution.value_or(2)};
  if (!options.window.empty()) {
    const runtime::Extent window = window_along(options, {"t"}, "t", {times.front(), times.back()});
    figure.x_limits = {window.low, window.high};
  }
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const auto& column = values[std::ranges::find(names, panels[i].column) - names.begin()];
    runtime::Curve curve{.stroke = {runtime::series_color(0), 3}, .has_dots = times.size() == 1};
    for (std::size_t row = 0; row < times.size(); ++row) {
      curve.points.push_back({times[row], column[row]});
    }
    figure.panels.push_back({panels[i].column, {std::move(curve)}, rules[i]});
  }
  Overlay(options, "t", panels).add_to(figure);
  require_something_to_show(options, panels, extents_of(figure));
  return figure;
}

}  // namespace dgcc::api

#include "api/library/plot_choices.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/output/measured_table.h"
#include "support/table_reader.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

void validate_range(const PlotOptions::Range& range, const std::string& what, bool is_logarithmic) {
  for (const std::optional<double>& end : {range.low, range.high}) {
    if (end && !(std::abs(*end) <= 1e300)) {
      throw UsageError(fmt::format("{} cannot be {}; give a finite number", what, *end));
    }
    if (end && is_logarithmic && *end <= 0) {
      throw UsageError(
          fmt::format("{} must be above 0 on a logarithmic scale, but one is {}", what, *end));
    }
  }
  if (!range.low || !range.high || *range.low < *range.high) return;
  throw UsageError(
      fmt::format("{} must rise, but they run from {} to {}", what, *range.low, *range.high));
}

std::vector<std::string> drawn_columns(const std::vector<PanelName>& panels) {
  std::vector<std::string> names;
  for (const PanelName& panel : panels) names.push_back(panel.column);
  return names;
}

}  // namespace

void validate(const PlotOptions& options) {
  constexpr int most_contours = 200;
  const bool is_logarithmic = options.scale == PlotOptions::Scale::Logarithmic;
  validate_range(options.limits, "the limits", is_logarithmic);
  for (const auto& [name, range] : options.column_limits) {
    validate_range(range, "the limits of " + name, is_logarithmic);
  }
  for (const auto& [axis, range] : options.window) {
    validate_range(range, "the window's ends along " + axis, false);
  }
  if (options.frame.has_value() + options.time.has_value() + options.animate + options.monitors >
      1) {
    throw UsageError("give only one of 'frame', 'time', 'animate' and 'monitors'");
  }
  if (options.contours < 0 || options.contours > most_contours) {
    throw UsageError(
        fmt::format("'contours' is {}, but must be from 0 to {}", options.contours, most_contours));
  }
  if (const double value = options.resolution.value_or(1); !(value >= 0.25 && value <= 4)) {
    throw UsageError(fmt::format("'resolution' is {}, but must be from 0.25 to 4", value));
  }
  refuse_option(!std::isfinite(options.time.value_or(0)), "time", "a finite number");
  refuse_option(options.lines_only && !options.mesh && options.contours == 0, "lines-only",
                "'mesh' or 'contours'");
  refuse_option(options.schlieren && options.scale == PlotOptions::Scale::Diverging, "schlieren",
                "a linear or logarithmic scale, as a gradient's length has no sign");
  refuse_option(options.schlieren && !options.data.empty(), "data",
                "the values themselves, not 'schlieren'");
}

void refuse_option(bool is_given, const char* option, const std::string& needs) {
  if (is_given) throw UsageError(fmt::format("the option '{}' needs {}", option, needs));
}

void throw_unknown_column(const std::string& name, const std::vector<std::string>& known) {
  throw UsageError(fmt::format("there is no column '{}' to draw; there are {}{}", name, join(known),
                               did_you_mean(name, known)));
}

std::vector<runtime::ScaleRule> scale_rules(const PlotOptions& options,
                                            const std::vector<PanelName>& panels) {
  if (panels.size() > most_panels) {
    throw UsageError(
        fmt::format("these columns need {} panels, and a picture has at most {}; "
                    "choose fewer",
                    panels.size(), most_panels));
  }
  std::map<std::string, PlotOptions::Range> unused = options.column_limits;
  std::vector<runtime::ScaleRule> rules;
  for (const PanelName& panel : panels) {
    PlotOptions::Range range = options.limits;
    for (const std::string& name : {panel.whole, panel.column}) {
      if (options.column_limits.contains(name)) range = options.column_limits.at(name);
      unused.erase(name);
    }
    rules.push_back({static_cast<runtime::Spacing>(options.scale), {range.low, range.high}});
  }
  if (unused.empty()) return rules;
  throw UsageError(fmt::format("there are limits for '{}', which is not drawn; the panels show {}",
                               unused.begin()->first, join(drawn_columns(panels))));
}

runtime::Extent window_along(const PlotOptions& options, const std::vector<std::string>& axes,
                             const std::string& axis, const runtime::Extent& span) {
  for (const auto& entry : options.window) {
    if (std::ranges::count(axes, entry.first) > 0) continue;
    throw UsageError(fmt::format("the window names '{}', but this picture runs along {}",
                                 entry.first, join(axes, " and ")));
  }
  const auto given = options.window.find(axis);
  if (given == options.window.end()) return span;
  const double low = given->second.low.value_or(span.low);
  const double high = given->second.high.value_or(span.high);
  if (low >= span.high || high <= span.low) {
    throw UsageError(
        fmt::format("the window misses the results, whose {} runs from {:.6g} to {:.6g}", axis,
                    span.low, span.high));
  }
  if (high - low < 1e-9 * std::max(span.high - span.low, std::abs(high))) {
    throw UsageError(fmt::format("the window is too narrow along {} to draw; widen it", axis));
  }
  return {low, high};
}

Overlay::Overlay(const PlotOptions& options, const std::string& against,
                 const std::vector<PanelName>& panels)
    : curves_(panels.size()) {
  for (const std::filesystem::path& path : options.data) {
    const std::vector<runtime::MeasuredPoints> series = runtime::parse_measured_table(
        read_text(path, max_table_bytes), path.string(), against, drawn_columns(panels));
    for (std::size_t i = 0; i < panels.size(); ++i) {
      curves_[i].push_back({.label = decode_text(path.stem().string(), "the table's name"),
                            .stroke = {runtime::series_color(1 + curves_[i].size())},
                            .has_dots = true,
                            .has_line = false,
                            .points = series[i]});
    }
  }
}

void Overlay::add_to(runtime::CurveFigure& figure) const {
  for (std::size_t i = 0; i < curves_.size() && !curves_[i].empty(); ++i) {
    std::vector<runtime::Curve>& curves = figure.panels[i].curves;
    curves.front().label = "computed";
    curves.insert(curves.end(), curves_[i].begin(), curves_[i].end());
  }
}

void require_something_to_show(const PlotOptions& options, const std::vector<PanelName>& panels,
                               const std::vector<runtime::Extent>& extents) {
  const bool is_cut = !options.window.empty() || options.slice;
  if (is_cut && std::ranges::all_of(extents, [](auto& each) { return each.low > each.high; })) {
    throw UsageError("the window or the slice meets none of the results; move it");
  }
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (options.scale != PlotOptions::Scale::Logarithmic || extents[i].high > 0) continue;
    throw UsageError(
        fmt::format("{}'{}' is nowhere above 0, so it has no logarithmic scale; choose "
                    "other columns, or another scale",
                    options.schlieren ? "the gradient of " : "", panels[i].column));
  }
}

std::string title_or(const PlotOptions& options, const std::string& otherwise) {
  return options.title ? decode_text(*options.title, "the title") : otherwise;
}

}  // namespace dgcc::api

// What the figures of frames and of monitors have in common.
#pragma once

#include <string>
#include <vector>

#include "dgcc/dgcc.h"
#include "runtime/output/plot/figure.h"

namespace dgcc::api {

constexpr std::size_t most_panels = 12;

/// UsageError for options that make no sense, whatever the run.
void validate(const PlotOptions& options);

/// UsageError, naming the option and what it `needs`, if it is given.
void refuse_option(bool is_given, const char* option, const std::string& needs);

/// A UsageError that lists the names that there are.
[[noreturn]] void throw_unknown_column(const std::string& name,
                                       const std::vector<std::string>& known);

/// A panel's column, and the vector that this is an entry of; or else the column again.
struct PanelName {
  std::string column;
  std::string whole;
};

/// UsageError for limits of a column that is not drawn, and for too many panels.
std::vector<runtime::ScaleRule> scale_rules(const PlotOptions& options,
                                            const std::vector<PanelName>& panels);

/// Of one of the `axes`, within the data's own span. UsageError for any other axis in the options,
/// and for a window that lies beside the data.
runtime::Extent window_along(const PlotOptions& options, const std::vector<std::string>& axes,
                             const std::string& axis, const runtime::Extent& span);

/// The options' tables of measurements, as the curves to add to each panel.
class Overlay {
 public:
  Overlay() = default;
  Overlay(const PlotOptions& options, const std::string& against,
          const std::vector<PanelName>& panels);

  void add_to(runtime::CurveFigure& figure) const;

 private:
  std::vector<std::vector<runtime::Curve>> curves_;
};

/// UsageError for a panel that would be empty. The extents are those of the panels' values.
void require_something_to_show(const PlotOptions& options, const std::vector<PanelName>& panels,
                               const std::vector<runtime::Extent>& extents);

std::string title_or(const PlotOptions& options, const std::string& otherwise);

}  // namespace dgcc::api

#pragma once

#include <filesystem>

#include "api/library/plot_choices.h"

namespace dgcc::api {

/// The columns of a table against its first, which is `t`.
runtime::CurveFigure monitor_figure(const std::filesystem::path& table, const PlotOptions& options);

}  // namespace dgcc::api

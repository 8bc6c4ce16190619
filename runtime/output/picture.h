#pragma once

#include <filesystem>

#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// Collective. A PNG of the plotted fields and the viscosity, with the exact solution where there
/// is one: curves in 1D, colour maps in 2D, and colour maps of a slice in 3D.
void write_picture(const std::filesystem::path& path, const Solution& solution);

}  // namespace dgcc::runtime

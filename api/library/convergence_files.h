#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "dgcc/dgcc.h"

namespace dgcc::api {

bool is_convergence_file(std::string_view name);

/// A study as CSV and JSON, and a plot of its first column's errors.
void write_convergence_files(const std::filesystem::path& folder,
                             const std::vector<ConvergenceLevel>& levels);

}  // namespace dgcc::api

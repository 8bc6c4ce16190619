#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "dgcc/dgcc.h"
#include "tests/common/process.h"

namespace dgcc::testing {

/// The `dgcc` of this build.
std::string dgcc_command();

/// Runs `dgcc` in `folder`, and waits for it.
Outcome run_dgcc(std::vector<std::string> arguments, const std::filesystem::path& folder,
                 const Environment& environment = {});

/// A CSV file that dgcc wrote.
Table read_csv(const std::filesystem::path& path);

}  // namespace dgcc::testing

#pragma once

#include <memory>
#include <vector>

#include "dsl/syntax/report.h"
#include "dsl/syntax/tree.h"

namespace dgcc::dsl {

bool is_library_law(const std::string& name);

using Modules = std::vector<std::shared_ptr<const Module>>;

/// Parses the standard functions, `main` and all that it uses. A file comes once, after those that
/// it uses, so that the later statement is the one that holds.
Modules load(Source main, Report& report);

}  // namespace dgcc::dsl

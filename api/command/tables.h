// Results as text for a person.
#pragma once

#include <string>

#include "dgcc/dgcc.h"

namespace dgcc::command {

std::string format_backend(const std::string& description);
std::string format_summary(const Summary& summary);

/// The errors of the first column. A study's first level of each order brings a header.
std::string format_level(const ConvergenceLevel& level);

std::string format_benchmark(const Benchmark& benchmark);

}  // namespace dgcc::command

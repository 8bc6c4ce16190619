// The JSON files.
#pragma once

#include <string>
#include <vector>

#include "dgcc/dgcc.h"
#include "runtime/output/checkpoint.h"

namespace dgcc::api {

const char* status_name(runtime::RunStatus status);

std::string to_json(const Summary& summary, runtime::RunStatus status);
std::string to_json(const std::vector<ConvergenceLevel>& levels);
std::string to_json(const Benchmark& benchmark);

}  // namespace dgcc::api

#pragma once

#include "api/library/engine.h"

namespace dgcc::api {

/// Steps to the end, and fills a folder on the way.
RunResult run(Engine& engine, const RunOptions& options);

}  // namespace dgcc::api

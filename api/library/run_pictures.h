// The pictures that a run draws at its end, from the files that it has written.
#pragma once

#include <string_view>

#include "api/library/engine.h"

namespace dgcc::api {

bool is_run_picture(std::string_view name);

/// Collective. `monitors.png` if the folder has monitors, and `animation.webp` if the run has
/// frames between its ends. One that cannot be drawn from those files, or whose name a user's file
/// has, is left out with a note. One that cannot be written is an InputError.
void write_run_pictures(Engine& engine, const RunOptions& options, runtime::RunStatus status);

}  // namespace dgcc::api

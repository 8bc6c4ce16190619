#pragma once

#include "dgcc/dgcc.h"
#include "runtime/solver/solver.h"

namespace dgcc::api {

constexpr const char* checkpoint_name = "checkpoint";
constexpr const char* set_aside_name = "checkpoint.previous";

/// Keeps a run that starts at `start` from destroying an unfinished one's checkpoint in its folder.
/// That of a run that was cut off is an InputError; that of a run that ended by its step limit or
/// by a failure is set aside. True if the folder should be given the starting state at once, so
/// that its checkpoint belongs with its other files.
bool protect_earlier_run(const RunOptions& options, const runtime::Progress& start);

}  // namespace dgcc::api

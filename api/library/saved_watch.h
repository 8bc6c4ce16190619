// What a watch carries over a restart, as a checkpoint holds it.
#pragma once

#include <string>

#include "api/library/watch.h"

namespace dgcc::api {

std::string save_watch(const Tally& tally, const dsl::Findings& findings);

/// Changes nothing if the text is empty, or not what `save_watch` gives.
void restore_watch(const std::string& text, Tally& tally, dsl::Findings& findings);

}  // namespace dgcc::api

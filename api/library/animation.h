#pragma once

#include <string>
#include <vector>

#include "dgcc/dgcc.h"
#include "runtime/output/saved_frame.h"

namespace dgcc::api {

/// Collective: the ranks take turns with the frames. On rank 0, the bytes of a WebP file in which
/// each panel keeps one scale.
std::string animate(std::vector<runtime::ListedFrame> frames, const PlotOptions& options,
                    runtime::Communicator& ranks);

}  // namespace dgcc::api

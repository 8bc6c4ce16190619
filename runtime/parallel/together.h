#pragma once

#include <functional>

#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// Collective. Runs work that does not communicate and may fail on some ranks only, such as opening
/// a file. If it throws anywhere, every rank throws the error of the lowest such rank.
void together(Communicator& communicator, const std::function<void()>& work);

}  // namespace dgcc::runtime

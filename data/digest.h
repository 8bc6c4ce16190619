#pragma once

#include <initializer_list>
#include <span>
#include <string>

namespace dgcc::data {

/// Tells lists of numbers apart, quickly enough for the largest grid. It is no defence against
/// forgery. Checkpoints hold it, so it has to stay as it is.
std::string digest_of(std::initializer_list<std::span<const double>> lists);

}  // namespace dgcc::data

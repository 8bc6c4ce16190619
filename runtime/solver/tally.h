#pragma once

#include <array>
#include <span>

#include "templates/shared/tallies.h"

namespace dgcc::runtime {

/// What one rank's kernels have left of one reading.
using TallyWords = std::array<kernels::Word, kernels::Tally::words>;

/// The sum over all ranks, rounded once; NaN if a term is not finite. The kernels multiplied each
/// term by `unit`.
double sum_of(std::span<const TallyWords> tallies, double unit);

/// The largest value on any rank; NaN if any value is.
double maximum_of(std::span<const TallyWords> tallies);

/// What `raise` has left in a word; minus infinity if it has left nothing.
double raised_value(kernels::Word word);

}  // namespace dgcc::runtime

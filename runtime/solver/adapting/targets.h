#pragma once

#include <span>
#include <vector>

#include "runtime/solver/adapting/leaf_share.h"
#include "runtime/solver/problem.h"

namespace dgcc::runtime {

struct Moves {
  bool refines = true;
  bool joins = true;
};

/// Collective. The level that each own leaf is to have, within one of its own. `marks` are
/// [own leaf][kernels::Marks]. Neighbours across a face end within one level of each other, and a
/// family is joined whole or not at all.
std::vector<std::int8_t> choose_levels(const LeafShare& share, Communicator& communicator,
                                       std::span<const double> marks, const Adapting& limits,
                                       Moves moves);

}  // namespace dgcc::runtime

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/solver/parts.h"

namespace dgcc::runtime {

/// What adapting has to know of the water in a cell on a floor, beyond its state.
struct Water {
  bool is_sheet = false;  ///< As templates/terms/shore.h has it.
  bool is_still = false;  ///< It is in a lake at rest, or beside one,
  double lake_level = 0;  ///< which has this level.
};

/// A rank's leaves, and all that they take to the next mesh.
struct Cargo {
  struct Item {
    Leaf leaf;
    int target = 0;
    bool is_viscous = false;  ///< Probably, which about doubles its cost.
    Water water;
  };

  std::vector<Item> items;
  std::vector<double> state;       ///< [item][node][component]; empty if it is not wanted.
  std::vector<double> statistics;  ///< Likewise, as SavedStatistics has them.
};

std::vector<Leaf> leaves_of(std::span<const Cargo::Item> items);
/// How many values a leaf has for each column.
std::size_t nodes_of(const SolverParts& parts, const Leaf& leaf);

/// Collective. Passes items between the ranks, so that each will have about the same work on the
/// next mesh, and all of any family that is to be joined.
void share_out(const SolverParts& parts, Cargo& cargo);

}  // namespace dgcc::runtime

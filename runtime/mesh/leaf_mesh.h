#pragma once

#include <span>

#include "runtime/mesh/forest.h"

namespace dgcc::runtime {

/// The mesh of some leaves, which are sorted. A face has neither a neighbour nor a condition where
/// no leaf within a level of its own lies across it.
Mesh leaf_mesh(Forest& forest, std::span<const Leaf> leaves);

}  // namespace dgcc::runtime

#pragma once

#include <cstdint>
#include <span>

namespace dgcc::runtime {

struct SolverState;

/// How many cells each rank is known to have room for.
class MemoryGrant {
 public:
  /// Collective. For the mesh in which the solver's own leaves have these levels.
  bool allows(const SolverState& solver, std::span<const std::int8_t> targets);

 private:
  double cells_ = 0;
};

}  // namespace dgcc::runtime

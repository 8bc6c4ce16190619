#pragma once

#include <functional>
#include <optional>

#include "runtime/solver/adapting/memory_grant.h"
#include "runtime/solver/adapting/targets.h"
#include "runtime/solver/adapting/transfer.h"
#include "runtime/solver/solver.h"

namespace dgcc::runtime {

struct SolverState;

/// Decides when and where a solver's mesh changes, and carries the solver over. All members are
/// collective.
class Adapter {
 public:
  explicit Adapter(SolverState& state) : s_(state) {}

  /// Refines as far as the data that `begin` projects afresh ask for. `are_the_laws` if they are
  /// its `initial`, which kernels can search.
  void start(const std::function<void()>& begin, bool are_the_laws);
  /// The initial data are to be at rest if they are the equilibrium.
  void lift_initial_data();
  bool set_levels(std::span<const std::uint8_t> levels);
  void before_step();
  void after_step(double dt);
  void follow_controls() { transfer_.reset(); }

 private:
  CellTransfer& transfer();
  /// Nothing if all leaves stay as they are.
  std::optional<Cargo> plan(Moves moves, int search_depth = 0);
  Arrival carry(Cargo cargo);
  void hold(std::vector<Leaf> own);
  void follow_leaves();
  void settle(Arrival arrival, SavedStatistics statistics);

  SolverState& s_;
  std::optional<CellTransfer> transfer_;
  MemoryGrant memory_;
};

}  // namespace dgcc::runtime

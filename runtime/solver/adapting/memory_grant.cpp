#include "runtime/solver/adapting/memory_grant.h"

#include <algorithm>

#include "runtime/parallel/messages.h"
#include "runtime/solver/solver_state.h"

namespace dgcc::runtime {
namespace {

struct Need {
  double cells = 0;
  double growth = 0;
  double bytes_each = 0;
  double values_each = 0;  ///< In the largest array.
};

Need own_need(const SolverState& solver, std::span<const std::int8_t> targets) {
  const SolverParts& parts = solver.parts;
  const std::span<const Leaf> own = parts.leaves->own();
  Need need{static_cast<double>(own.size())};
  if (own.empty()) return need;
  const double children = 1 << parts.mesh->dim;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (targets[i] != own[i].level)
      need.growth += targets[i] > own[i].level ? children - 1 : 1 / children - 1;
  }
  // The host holds three copies of what it carries, and its mesh; arrays have room to grow.
  constexpr double mesh_bytes = 2000;
  const auto carried =
      static_cast<int>(parts.law.measuring.statistics.size()) * kernels::Kept::entries;
  const int fields = RungeKutta::fields_for(parts.controls) + 3 + 4 * carried / parts.components();
  const CellLayout& layout = solver.layout;
  const auto slots = static_cast<double>(layout.cell_in_slot.size());
  need.bytes_each =
      1.5 * static_cast<double>(SpatialOperator::bytes_needed(layout, fields)) / slots + mesh_bytes;
  need.values_each = static_cast<double>(std::max(layout.values, layout.traces)) / slots;
  return need;
}

}  // namespace

bool MemoryGrant::allows(const SolverState& solver, std::span<const std::int8_t> targets) {
  Communicator& communicator = *solver.parts.communicator;
  const Need own = own_need(solver, targets);
  Need all;
  for (const Need& each : gather_each(communicator, own)) {
    all = {all.cells + each.cells, all.growth + each.growth,
           std::max(all.bytes_each, each.bytes_each), std::max(all.values_each, each.values_each)};
  }
  const double coming = (all.cells + all.growth) / communicator.size();
  if (all.growth <= 0 || coming <= cells_) return true;
  const double ample = 1.1 * coming;
  // Offsets have 32 bits, and reach mortars' and other ranks' values too.
  const bool can_be_indexed = ample * all.values_each < 0x1p31;
  // About half of what the present cells need is in use between changes.
  const double bytes = std::max(ample - own.cells / 2, 0.0) * all.bytes_each;
  const bool fits = can_be_indexed && solver.recycler->has_room(static_cast<std::size_t>(bytes));
  if (on_any_rank(communicator, !fits)) return false;
  cells_ = ample;
  return true;
}

}  // namespace dgcc::runtime

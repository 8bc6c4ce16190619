#include "runtime/solver/adapting/find_water.h"

#include <cmath>

#include "runtime/parallel/messages.h"
#include "runtime/solver/nodal_values.h"
#include "runtime/solver/solver_state.h"

namespace dgcc::runtime {

void find_water(const SolverState& solver, CellTransfer& transfer, Cargo& cargo) {
  const SolverParts& parts = solver.parts;
  const std::vector<double>& sizes = solver.present.scales.sizes;
  const std::vector<double> rates = download_field(solver.layout, solver.fields.rate());
  const std::vector<bool> sheets = solver.spatial.sheets();
  const double limit =
      still_share(parts.plan.precision) * solver.present.spectral_radius * parts.units.time;
  const int first = parts.leaves->first_own();
  std::vector<std::size_t> starts{0};
  std::vector<std::int8_t> asks(parts.mesh->cells.size());
  bool any_moves = false;
  for (std::size_t i = 0; i < cargo.items.size(); ++i) {
    Cargo::Item& item = cargo.items[i];
    starts.push_back(starts[i] + nodes_of(parts, item.leaf) * sizes.size());
    item.water = {.is_sheet = sheets[i], .is_still = true};
    for (std::size_t k = starts[i]; k < starts[i + 1] && item.water.is_still; ++k)
      item.water.is_still = std::abs(rates[k]) <= limit * sizes[k % sizes.size()];
    any_moves |= !item.water.is_still;
    asks[first + i] = item.water.is_still && item.target != item.leaf.level ? 1 : 0;
  }
  const bool is_calm = !on_any_rank(*parts.communicator, any_moves);
  const std::vector<std::int8_t> is_asked = parts.leaves->largest_around(std::move(asks));
  std::vector<double> levels(parts.mesh->cells.size(), -HUGE_VAL);
  for (std::size_t i = 0; i < cargo.items.size(); ++i) {
    const Leaf& leaf = cargo.items[i].leaf;
    const auto state = std::span(cargo.state).subspan(starts[i], starts[i + 1] - starts[i]);
    if (is_asked[i] != 0 && cargo.items[i].water.is_still &&
        (is_calm || transfer.are_covered({&leaf, 1}, state)))
      levels[first + i] = transfer.level_of(leaf, state);
  }
  const std::vector<double> nearby = parts.leaves->largest_around(std::move(levels));
  for (std::size_t i = 0; i < cargo.items.size(); ++i) {
    Water& water = cargo.items[i].water;
    water.lake_level = nearby[i];
    // What a wave has left on a beach is still too, but keeps its volume.
    water.is_still &= std::isfinite(nearby[i]);
  }
}

}  // namespace dgcc::runtime

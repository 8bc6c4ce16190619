#include "runtime/solver/adapting/adapter.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "runtime/parallel/messages.h"
#include "runtime/parallel/together.h"
#include "runtime/solver/adapting/find_water.h"
#include "runtime/solver/adapting/first_leaves.h"
#include "runtime/solver/adapting/marks.h"
#include "runtime/solver/failures.h"
#include "runtime/solver/nodal_values.h"
#include "runtime/solver/solver_state.h"

namespace dgcc::runtime {
namespace {

/// Sources, diffusion and `adapt.level` change what is wanted without any wave.
constexpr double most_steps_between = 32;
/// Viscosity sets in at twice this, and reaches the neighbours.
constexpr double viscous_roughness = 1e-3;
constexpr double most_search_points = 3e7;

}  // namespace

CellTransfer& Adapter::transfer() {
  if (!transfer_) transfer_.emplace(s_.parts, s_.spatial.fitter());
  return *transfer_;
}

void Adapter::hold(std::vector<Leaf> own) {
  s_.parts.leaves->hold(std::move(own));
  follow_leaves();
}

void Adapter::follow_leaves() {
  SolverParts& parts = s_.parts;
  struct Count {
    std::int64_t cells = 0, nodes = 0;
    int shallowest = deepest_level, deepest = 0;
  } own;
  for (const Leaf& leaf : parts.leaves->own()) {
    own = {own.cells + 1, own.nodes + static_cast<std::int64_t>(nodes_of(parts, leaf)),
           std::min(own.shallowest, leaf.level), std::max(own.deepest, leaf.level)};
  }
  Count all;
  for (const Count& count : gather_each(*parts.communicator, own)) {
    all = {all.cells + count.cells, all.nodes + count.nodes,
           std::min(all.shallowest, count.shallowest), std::max(all.deepest, count.deepest)};
  }
  parts.mesh = parts.leaves->mesh();
  parts.owners = parts.leaves->owners();
  parts.shallowest = all.shallowest;
  parts.deepest = all.deepest;
  s_.census.cells = all.cells;
  s_.census.nodes = all.nodes;
  ++s_.census.version;
  together(*parts.communicator, [&] { s_.follow_mesh(); });
  s_.recycler->tidy();
}

void Adapter::start(const std::function<void()>& begin, bool are_the_laws) {
  s_.has_started = false;
  s_.census.is_short_of_memory = false;
  hold(uniform_leaves(s_.parts));
  begin();
  const auto search_depth = [&] {
    const double points =
        std::min(most_search_points / static_cast<double>(s_.census.cells), 4096.0);
    const int affordable = std::max(std::ilogb(points) / s_.parts.mesh->dim, 1);
    return are_the_laws ? std::min(s_.parts.law.adapting.most - s_.parts.deepest, affordable) : 0;
  };
  while (std::optional<Cargo> cargo = plan({.joins = false}, search_depth())) {
    s_.has_started = false;
    hold(carry(std::move(*cargo)).leaves);
    begin();
  }
}

void Adapter::lift_initial_data() {
  const CoefficientFitter* fitter = s_.spatial.fitter();
  if (!fitter || fitter->source().resting.empty() || s_.parts.law.medium.has_floor) return;
  std::vector<double> values = download_field(s_.layout, s_.fields.state());
  transfer().lift(s_.parts.leaves->own(), values);
  upload_field(s_.layout, values, s_.fields.state());
}

bool Adapter::set_levels(std::span<const std::uint8_t> levels) {
  std::optional<std::vector<Leaf>> own = leaves_with(s_.parts, levels);
  if (!own) return false;
  auto share = std::make_shared<LeafShare>(*s_.parts.coarse_mesh, *s_.parts.communicator);
  share->hold(std::move(*own));
  if (!share->is_balanced()) return false;
  s_.parts.leaves = std::move(share);
  s_.has_started = false;
  follow_leaves();
  return true;
}

void Adapter::after_step(double dt) {
  const Readings& present = s_.present;
  // The radius adds up all directions and the viscosity, and a front is slower than the fastest
  // wave. So by this count one crosses about a cell in each unit.
  const double per_cell =
      (s_.parts.mesh->dim == 1 ? 1.5 : 2.25) * s_.parts.plan.elements[0].stability.strongest_face;
  const double crossed = dt * (present.spectral_radius - present.diffusive_radius) / per_cell;
  // A shock that has just formed, or come in, is not to wait for the finest level.
  const bool is_behind = present.viscosity > 0 && s_.parts.deepest < s_.parts.law.adapting.most;
  const bool is_hurried = is_behind || s_.control.chebyshev_stages() > 0;
  s_.progress.travelled += std::max(crossed, is_hurried ? 1.0 / 3 : 1 / most_steps_between);
}

void Adapter::before_step() {
  if (s_.progress.travelled < 1) return;
  const auto began = std::chrono::steady_clock::now();
  if (std::optional<Cargo> cargo = plan({})) {
    const std::span<const Leaf> own = s_.parts.leaves->own();
    SavedStatistics statistics = s_.statistics ? s_.statistics->saved() : SavedStatistics();
    Arrival before{{own.begin(), own.end()},
                   download_field(s_.layout, s_.fields.state()),
                   std::move(statistics.values)};
    cargo->state = before.state;
    cargo->statistics = before.statistics;
    if (s_.parts.law.medium.has_floor) find_water(s_, transfer(), *cargo);
    Arrival arrival = carry(std::move(*cargo));
    try {
      settle(std::move(arrival), statistics);
    } catch (const Error&) {
      settle(std::move(before), statistics);
      throw;
    }
  }
  s_.progress.travelled = 0;
  s_.census.adapting_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

std::optional<Cargo> Adapter::plan(Moves moves, int search_depth) {
  const SolverParts& parts = s_.parts;
  // Momentum that is slight beside what sound could carry may be nothing but errors.
  Scales scales = s_.present.scales;
  for (std::size_t c = 0; c < scales.sizes.size(); ++c)
    scales.sizes[c] = std::max(scales.sizes[c], s_.present.carried[c] / 20);
  s_.begin(scales);
  const std::vector<double> marks = find_marks(
      s_.layout, s_.spatial,
      s_.spatial.arguments(s_.fields.state(), s_.progress.t / parts.units.time), search_depth);
  const auto choose = [&] {
    return choose_levels(*parts.leaves, *parts.communicator, marks, parts.law.adapting, moves);
  };
  std::vector<std::int8_t> targets = choose();
  if (!memory_.allows(s_, targets)) {
    s_.census.is_short_of_memory = true;
    moves.refines = false;
    targets = choose();
  }
  const std::span<const Leaf> own = parts.leaves->own();
  if (!on_any_rank(*parts.communicator, !std::ranges::equal(targets, own, {}, {}, &Leaf::level)))
    return std::nullopt;
  Cargo cargo;
  cargo.items.reserve(own.size());
  for (std::size_t i = 0; i < own.size(); ++i) {
    const double roughness = marks[i * kernels::Marks::entries + kernels::Marks::roughness];
    cargo.items.push_back(
        {own[i], targets[i], s_.present.viscosity > 0 && roughness > viscous_roughness});
  }
  return cargo;
}

Arrival Adapter::carry(Cargo cargo) {
  share_out(s_.parts, cargo);
  Arrival arrival;
  together(*s_.parts.communicator, [&] { arrival = transfer()(cargo); });
  return arrival;
}

void Adapter::settle(Arrival arrival, SavedStatistics statistics) {
  Communicator& communicator = *s_.parts.communicator;
  hold(arrival.leaves);
  while (true) {
    upload_field(s_.layout, arrival.state, s_.fields.state());
    const Readings readings = s_.limit(s_.present.scales, [] {});
    if (readings.failure == kernels::Failure::None) break;
    // A polynomial that is admissible at its own points may have an inadmissible mean in a child.
    const auto is_mended = [&] {
      const int cell = s_.layout.cell_in_slot[kernels::Failure::from(readings.local_failure).slot];
      return transfer().flatten_around(s_.parts.mesh->leaves[cell], arrival);
    };
    if (on_any_rank(communicator, readings.local_failure != 0 && !is_mended()))
      throw_failure(s_.layout, readings, s_.progress.t);
  }
  s_.evaluate_again(s_.present.scales);
  s_.count_evaluations(1);
  statistics.values = std::move(arrival.statistics);
  if (s_.statistics) s_.statistics->resume(statistics, s_.fields.state(), s_.progress.t);
  if (!s_.parts.law.medium.has_floor) return;
  for (const double lost : gather_each(communicator, arrival.lost_volume))
    s_.progress.lost_volume += lost;
}

}  // namespace dgcc::runtime

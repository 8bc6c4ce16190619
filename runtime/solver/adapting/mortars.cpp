#include "runtime/solver/adapting/mortars.h"

#include "runtime/solver/adapting/mortar_matrices.h"

namespace dgcc::runtime {

Mortars::Mortars(const SolverParts& parts, const Launcher& launcher)
    : parts_(parts), launcher_(launcher) {
  const MortarMatrices matrices(parts.plan.elements[0].element);
  const auto upload = [&](const std::vector<Wide>& entries) {
    return Scalars::from(parts.plan.precision, entries).upload(*parts.device);
  };
  const int nodes = matrices.nodes_to_parts.columns;
  std::vector<Wide> joining = matrices.nodes_to_parts.entries;
  joining.insert(joining.end(), nodes, Wide{1} / nodes);
  std::ranges::copy(matrices.parts_to_nodes.entries, std::back_inserter(joining));
  state_weights_ = upload(joining);
  trace_weights_ = upload(matrices.points_to_parts.entries);
  flux_weights_ = upload((-1 * matrices.parts_to_points).entries);
}

void Mortars::connect(const FaceConnections& connections) {
  const KernelPlan& plan = parts_.plan;
  const auto lists = [&](const std::vector<unsigned>& sides, const HaloPattern& halo) {
    return Lists{DeviceArray::copy_of(*parts_.device, sides),
                 (halo.own + halo.received) * plan.scalar_bytes()};
  };
  nodes_ = lists(connections.mortar_nodes, connections.state);
  points_ = lists(connections.mortar_points, connections.traces);
  level_starts_ = connections.mortar_level_starts;
  // Cells with no split face read the first block's.
  const std::size_t blocks = std::max(level_starts_.back(), 1);
  const int entries = kernels::MortarLayout(plan.elements[0].sizes).flux_entries;
  fluxes_ = DeviceArray(*parts_.device, blocks * entries * plan.lanes * plan.scalar_bytes());
}

void Mortars::join_states(DeviceAddress state) const {
  run(BlockKernel::JoinStates, nodes_, state_weights_, state, state + nodes_.first_byte);
}

void Mortars::spread_traces(DeviceAddress traces) const {
  run(BlockKernel::SpreadTraces, points_, trace_weights_, traces, traces + points_.first_byte);
}

void Mortars::collect_fluxes(DeviceAddress face_fluxes, int level) const {
  run(BlockKernel::CollectFluxes, points_, flux_weights_, face_fluxes, fluxes(), level);
}

void Mortars::run(BlockKernel kernel, const Lists& lists, const DeviceArray& weights,
                  DeviceAddress from, DeviceAddress to, std::optional<int> level) const {
  Arguments arguments{.first_block = level_starts_[level.value_or(0)]};
  arguments.blocks = level_starts_[level.value_or(deepest_level) + 1] - arguments.first_block;
  arguments.state = from;
  arguments.list = lists.sides.address();
  arguments.weights = weights.address();
  arguments.next.out = to;
  launcher_.count_launch(kernel);
  launcher_.run_given_blocks(kernel, 0, arguments);
}

}  // namespace dgcc::runtime

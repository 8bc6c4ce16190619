// Where water does not cover its floor, it is carried as a pool: with one level and one velocity.

#include <algorithm>
#include <cmath>

#include "runtime/solver/adapting/transfer.h"

namespace dgcc::runtime {

Basin CellTransfer::basin_of(const Leaf& leaf) {
  const std::size_t nodes = nodes_of(parts_, leaf);
  Values state(nodes * components_);
  add_rest({&leaf, 1}, -1, state);
  Values floor(nodes);
  for (std::size_t node = 0; node < nodes; ++node)
    floor[node] = state[node * components_ + parts_.law.medium.depth_component];
  return {basin_tables_[element_of(leaf)], std::move(floor), volumes_(forest().placed(leaf))};
}

bool CellTransfer::are_covered(std::span<const Leaf> leaves, std::span<const double> state) {
  const std::size_t each = state.size() / leaves.size();
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    const Values sums = integrals(leaves.subspan(i, 1), state.subspan(i * each));
    if (!basin_of(leaves[i]).is_covered_by(sums[parts_.law.medium.depth_component])) return false;
  }
  return true;
}

double CellTransfer::level_of(const Leaf& leaf, std::span<const double> state) {
  const double volume = integrals({&leaf, 1}, state)[parts_.law.medium.depth_component];
  if (!(volume > 0)) return -HUGE_VAL;
  const Basin basin = basin_of(leaf);
  return Basin::level_holding({&basin, 1}, volume);
}

/// Nothing unless the water is still, and all at one level.
std::optional<double> CellTransfer::level_at_rest(Items from, std::span<const double> state) {
  std::optional<double> level;
  for (const Cargo::Item& item : from) {
    const double own = level_of(item.leaf, state);
    if (!item.water.is_still && (std::isfinite(own) || from.size() == 1)) return std::nullopt;
    state = state.subspan(nodes_of(parts_, item.leaf) * components_);
    if (std::isinf(own)) continue;
    const double scale = std::abs(own) + std::abs(basin_of(item.leaf).lowest());
    if (level && std::abs(own - *level) > still_share(parts_.plan.precision) * scale)
      return std::nullopt;
    level = own;
  }
  if (level || from.size() > 1) return level;
  // Finer cells see hollows that a dry one did not, and the lake beside it fills those.
  const double nearby = from[0].water.lake_level;
  return nearby <= basin_of(from[0].leaf).lowest() ? nearby : -HUGE_VAL;
}

CellTransfer::Values CellTransfer::pooled(Items from, std::span<const Leaf> to,
                                          std::span<const double> state, double& lost_volume) {
  const std::size_t depth = parts_.law.medium.depth_component;
  const Values totals = integrals(leaves_of(from), state);
  const double volume = totals[depth];
  std::vector<Basin> basins;
  for (const Leaf& leaf : to) basins.push_back(basin_of(leaf));
  const std::optional<double> at_rest = level_at_rest(from, state);
  const double level = at_rest      ? *at_rest
                       : volume > 0 ? Basin::level_holding(basins, volume)
                                    : -HUGE_VAL;

  Values depths;
  double held = 0;
  double area = 0;
  for (const Basin& basin : basins) {
    std::ranges::copy(basin.depths_at(level), std::back_inserter(depths));
    held += basin.volume_at(level);
    area += basin.area();
  }
  if (at_rest) lost_volume += volume - held;
  Values carried;
  for (const double here : depths) {
    // A film may be thinner than the level's round-off.
    const double share = held > 0 ? here / held : 1 / area;
    for (std::size_t c = 0; c < components_; ++c)
      carried.push_back(at_rest && c == depth ? here : share * totals[c]);
  }
  return carried;
}

}  // namespace dgcc::runtime

#include "runtime/solver/adapting/targets.h"

#include <algorithm>
#include <utility>

#include "runtime/parallel/messages.h"

namespace dgcc::runtime {
namespace {

using kernels::Marks;
using Levels = std::vector<std::int8_t>;

/// A cell is halved above this roughness. Coarser cells are fewer and their errors larger, so each
/// level below the last has half the limit, down to one that resolved flow stays under.
double most_roughness(int level, const Adapting& limits) {
  return std::max(0.004 / (1 << std::max(limits.most - level - 1, 0)), 1e-4);
}

/// Children may be joined once they are so many times smoother than their parent may be.
constexpr double hysteresis = 6;

/// A rough cell's neighbours get the level that it gets, so that its waves run into fine cells.
void widen(const LeafShare& share, Levels demands, std::span<const double> marks, Levels& targets) {
  const Levels around = share.largest_around(std::move(demands));
  for (std::size_t i = 0; i < around.size(); ++i) {
    if (!(marks[i * Marks::entries + Marks::may_refine] > 0)) continue;
    std::int8_t& target = targets[share.first_own() + i];
    target =
        std::max(target, std::min(around[i], static_cast<std::int8_t>(share.own()[i].level + 1)));
  }
}

bool can_join(const Mesh& mesh, const Levels& targets, int cell) {
  const Leaf& leaf = mesh.leaves[cell];
  const int first = cell - leaf.turn(leaf.level);
  const int count = child_count(mesh.cells[cell].shape);
  if (first < 0 || first + count > std::ssize(targets)) return false;
  for (int k = 0; k < count; ++k) {
    if (mesh.leaves[first + k] != leaf.parent().child(k) || targets[first + k] >= leaf.level)
      return false;
  }
  return true;
}

/// Raises own targets until they agree with all that this rank knows. Returns whether any rose.
bool reconcile(const LeafShare& share, Levels& targets) {
  const Mesh& mesh = *share.mesh();
  const int end = share.first_own() + static_cast<int>(share.own().size());
  bool has_changed = false;
  for (bool goes_on = true; std::exchange(goes_on, false);) {
    for (int cell = share.first_own(); cell < end; ++cell) {
      const int level = mesh.leaves[cell].level;
      if (targets[cell] > level) continue;
      int least = targets[cell] < level && can_join(mesh, targets, cell) ? level - 1 : level;
      for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
        for (const FaceLink& link : mesh.links_across(cell, face))
          least = std::max(least, targets[link.neighbour] - 1);
      }
      if (least <= targets[cell]) continue;
      targets[cell] = static_cast<std::int8_t>(least);
      goes_on = has_changed = true;
    }
  }
  return has_changed;
}

}  // namespace

Levels choose_levels(const LeafShare& share, Communicator& communicator,
                     std::span<const double> marks, const Adapting& limits, Moves moves) {
  Levels targets(share.mesh()->cells.size());
  Levels demands(targets.size());
  int cell = share.first_own();
  for (const Leaf& leaf : share.own()) {
    const double* mark = &marks[(cell - share.first_own()) * Marks::entries];
    const double roughness = mark[Marks::may_refine] > 0 ? mark[Marks::roughness] : 0;
    const bool is_rough = roughness > most_roughness(leaf.level, limits);
    const bool is_smooth = hysteresis * roughness < most_roughness(leaf.level - 1, limits);
    const int most = std::min(leaf.level + (moves.refines ? 1 : 0), limits.most);
    const int wish = is_rough ? most : leaf.level - (moves.joins && is_smooth ? 1 : 0);
    const double asked = limits.least + mark[Marks::least_level];
    targets[cell] = static_cast<std::int8_t>(std::min<double>(std::max<double>(wish, asked), most));
    demands[cell++] = static_cast<std::int8_t>(is_rough ? most : 0);
  }
  if (moves.refines) widen(share, std::move(demands), marks, targets);
  do {
    share.update_ghosts(targets);
  } while (on_any_rank(communicator, reconcile(share, targets)) && communicator.size() > 1);
  const auto first = targets.begin() + share.first_own();
  return {first, first + std::ssize(share.own())};
}

}  // namespace dgcc::runtime

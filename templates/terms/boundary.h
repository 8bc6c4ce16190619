#pragma once

// The states outside boundary faces.

#include "templates/element/faces.h"
#include "templates/law/admissible.h"
#include "templates/terms/shore.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Reports initial or boundary data that are not finite, or not admissible, after mending any on
/// the edge.
DGCC_INLINE void check_data(const Block& block, Mask lanes_to_check, const Inputs& in, State& u,
                            int point) {
  State inside = u;
  const Mask is_on_edge = lanes_to_check & move_inside(in, inside);
  unrolled<components>([&](int c) { u[c] = select(is_on_edge, inside[c], u[c]); });
  Mask is_doubtful = truth(false);
  unrolled<components>([&](int c) { is_doubtful |= !is_finite(u[c]); });
  unrolled<positives>([&](int q) { is_doubtful |= !(law::positive(in, u)[q] >= 0); });
  is_doubtful &= lanes_to_check;
  if (!any_lane(is_doubtful)) return;
  unrolled<components>([&](int c) {
    block.report(is_doubtful & !is_finite(u[c]), Failure::DataNotFinite, c, point);
  });
  const auto floors = floors_at(in, u);
  unrolled<positives>([&](int q) {
    block.report(is_doubtful & !(law::positive(in, u)[q] >= floors[q]), Failure::NegativeData, q,
                 point);
  });
}

DGCC_INLINE State outside_state(const Inputs& in, Real condition, const State& inside,
                                const State& mean, State outside) {
  unrolled<boundaries>([&](int number) {
    const Mask holds = condition == Scalar(number + 1);
    if (!any_lane(holds)) return;
    const State given = law::boundary(number, in, inside, mean);
    unrolled<components>([&](int c) { outside[c] = select(holds, given[c], outside[c]); });
  });
  return outside;
}

/// Replaces the outside states on a batch's boundary faces. `pairs` is [point][inside, outside].
DGCC_SEPARATE void apply_boundaries(const Block block, Tile state, int first_face, Tile pairs) {
  Inputs in = stage_inputs(block);
  State mean{};
  if constexpr (boundary_reads_mean) {
    unrolled<components>([&](int c) { mean[c] = block.mean_of(state, c); });
  }
  for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int place) {
    if (!on_boundary(block, face)) return;
    const Real condition = block.outline[geometry.conditions + face];
    const Tile pair = pairs + place * 2 * components;
    locate(block, checked_face_point(face, point), in);
    in.normal = load<dim>(block.frame(face, point));
    State outside = outside_state(in, condition, load<components>(pair), mean,
                                  load<components>(pair + components));
    check_data(block, condition > 0, in, outside, face * sizes.face_points + point);
    store(pair + components, outside);
  });
}

DGCC_INLINE bool may_touch_boundary(const Block& block, int first_face) {
  return face_batch > 1 ? boundaries > 0 : on_boundary(block, first_face);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

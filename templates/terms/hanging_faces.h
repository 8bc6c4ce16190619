#pragma once

// Where a face meets several of half its width, only the finer cells solve for the flux. They take
// each stage first, and the coarser cell then gets the projection of what has crossed.

#include "generated/basis.h"
#include "templates/terms/boundary.h"
#include "templates/terms/flux.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE bool may_touch_mortar(const Block& block, int first_face) {
  if constexpr (!sizes.has_mortars()) return false;
  return face_batch > 1 || any_lane(block.outline[geometry.joints + first_face] != 0);
}

/// The limiter has not looked at a whole face's values at its parts' points. Where one is
/// inadmissible it moves towards `safe`.
DGCC_INLINE State made_admissible(const Inputs& in, State u, const State& safe) {
  unrolled<positives>([&](int q) {
    const Real value = law::positive(in, u)[q];
    const Mask is_bad = !(value >= 0);
    if (!any_lane(is_bad)) return;
    const State anchor = law::anchor(law::group_of_bound(q), in, u, safe);
    const Real there = greater(law::positive(in, anchor)[q], 0);
    const Real share = greater(Scalar(0.9) * there / (there - value), 0);
    State moved;
    unrolled<components>([&](int c) { moved[c] = anchor[c] + share * (u[c] - anchor[c]); });
    move_inside(in, moved);
    unrolled<components>([&](int c) { u[c] = select(is_bad, moved[c], u[c]); });
  });
  return u;
}

/// Mends the outside states of a batch's mortars. `pairs` is [point][inside, outside].
DGCC_INLINE void apply_mortars(const Block& block, Inputs in, int first_face, Tile pairs) {
  for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int place) {
    const Tile pair = pairs + place * 2 * components;
    State outside = load<components>(pair + components);
    locate(block, checked_face_point(face, point), in);
    look_across(block, face, point, in);
    in.field = in.outside_field;
    Mask is_bad = truth(false);
    unrolled<positives>([&](int q) { is_bad |= !(law::positive(in, outside)[q] >= 0); });
    is_bad &= hangs(block, face);
    if (any_lane(is_bad)) {
      const State mended =
          made_admissible(in, outside, state_across(block, face)[sizes.face_nodes]);
      unrolled<components>([&](int c) { outside[c] = select(is_bad, mended[c], outside[c]); });
    }
    // A whole face needs only its waves' speed.
    unrolled<components>(
        [&](int c) { pair[components + c] = select(is_split(block, face), pair[c], outside[c]); });
  });
}

/// The same point, as the cell across the face has it.
DGCC_INLINE FacePoint from_across(const Block& block, const FacePoint& point) {
  FacePoint other = point;
  other.inside = point.outside;
  other.outside = point.inside;
  other.in.field = point.in.outside_field;
  other.in.outside_field = point.in.field;
  unrolled<dim>([&](int axis) { other.in.normal[axis] = -point.in.normal[axis]; });
  look_back_at_levels(block, point.face, other.in);
  return other;
}

/// Adds what leaves one side of a batch's faces and does not enter the other, as with products.
DGCC_SEPARATE void add_imbalance(const Block block, int first_face, Tile pairs) {
  FacePoint point{.in = stage_inputs(block)};
  const FluxTerm term{{}, block};
  for_each_on_faces<sizes.face_points>(first_face, [&](int face, int number, int place) {
    if (!any_lane(hangs(block, face))) return;
    look_at_level_across(block, face, point.in);
    point.move_to(block, face, number, pairs + place * 2 * components);
    point.weight = block.frame(face, number)[dim] * block.outline[geometry.size];
    FaceSums sums;
    term.add_face(point, sums);
    term.add_face(from_across(block, point), sums);
    const Tile passed = block.traces(block.arguments.face_fluxes) +
                        (face * sizes.face_points + number) * components;
    unrolled<components>([&](int c) { passed[c] -= sums.flux[c]; });
  });
}

/// Stores the fluxes through a batch's hanging faces, and fetches those through its split ones.
DGCC_INLINE void trade_fluxes(const Block& block, int first_face, Tile pairs, Tile integrand) {
  const Arguments& arguments = block.arguments;
  const Real size = block.outline[geometry.size];
  const Real per_size = 1 / size;
  for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int /*place*/) {
    const Tile flux = integrand + face_slot(face, point) * components;
    if (any_lane(hangs(block, face))) {
      const Tile passed =
          block.traces(arguments.face_fluxes) + (face * sizes.face_points + point) * components;
      unrolled<components>([&](int c) { passed[c] = face_slot_sign(face) * size * flux[c]; });
    }
    if (!any_lane(is_split(block, face))) return;
    const Offsets offsets = block.link(links.mortar_fluxes + face);
    const Scalar* collected = static_cast<const Scalar*>(arguments.mortar_fluxes);
    unrolled<components>([&](int c) {
      const Real given = gather(collected + (point * components + c) * lanes, offsets);
      flux[c] = select(is_split(block, face), face_slot_sign(face) * per_size * given, flux[c]);
    });
  });
  if constexpr (coefficients > 0 || source_reads_gradient) add_imbalance(block, first_face, pairs);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

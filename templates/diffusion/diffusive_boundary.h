#pragma once

// What diffusion makes of a boundary's outside state: a value to hold, and a flux.

#include "generated/basis.h"
#include "templates/diffusion/diffusive_rate.h"
#include "templates/terms/boundary.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

struct BoundaryPoint {
  int face;
  int number;  ///< On the face.
  Real condition;
  Real weight;
  Inputs in;
  State inside;
  State held;
};

/// Calls `body` at each point of the faces that lie on a boundary in some lane.
template <class Body>
DGCC_INLINE void for_each_boundary_point(const Block& block, Tile state, Buffers values,
                                         Body body) {
  BoundaryPoint point{.in = stage_inputs(block)};
  for_each_face_batch([&](int first_face) {
    if (!may_touch_boundary(block, first_face)) return;
    for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
      store(values.held + place * components, own_trace(state, face, node));
    });
    barrier();
    const Tile states = to_face_points<components>(block, values);
    for_each_on_faces<sizes.face_points>(first_face, [&](int face, int number, int place) {
      if (!on_boundary(block, face)) return;
      point.face = face;
      point.number = number;
      point.condition = block.outline[geometry.conditions + face];
      point.weight = block.frame(face, number)[dim];
      locate(block, checked_face_point(face, number), point.in);
      point.in.normal = load<dim>(block.frame(face, number));
      point.held = point.inside = load<components>(states + place * components);
      unrolled<boundaries>([&](int boundary) {
        // Nothing crosses an axis, so nothing is held there.
        const Mask holds = (point.condition == Scalar(boundary + 1)) & (point.weight > 0);
        if (!any_lane(holds)) return;
        const State value = law::held(boundary, point.in, point.inside);
        unrolled<components>(
            [&](int c) { point.held[c] = select(holds, value[c], point.held[c]); });
      });
      body(point);
    });
    barrier();
  });
}

DGCC_INLINE bool touches_boundary(const Block& block) {
  Mask touches = truth(false);
  unrolled<sizes.faces>(
      [&](int face) { touches |= block.outline[geometry.conditions + face] > 0; });
  return boundaries > 0 && any_in_block(touches);
}

/// Makes the carriers' `jumps` on boundaries lead to the values that are held there.
DGCC_SEPARATE void hold_boundaries(const Block block, Tile state, Buffers values, Tile jumps) {
  for_each_boundary_point(block, state, values, [&](const BoundaryPoint& point) {
    const Tile jump = jumps + (point.face * sizes.face_points + point.number) * carriers;
    const auto from = law::carried(point.in, point.inside);
    const auto to = law::carried(point.in, point.held);
    unrolled<carriers>(
        [&](int k) { jump[k] = select(point.condition > 0, to[k] - from[k], jump[k]); });
  });
}

/// Turns the cell's own flux on each boundary into the one that crosses it.
DGCC_SEPARATE void close_boundaries(const Block block, Tile state, Buffers values) {
  Real radius = 0;
  for_each_boundary_point(block, state, values, [&](const BoundaryPoint& point) {
    const Tile trace = diffusive_trace(block, point.face, point.number);
    // The held value lies halfway to a neighbour's.
    const Real penalty = 2 * diffusive_penalty(block, point.face);
    const State pull = law::flux_of_jump(point.in, point.inside, point.held);
    State flux{};
    for_each_diffusing([&](int, int c) { flux[c] = trace[c] + penalty * pull[c]; });
    FaceSpeeds speeds{};
    Real speed = diffusive_speed(block, point.face, point.in, point.held);
    unrolled<boundaries>([&](int boundary) {
      const Mask holds = point.condition == Scalar(boundary + 1);
      if (!any_lane(holds)) return;
      const auto passed = law::passed(boundary, point.in, point.inside, flux);
      unrolled<components>([&](int c) {
        block.report(holds & is_finite(flux[c]) & !is_finite(passed[c]), Failure::DataNotFinite, c,
                     point.face * sizes.face_points + point.number);
        trace[c] = select(holds, passed[c], trace[c]);
      });
      // A cell in a corner has several such faces.
      speed += select(holds, Scalar(dim) * passed[components], Real(0));
    });
    unrolled<sizes.faces>([&](int face) { speeds[face] = face == point.face ? speed : Real(0); });
    radius = greater(select(point.condition > 0, radius_of(block, speeds), Real(0)), radius);
  });
  if (block.arguments.is_last != 0) raise(block.arguments, results.diffusive_rate, radius);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// Takes the state to the points of the faces and the volume, and has the terms fill the integrand
// there.

#include "generated/basis.h"
#include "templates/element/medium.h"
#include "templates/element/prefetch.h"
#include "templates/terms/boundary.h"
#include "templates/terms/hanging_faces.h"
#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Both sides' states at a batch's face points, as [point][inside, outside].
DGCC_INLINE Tile face_states(const Block& block, Tile state, int first_face, Buffers values) {
  constexpr int columns = 2 * components;
  const Across first = state_across(block, first_face);
  for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
    const Tile pair = values.held + place * columns;
    store(pair, own_trace(state, face, node));
    store(pair + components, (face_batch == 1 ? first : state_across(block, face))[node]);
  });
  barrier();
  const Tile pairs = to_face_points<columns>(block, values);
  if (may_touch_boundary(block, first_face)) apply_boundaries(block, state, first_face, pairs);
  return pairs;
}

/// `with_terms(use)` calls `use` with the terms that act in this block.
template <BlockKernel Kernel, class WithTerms>
DGCC_INLINE void add_faces(const Block& block, const Inputs& in, Tile state,
                           Scratch<Kernel, Phase::Faces> scratch, WithTerms with_terms) {
  for_each_face_batch([&](int first_face) {
    const Tile pairs = face_states(block, state, first_face, buffers<Array::FaceBuffers>(scratch));
    const bool has_mortar = may_touch_mortar(block, first_face);
    if (has_mortar) apply_mortars(block, in, first_face, pairs);
    prefetch_far_neighbours(block, first_face);
    with_terms([&](const auto&... terms) {
      (terms.prepare_faces(first_face), ...);
      FacePoint point{.in = in};
      if constexpr (face_batch == 1) look_at_level_across(block, first_face, point.in);
      for_each_on_faces<sizes.face_points>(first_face, [&](int face, int number, int place) {
        prefetch_coming_blocks(block, face * sizes.face_points + number);
        if constexpr (face_batch > 1) look_at_level_across(block, face, point.in);
        point.move_to(block, face, number, pairs + place * 2 * components);
        point.weight = block.frame(face, number)[dim] * face_slot_sign(face);
        FaceSums sums;
        (terms.add_face(point, sums), ...);
        store(tile<Array::Integrand>(scratch) + face_slot(face, number) * components, sums.flux);
        tile<Array::Speeds>(scratch)[face * sizes.face_points + number] = sums.speed;
      });
    });
    if (has_mortar) trade_fluxes(block, first_face, pairs, tile<Array::Integrand>(scratch));
    if (first_face + face_batch < sizes.faces) barrier();
  });
}

template <BlockKernel Kernel, class WithTerms>
DGCC_INLINE void add_volume(const Block& block, const Inputs& in, Tile state,
                            Scratch<Kernel, Phase::Volume> scratch, WithTerms with_terms) {
  const Tile integrand = tile<Array::Integrand>(scratch);
  to_points(block.matrices(), state, buffers<Array::VolumeBuffers>(scratch));
  const Tile values = buffers<Array::VolumeBuffers>(scratch).after(volume_products).held;
  with_terms([&]<class... Terms>(const Terms&... terms) {
    constexpr bool needs_gradient = (Terms::needs_gradient || ...);
    if constexpr (needs_gradient) differentiate_at_points(block, state, values, integrand);
    VolumePoint point{.in = in};
    for_each<sizes.points>([&](int number) {
      prefetch_combined_fields(block, number);
      prefetch_coming_medium(block, number);
      const auto slot = [&](int axis) { return integrand + flux_slot(axis, number) * components; };
      point.number = number;
      locate(block, number, point.in);
      point.u = load_staggered<components>(values + number * components);
      if constexpr (needs_gradient)
        point.gradient = physical_gradient(block.plain_metric(number), slot);
      point.metric = block.metric(number);
      VolumeSums sums;
      (terms.add_volume(point, sums), ...);
      unrolled<dim>([&](int r) { store_staggered(slot(r), sums.fluxes[r]); });
      if constexpr (sizes.has_source) {
        unrolled<components>([&](int c) { sums.source[c] /= block.inverse_jacobian(number); });
        store(integrand + (first_source_slot + number) * components, sums.source);
      }
    });
  });
  barrier();
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

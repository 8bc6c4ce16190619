#pragma once

// The pass before each stage of a law with diffusion. It finds the carriers' gradient, with their
// jumps lifted into it, and from that stores the volume's term and the cell's flux on its faces.

#include "generated/lifting.h"
#include "templates/diffusion/diffusive_boundary.h"
#include "templates/element/prefetch.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

template <Phase Now>
using DiffuseScratch = Scratch<BlockKernel::Diffuse, Now>;

/// The carriers at the nodes, and then their steps to the faces' values at those points.
DGCC_INLINE void load_carriers(const Block& block, Inputs in, Tile state,
                               DiffuseScratch<Phase::Faces> scratch) {
  const Tile values = tile<Array::Carriers>(scratch);
  const Tile jumps = values + sizes.nodes * carriers;
  const Buffers spare = buffers<Array::FaceBuffers>(scratch);
  for_each<sizes.nodes>([&](int node) {
    prefetch_coming_state<sizes.nodes>(block, node);
    locate(block, checked_node(node), in);
    store(values + node * carriers, law::carried(in, load<components>(state + node * components)));
  });
  for_each_face_batch([&](int first_face) {
    const Tile result = jumps + first_face * sizes.face_points * carriers;
    const Buffers on_face = Buffers{result, spare.held}.after(face_products);
    const Across first = state_across(block, first_face);
    for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
      locate(block, checked_node(face_node_numbers[face * sizes.face_nodes + node]), in);
      look_across_node(block, face, node, in);
      in.normal = block.mean_normal(face);
      const State outside = (face_batch == 1 ? first : state_across(block, face))[node];
      auto jump = law::carrier_jumps(in, own_trace(state, face, node), outside);
      if constexpr (has_floor) {
        look_at_level_across(block, face, in);
        unrolled<carriers>([&](int k) { jump[k] = select(is_beside_shore(in), Real(0), jump[k]); });
      }
      store(on_face.held + place * carriers, jump);
    });
    barrier();
    prefetch_far_neighbours(block, first_face);
    to_face_points<carriers>(block, on_face);
  });
  if (touches_boundary(block)) hold_boundaries(block, state, spare, jumps);
}

/// Along each row of the metric, as [reference axis][point].
DGCC_INLINE void find_diffusive_fluxes(const Block& block, Inputs in, Tile state,
                                       DiffuseScratch<Phase::Volume> scratch) {
  const Tile values = tile<Array::Carriers>(scratch);
  const Tile slopes = tile<Array::Gradients>(scratch);
  const Buffers volume = buffers<Array::VolumeBuffers>(scratch);
  differentiate_carriers(block, values, volume, slopes);
  if constexpr (diffusion_reads_state && !(carriers_are_state && leaves_carriers_at_points))
    to_points(block.matrices(), state, volume);
  const auto state_at = [&](int point) {
    if constexpr (!diffusion_reads_state) return State{};
    return load<components>(volume.after(volume_products).held + point * components);
  };
  for_each<sizes.points>([&](int point) {
    prefetch_diffusion<sizes.points>(block, false, point);
    locate(block, point, in);
    Values<dim, Values<carriers>> along;
    unrolled<dim>([&](int r) { along[r] = carrier_slopes(block, values, slopes, r, point); });
    const auto gradient =
        physical_gradient<carriers>(block.plain_metric(point), [&](int r) { return along[r]; });
    const auto fluxes = law::diffusive_fluxes(in, state_at(point), gradient, block.metric(point));
    unrolled<dim * diffusing>([&](int k) {
      tile<Array::Integrand>(
          scratch)[(k / diffusing * sizes.points + point) * diffusing + k % diffusing] = fluxes[k];
    });
  });
}

DGCC_INLINE void store_diffusion(const Block& block, Tile state,
                                 DiffuseScratch<Phase::Update> scratch) {
  const Tile ends = tile<Array::Ends>(scratch);
  const Tile rate = spread_fluxes(block, tile<Array::Integrand>(scratch),
                                  buffers<Array::VolumeBuffers>(scratch), ends);
  const Tile diffused = block.field(block.arguments.diffused);
  for_each<sizes.nodes>([&](int node) {
    for_each_diffusing(
        [&](int row, int c) { diffused[node * components + c] = rate[node * diffusing + row]; });
  });
  for_each_face_batch([&](int first_face) {
    const auto per_weight = [&](int face, int point) {
      const Real weight = block.frame(face, point)[dim];
      return select(weight > 0, 1 / weight, Real(0));
    };
    const Real first = per_weight(first_face, 0);
    for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int /*place*/) {
      const Real factor = sizes.affine && face_batch == 1 ? first : per_weight(face, point);
      const auto flux = flux_at_end(ends, face, point);
      const Tile trace = diffusive_trace(block, face, point);
      for_each_diffusing([&](int row, int c) { trace[c] = factor * flux[row]; });
    });
  });
  if (touches_boundary(block)) close_boundaries(block, state, buffers<Array::FaceBuffers>(scratch));
}

DGCC_INLINE void run_diffusion(const Arguments& arguments, int number, Tile memory) {
  const DiffuseScratch<Phase::Load> start{memory};
  const LoadedBlock loaded = load_block(Cells(arguments, number), start);
  const Inputs in = stage_inputs(loaded.block);
  if (arguments.is_last != 0) report_diffusive_radius(loaded.block, in, loaded.state);
  const auto faces = enter<Phase::Faces>(start);
  load_carriers(loaded.block, in, loaded.state, faces);
  const auto volume = enter<Phase::Volume>(faces);
  find_diffusive_fluxes(loaded.block, in, loaded.state, volume);
  store_diffusion(loaded.block, loaded.state, enter<Phase::Update>(volume));
}

}  // namespace

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks it up by name.
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(DGCC_NAME(diffuse), run_diffusion)
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels::DGCC_ELEMENT

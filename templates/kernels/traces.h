#pragma once

#include "generated/basis.h"
#include "templates/shocks/viscosity_field.h"
#include "templates/terms/shore.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Stores the viscous flux along the outward normal at each face point.
DGCC_INLINE void store_viscous_traces(const Arguments& arguments, int number, Tile memory) {
  const Scratch<BlockKernel::Traces> start{memory};
  const Block block(arguments, number, start);
  const ViscosityField viscosity(block, start);
  if (!viscosity.is_present) return;
  const Tile state = block.load_state(start);
  const auto scratch = enter<Phase::Faces>(start);
  const Tile gradients = tile<Array::Gradients>(scratch);
  const Buffers values = buffers<Array::FaceBuffers>(scratch);
  differentiate_at_nodes(block, state, gradients);
  constexpr int columns = (dim + (viscous_reads_state ? 1 : 0)) * components;
  Inputs in = stage_inputs(block);
  for_each_face_batch([&](int first_face) {
    for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
      unrolled<columns / components>([&](int r) {
        const Tile from = r < dim ? gradients + r * sizes.field_entries() : state;
        store(values.held + (place * columns + r * components), own_trace(from, face, node));
      });
    });
    barrier();
    const Tile points = to_face_points<columns>(block, values);
    for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int place) {
      const Tile here = points + place * columns;
      locate(block, checked_face_point(face, point), in);
      const State u = viscous_reads_state ? load<components>(here + dim * components) : State{};
      const Values<dim * dim> metric = block.face_metric(face, point);
      const Gradient flux = viscous_flux(
          block, in, u, physical_gradient(metric, [&](int r) { return here + r * components; }),
          viscosity.at(block, checked_face_point(face, point)), metric);
      store(block.traces(arguments.traces) + (face * sizes.face_points + point) * components,
            along(flux, load<dim>(block.frame(face, point))));
    });
    barrier();
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

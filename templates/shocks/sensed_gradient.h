#pragma once

// The gradients that sensors read, if any do. They follow the sensors' values in `sensed`.

#include "generated/law.h"
#include "templates/element/gradients.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE Tile sensed_derivatives(Tile sensed) { return sensed + sizes.nodes * sensors; }

DGCC_INLINE void differentiate_for_sensors(const Block& block, Tile state, Tile sensed) {
  if constexpr (sensor_reads_gradient)
    differentiate_at_nodes(block, state, sensed_derivatives(sensed));
}

DGCC_INLINE void sense_gradient(const Block& block, Tile sensed, int node, Inputs& in) {
  if constexpr (sensor_reads_gradient) {
    const Gradient gradient = gradient_at_node(block, sensed_derivatives(sensed), node);
    unrolled<components * dim>([&](int k) { in.sensed_gradient[k] = gradient[k]; });
  }
}

/// The neighbour's gradient is not at hand, so the cell's own stands for it, with the jump in the
/// state spread over the cell's height.
DGCC_INLINE void sense_gradient_across(const Block& block, Tile sensed, int face, int node,
                                       const State& own, const State& other, Inputs& in) {
  if constexpr (sensor_reads_gradient) {
    sense_gradient(block, sensed, node, in);
    const Real per_height = block.outline[geometry.inverse_heights + face];
    unrolled<components * dim>([&](int k) {
      in.sensed_gradient[k] += (other[k / dim] - own[k / dim]) * per_height * in.normal[k % dim];
    });
  }
}

/// Adds how far the sensors move when the gradient moves by this share of the state across a cell.
DGCC_INLINE void add_gradient_noise(const Block& block, const Inputs& in, const State& u,
                                    Scalar share, Values<sensors>& noise) {
  if constexpr (sensor_reads_gradient) {
    const Values<sensors> level = law::sensor(in, u);
    unrolled<components * dim>([&](int k) {
      Inputs moved = in;
      moved.sensed_gradient[k] += share * constant(block.arguments, constants.sizes + k / dim) /
                                  block.outline[geometry.width];
      const Values<sensors> there = law::sensor(moved, u);
      unrolled<sensors>([&](int s) { noise[s] += greater(fabs(there[s] - level[s]), Real(0)); });
    });
  }
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

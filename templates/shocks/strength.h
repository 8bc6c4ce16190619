#pragma once

#include "templates/element/medium.h"
#include "templates/shocks/convexity.h"
#include "templates/shocks/stretch.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// The viscosity that would smear a shock over the whole cell, times the order.
DGCC_INLINE Viscosity full_viscosity(const Block& block, Inputs in, Tile state, const Segment& span,
                                     Mask is_inflected) {
  Vector lengthwise{};
  if constexpr (looks_lengthwise) lengthwise = lengthwise_in_simplex(block);
  Values<sizes.faces, Vector> normals;
  unrolled<sizes.faces>([&](int face) { normals[face] = block.mean_normal(face); });
  Real fastest = 0;
  Real rate = 0;
  // The nodes can miss the fastest wave, which lies at an inflection.
  const int between = any_in_block(is_inflected) ? span_intervals / 2 : 0;
  for_first<sizes.nodes + span_intervals / 2>(sizes.nodes + between, [&](int i) {
    const int node = i < sizes.nodes ? i : 0;
    State u = load<components>(state + node * components);
    if (i >= sizes.nodes) {
      const State other = span.at(2 * (i - sizes.nodes) + 1);
      unrolled<components>([&](int c) { u[c] = select(is_inflected, other[c], u[c]); });
    }
    locate(block, checked_node(node), in);
    unrolled<sizes.faces>([&](int face) {
      in.normal = normals[face];
      const Real speed = fabs(law::wavespeed(in, u)[0]);
      fastest = greater(speed, fastest);
      rate = greater(speed * block.outline[geometry.inverse_heights + face], rate);
    });
    if constexpr (looks_lengthwise) {
      in.normal = lengthwise;
      const Real speed = fabs(law::wavespeed(in, u)[0]);
      fastest = greater(speed * lesser(stretch_ratio(block, 0) - 1, 1), fastest);
    }
  });
  const Real width = block.outline[geometry.width];
  fastest = largest_in_cell(fastest);
  if constexpr (!sizes.stretched) return {fastest * width, 0};
  // Waves that run along a thin cell need little viscosity across it, which would set the step.
  rate = largest_in_cell(rate);
  // A flattened square's triangles are as high as it is, and the square's own only 0.7 times.
  const Real flat = sizes.tensor ? Real(0) : lesser(stretch_ratio(block, dim - 2) - 1, 1);
  return {lesser(fastest, 2 * rate * width) * width * (1 - Scalar(0.3) * flat),
          fastest * width * stretch_ratio(block, 0)};
}

/// The least physical diffusivity that the waves in a cell feel.
DGCC_INLINE Real least_damping(const Block& block, Inputs in, Tile state) {
  Real least = infinity();
  for_each<sizes.nodes>([&](int node) {
    locate(block, checked_node(node), in);
    unrolled<sizes.faces>([&](int face) {
      in.normal = block.mean_normal(face);
      least = lesser(greater(law::damping(in, load<components>(state + node * components))[0], 0),
                     least);
    });
  });
  return 1 / largest_in_cell(1 / least);
}

/// For a cell with this activation.
DGCC_INLINE Viscosity viscosity_for(const Block& block, const Inputs& in, Tile state, Real active) {
  if (!any_in_block(active > 0)) return {};
  const Segment span = span_of_states(block, state);
  const Real convexity = factor_for_convexity(block, in, span);
  const Viscosity full = full_viscosity(block, in, state, span, convexity > 1);
  Real share = active * convexity * (Scalar(block.arguments.viscosity_scale) / sizes.order);
  if constexpr (damps_waves && detector == Detector::Auto) {
    const Real needed = greater(full.along, full.across);
    share = greater(share - least_damping(block, in, state) / needed, 0);
  }
  return {select(active > 0, share * full.across, 0), select(active > 0, share * full.along, 0)};
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// The artificial viscosity, by the incomplete interior penalty method. A cell's gradient then needs
// no neighbour, so each cell stores its viscous flux on its faces before a stage reads both sides'.

#include "templates/element/faces.h"
#include "templates/element/medium.h"
#include "templates/shocks/stretch.h"
#include "templates/shocks/viscosity_field.h"
#include "templates/terms/bearable.h"
#include "templates/terms/shore.h"
#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

struct ViscousTerm : NoTerm {
  static constexpr bool needs_gradient = true;

  const Block& block;
  ViscosityField field;

  DGCC_INLINE void add_volume(const VolumePoint& point, VolumeSums& sums) const {
    const Viscosity nu = field.at(block, point.number);
    Gradient flux = viscous_flux(block, point.in, point.u, point.gradient, nu,
                                 block.plain_metric(point.number));
    // The select keeps a cell's result the same whatever else its block holds.
    unrolled<components * dim>([&](int k) { flux[k] = select(nu.across > 0, -flux[k], Real(0)); });
    sums.add_flux(point, flux);
  }

  /// None crosses a boundary, so that walls conserve; nor a face at which the state has to jump.
  DGCC_INLINE void add_face(const FacePoint& point, FaceSums& sums) const {
    const int face = point.face;
    Inputs in = point.in;
    in.nu =
        viscosity_across_face(block, face, field.at(block, checked_face_point(face, point.number)));
    in.penalty = block.outline[geometry.penalties + face];
    Mask acts = (in.nu > 0) & (block.outline[geometry.conditions + face] == 0);
    if constexpr (has_interfaces) acts &= !is_interface(block, face);
    if constexpr (has_floor) acts &= !is_beside_shore(in);
    const State own = load<components>(block.traces(block.arguments.traces) +
                                       (face * sizes.face_points + point.number) * components);
    // Where nu is 0 the neighbour's block may not have written its traces.
    const State other = traces_across(block, face, block.arguments.traces)[point.number];
    State mean;
    unrolled<components>([&](int c) {
      // A coarser neighbour has another viscosity, so the finer side's flux serves alone.
      mean[c] = select(acts, select(hangs(block, face), own[c], (own[c] - other[c]) / 2), Real(0));
    });
    mean = bearable_flux(in, point.inside, point.outside, mean, sums.speed);
    const State penalty = law::penalty(in, point.inside, point.outside);
    unrolled<components>([&](int c) {
      sums.flux[c] -= select(acts, point.weight * (penalty[c] + mean[c]), Real(0));
    });
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// The discontinuous Galerkin operator.

#include "templates/element/mass.h"
#include "templates/shocks/mass_scaling.h"
#include "templates/terms/diffusion.h"
#include "templates/terms/flux.h"
#include "templates/terms/integrand.h"
#include "templates/terms/source.h"
#include "templates/terms/viscosity.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// The time derivative of a block's state, in `VolumeBuffers`. It fills `Speeds` too.
template <BlockKernel Kernel>
DGCC_INLINE Tile rate_of_change(const Block& block, Tile state, const ViscosityField& viscosity,
                                Scratch<Kernel> start) {
  const auto faces = enter<Phase::Faces>(start);
  const DiffusiveTerm diffusion{{}, block, tile<Array::Integrand>(faces)};
  const auto with_terms = [&](auto use) {
    if (viscosity.is_present) {
      use(FluxTerm{{}, block}, SourceTerm{{}, block}, diffusion, ViscousTerm{{}, block, viscosity});
    } else {
      use(FluxTerm{{}, block}, SourceTerm{{}, block}, diffusion);
    }
  };
  const Inputs in = stage_inputs(block);
  add_faces(block, in, state, faces, with_terms);
  const auto volume = enter<Phase::Volume>(faces);
  add_volume(block, in, state, volume, with_terms);
  const Buffers rate =
      integrate(block, tile<Array::Integrand>(volume), buffers<Array::VolumeBuffers>(volume));
  diffusion.add_stored(rate.held);
  if constexpr (!sizes.affine && !sizes.diagonal_mass)
    invert_mapped_mass(block, rate, tile<Array::Means>(volume));
  if (viscosity.is_present)
    scale_mass(block, face_speeds(tile<Array::Speeds>(volume)), viscosity, rate);
  flatten_on_shore(block, rate.held);
  return rate.held;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

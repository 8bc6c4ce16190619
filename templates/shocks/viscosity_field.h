#pragma once

#include "templates/element/prefetch.h"
#include "templates/shocks/stretch.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// A block's artificial viscosity, which is linear between its cells' corners.
struct ViscosityField {
  Tile corners;
  bool is_present = false;  ///< In any cell. Without it, `corners` may be unset.

  template <BlockKernel Kernel>
  DGCC_INLINE ViscosityField(const Block& block, Scratch<Kernel> scratch)
      : corners(tile<Array::CornerViscosity>(scratch)) {
    if (detector == Detector::None || block.arguments.viscous == 0) return;
    prefetch_coming_links(block);
    Mask active = truth(false);
    for_each<sizes.corners>([&](int corner) {
      unrolled<sizes.viscosities()>([&](int kind) {
        const Real nu = gather(static_cast<const Scalar*>(block.arguments.vertex_viscosity[kind]),
                               block.link(links.vertices + corner));
        corners[kind * sizes.corners + corner] = nu;
        active |= nu > 0;
      });
    });
    is_present = any_in_block(active);
  }

  DGCC_INLINE Viscosity at(const Block& block, int checked_point) const {
    const Scalar* weights = corner_weights(block.matrices()) + checked_point * sizes.corners;
    return joined([&](Real sum, int corner, Real nu) { return sum + weights[corner] * nu; });
  }

  DGCC_INLINE Viscosity largest() const {
    return joined([](Real most, int /*corner*/, Real nu) { return greater(most, nu); });
  }

 private:
  template <class Add>
  DGCC_INLINE Viscosity joined(Add add) const {
    Values<2> nu{};
    unrolled<sizes.viscosities() * sizes.corners>([&](int k) {
      Real& so_far = nu[k / sizes.corners];
      so_far = add(so_far, k % sizes.corners, corners[k]);
    });
    return {nu[0], nu[1]};
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

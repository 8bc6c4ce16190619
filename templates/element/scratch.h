#pragma once

// A kernel's scratch, as templates/shared/scratch_plan.h lays it out.

#include "generated/element.h"
#include "templates/shared/scratch_plan.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

template <BlockKernel Kernel, Phase Now = Phase::Load>
struct Scratch {
  Tile base;
};

/// Ends the lives of some arrays and begins others', once every thread has got this far.
template <Phase Next, BlockKernel Kernel, Phase Now>
DGCC_INLINE Scratch<Kernel, Next> enter(Scratch<Kernel, Now> scratch) {
  static_assert(Now < Next, "phases only go forward");
  barrier();
  return {scratch.base};
}

template <Array Name, BlockKernel Kernel, Phase Now>
DGCC_INLINE Tile tile(Scratch<Kernel, Now> scratch) {
  constexpr ScratchPlan::Use use = ScratchPlan(Kernel, sizes)[Name];
  static_assert(use.is_alive(Now, Now), "the plan does not keep this array in this phase");
  return scratch.base + use.start;
}

/// Two tiles that a chain of products passes its values between.
struct Buffers {
  Tile held;
  Tile spare;

  /// After so many products, each of which writes into `spare`.
  DGCC_INLINE Buffers after(int products) const {
    return products % 2 == 0 ? *this : Buffers{spare, held};
  }
};

template <Array Name, BlockKernel Kernel, Phase Now>
DGCC_INLINE Buffers buffers(Scratch<Kernel, Now> scratch) {
  constexpr int half = ScratchPlan(Kernel, sizes)[Name].entries / 2;
  return {tile<Name>(scratch), tile<Name>(scratch) + half};
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

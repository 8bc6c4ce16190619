#pragma once

#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// With the products of derivatives inside the cell.
struct SourceTerm : NoTerm {
  static constexpr bool needs_gradient = source_reads_gradient;

  const Cells& cells;

  DGCC_INLINE void add_volume(const VolumePoint& point, VolumeSums& sums) const {
    if constexpr (sizes.has_source) {
      const State source =
          law::source(point.in, point.u, point.gradient, cells.placed(point.number));
      unrolled<components>([&](int c) { sums.source[c] += source[c]; });
    }
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

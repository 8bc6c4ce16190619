#pragma once

// The kernels that work on mortars, one in each lane. `list` is as MortarLayout describes, and
// `weights` holds the matrices in the order in which a kernel uses them.

#include "templates/element/faces.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr MortarLayout mortar(sizes);

class MortarBlock {
 public:
  template <BlockKernel Kernel>
  DGCC_INLINE MortarBlock(const Arguments& arguments, int number, Scratch<Kernel> scratch,
                          int entries)
      : arguments_(arguments),
        rows_(static_cast<const unsigned*>(arguments.list) + Word(number) * mortar.rows * lanes),
        values_(tile<Array::FaceBuffers>(scratch)),
        out_(tile_at(arguments.next.out, Word(number) * entries * lanes)) {}

  /// Fetches Count values from each of so many faces: side 0 is the whole one, and its parts
  /// follow.
  template <int Count, int Sides>
  DGCC_INLINE void load_sides(int first_side) const {
    barrier();
    for_each<Sides>([&](int k) {
      const Across across{static_cast<const Scalar*>(arguments_.state),
                          static_cast<const unsigned*>(arguments_.maps),
                          load_offsets(rows_ + (mortar.firsts + first_side + k) * lanes),
                          load_offsets(rows_ + (mortar.maps + first_side + k) * lanes)};
      for (int i = 0; i < Count; ++i) store(values_ + (k * Count + i) * components, across[i]);
    });
    barrier();
  }

  /// Stores a matrix times what was fetched. With `KeepsConstants` it does so exactly.
  template <int Rows, int Columns, bool KeepsConstants>
  DGCC_INLINE void store_product(int first_weight, int first_row) const {
    const Scalar* weights = static_cast<const Scalar*>(arguments_.weights) + first_weight;
    const State base = KeepsConstants ? load<components>(values_) : State{};
    for_each<Rows>([&](int row) {
      State sum{};
      for (int i = KeepsConstants ? 1 : 0; i < Columns; ++i) {
        unrolled<components>([&](int c) {
          sum[c] += weights[row * Columns + i] * (values_[i * components + c] - base[c]);
        });
      }
      unrolled<components>(
          [&](int c) { out_[(first_row + row) * components + c] = base[c] + sum[c]; });
    });
  }

 private:
  const Arguments& arguments_;
  const unsigned* rows_;
  Tile values_;
  Tile out_;
};

/// Gives each side of a mortar the state that it sees across it.
template <BlockKernel Kernel = BlockKernel::JoinStates>
DGCC_INLINE void join_states(const Arguments& arguments, int number, Tile memory) {
  constexpr int n = sizes.face_nodes;
  const MortarBlock block(arguments, number, Scratch<Kernel>{memory}, mortar.state_entries);
  block.load_sides<n, 1>(0);
  block.store_product<mortar.whole_nodes, n, true>(0, 0);
  block.load_sides<n, sizes.face_parts()>(1);
  block.store_product<n, sizes.face_parts() * n, true>(mortar.whole_nodes * n, mortar.whole_nodes);
}

/// Takes the whole face's diffusive flux to its parts' points.
template <BlockKernel Kernel = BlockKernel::SpreadTraces>
DGCC_INLINE void spread_traces(const Arguments& arguments, int number, Tile memory) {
  constexpr int p = sizes.face_points;
  const MortarBlock block(arguments, number, Scratch<Kernel>{memory}, mortar.trace_entries);
  block.load_sides<p, 1>(0);
  block.store_product<sizes.face_parts() * p, p, true>(0, 0);
}

/// Projects what has crossed the parts onto the whole face.
template <BlockKernel Kernel = BlockKernel::CollectFluxes>
DGCC_INLINE void collect_fluxes(const Arguments& arguments, int number, Tile memory) {
  constexpr int p = sizes.face_points;
  const MortarBlock block(arguments, number, Scratch<Kernel>{memory}, mortar.flux_entries);
  block.load_sides<p, sizes.face_parts()>(1);
  block.store_product<p, sizes.face_parts() * p, false>(0, 0);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

#include "templates/kernels/detect.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// A nearly empty cell needs viscosity for its small defects, but they add little to the error. A
/// shock in a light gas beside a heavy one is still followed.
DGCC_INLINE Real roughness_of_sensor(const Portrait& cell) {
  const Real own = yardstick(cell);
  return sqrt(unresolved_square(cell)) / greater(own, lesser(cell.range / 4, 8 * own));
}

DGCC_INLINE State per_size(const Arguments& arguments) {
  State factors;
  unrolled<components>([&](int c) {
    const Real size = constant(arguments, constants.sizes + c);
    // A depth is as rough as its floor, and has a sensor that is not.
    factors[c] =
        has_floor && c == floor_component ? Real(0) : select(size > tiny, 1 / size, Real(0));
  });
  return factors;
}

/// [the first component of a variable]: the largest mean square of its jump across a face.
DGCC_INLINE State squared_jumps(const Block& block, Tile state, const State& factors) {
  State largest{};
  for_each<sizes.faces>([&](int face) {
    const Across across = state_across(block, face);
    State sum{};
    for (int i = 0; i < sizes.face_nodes; ++i) {
      const State own = own_trace(state, face, i);
      const State other = across[i];
      unrolled<components>([&](int c) {
        const Real jump = (other[c] - own[c]) * factors[c];
        sum[first_of_variable(c)] += jump * jump / sizes.face_nodes;
      });
    }
    unrolled<components>([&](int c) {
      largest[c] = greater(select(is_interface(block, face), Real(0), sum[c]), largest[c]);
    });
  });
  unrolled<components>([&](int c) { largest[c] = largest_in_cell(largest[c]); });
  return largest;
}

/// Sensors see neither a blast before it has moved any mass, nor shear, nor a dye. So each variable
/// counts too, beside twice its size in the whole domain. One of each cell's threads gets the
/// result.
DGCC_INLINE Real roughness_of_variables(const Block& block, Tile state, Buffers spare) {
  const State factors = per_size(block.arguments);
  const State jumps = squared_jumps(block, state, factors);
  const Tile modes = to_modes<components>(block, state, spare);
  Real largest = 0;
  for_each<1>([&](int) {
    Values<components, Shells> squares{};
    unrolled<sizes.order + 1>([&](int degree) {
      for (int i = shell_starts[degree]; i < shell_starts[degree + 1]; ++i) {
        unrolled<components>([&](int c) {
          const Real mode = modes[modes_by_shell[i] * components + c] * factors[c];
          squares[first_of_variable(c)][degree] += mode * mode;
        });
      }
    });
    unrolled<components>([&](int c) {
      if (first_of_variable(c) != c) return;
      largest =
          greater(unresolved_square({.squares = squares[c], .jump = sqrt(jumps[c])}), largest);
    });
  });
  return sqrt(largest) / 2;
}

/// Whether the initial data have a feature that their projection has missed. The rows of `weights`
/// are points, as `locate_by` takes them.
DGCC_INLINE Mask hides_feature(const Block& block, Inputs in, Tile state) {
  constexpr int row = sizes.geometry_nodes + (coefficients > 0 ? sizes.nodes : 0);
  State low = load<components>(state);
  State high = low;
  for (int node = 1; node < sizes.nodes; ++node) {
    unrolled<components>([&](int c) {
      low[c] = lesser(state[node * components + c], low[c]);
      high[c] = greater(state[node * components + c], high[c]);
    });
  }
  Mask is_beyond = truth(false);
#pragma unroll 1
  for (int point = 0; point < block.arguments.items; ++point) {
    locate_by(block, static_cast<const Scalar*>(block.arguments.weights) + point * row, in);
    const State u = law::initial(in);
    unrolled<components>([&](int c) {
      const Real margin =
          high[c] - low[c] + Scalar(0.01) * constant(block.arguments, constants.sizes + c);
      is_beyond |= (u[c] > high[c] + margin) | (u[c] < low[c] - margin);
    });
  }
  return is_beyond;
}

/// Tells the host what it needs to choose each cell's level, as `Marks` has it.
DGCC_INLINE void mark_cells(const Arguments& arguments, int number, Tile memory) {
  const Scratch<BlockKernel::Detect> start{memory};
  const Block block(arguments, number, start);
  const Tile state = block.field(arguments.state);
  Inputs in = uniform_inputs(arguments);
  const SensorScales scales(arguments);
  sense_nodes(block, in, state, sizes.nodes, scales.per_unit, tile<Array::Sensed>(start));
  const auto scratch = enter<Phase::Volume>(start);
  Real roughest = roughness_of_variables(block, state, buffers<Array::VolumeBuffers>(scratch));
  barrier();
  for_each_portrait<true>(block, in, state, scales, scratch,
                          [&](int /*sensor*/, const Portrait& cell) {
                            roughest = greater(roughness_of_sensor(cell), roughest);
                          });
  for_each<1>([&](int) {
    if (arguments.items > 0) roughest = select(hides_feature(block, in, state), Real(1), roughest);
    Values<2> limits{};
#pragma unroll 1
    for (int node = 0; node < sizes.nodes; ++node) {
      locate(block, checked_node(node), in);
      const Values<2> here = law::adapt_limits(in, load<components>(state + node * components));
      unrolled<2>([&](int k) { limits[k] = greater(here[k], limits[k]); });
    }
    const Tile marks = tile_at(arguments.next.out, Word(block.first_slot()) * Marks::entries);
    marks[Marks::roughness] = roughest;
    marks[Marks::may_refine] = limits[0];
    marks[Marks::least_level] = limits[1];
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// Before each stage of a law with a floor: which cells are shores, as templates/terms/shore.h has
// it.

#include "templates/terms/boundary.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// A neighbour feeds a cell if it has this share of its water, and stands this far up its dry part.
constexpr Scalar feeding_share = 0.25;
/// A film below this share of the floor's rise feeds nothing. Its start would be too sudden to
/// follow.
constexpr Scalar least_film = 1e-5;

/// Each cell's mean depth, and the level of that water if it lay flat.
DGCC_INLINE void store_pools(const Arguments& arguments, int number, Tile /*scratch*/) {
  const Cells cells(arguments, number);
  for_each<1>([&](int) {
    const Real depth = cells.mean_of(cells.field(arguments.state), floor_component);
    const Mask is_shallow = !covers_floor(cells, depth);
    tile_at(arguments.pool_depths, cells.first_slot())[0] = depth;
    tile_at(arguments.pool_levels, cells.first_slot())[0] =
        select(is_shallow, level_holding(cells, depth, is_shallow), depth + mean_floor(cells));
  });
}

/// Whether water comes down into a cell across a face. It never does in a lake at rest.
DGCC_INLINE Mask is_fed(const Cells& cells, int face, Real least_level, Real least_depth) {
  const Arguments& arguments = cells.arguments;
  const Offsets other = cells.link(links.neighbour_cells + face);
  const Real condition = cells.all_geometry[geometry.conditions + face];
  Real level = gather(static_cast<const Scalar*>(arguments.pool_levels), other);
  Real depth = gather(static_cast<const Scalar*>(arguments.pool_depths), other);
  Inputs in = uniform_inputs(arguments);
  Mask fed = truth(false);
#pragma unroll 1
  for (int point = 0; point < sizes.face_points; ++point) {
    locate(cells, checked_face_point(face, point), in);
    Real sill = law::floor_height(in)[0];
    if (any_lane(condition > 0)) {
      const int frame = sizes.affine ? face : face * sizes.face_points + point;
      in.normal = load<dim>(cells.all_geometry + (geometry.frames + frame * (dim + 1)));
      const Real given = outside_state(in, condition, State{}, State{}, State{})[floor_component];
      depth = select(condition > 0, given, depth);
      level = select(condition > 0, sill + given, level);
    }
    look_across(cells, face, point, in);
    in.field = in.outside_field;
    sill = greater(law::floor_height(in)[0], sill);
    fed |= (level > greater(least_level, sill)) & (depth > least_depth);
  }
  return fed;
}

DGCC_INLINE void store_levels(const Arguments& arguments, int number, Tile /*scratch*/) {
  const Cells cells(arguments, number);
  for_each<1>([&](int) {
    const Real depth = tile_at(arguments.pool_depths, cells.first_slot())[0];
    const Real level = tile_at(arguments.pool_levels, cells.first_slot())[0];
    const Real highest = medium_of(cells)[medium.highest_floor];
    const Mask is_shallow = !covers_floor(cells, depth);
    Mask fed = truth(false);
    if (any_lane(is_shallow)) {
      const Real film = least_film * (highest - medium_of(cells)[medium.lowest_floor]);
      const Real round_off = 16 * epsilon * (fabs(highest) + fabs(level));
#pragma unroll 1
      for (int face = 0; face < sizes.faces; ++face) {
        fed |= is_fed(cells, face, level + feeding_share * (highest - level) + round_off,
                      feeding_share * depth + film + round_off);
      }
    }
    tile_at(arguments.levels, cells.first_slot())[0] =
        select(is_shallow, select(fed, -infinity(), level), infinity());
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

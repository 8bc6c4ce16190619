#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "dgcc/error.h"
#include "runtime/mesh/leaf.h"
#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

/// What lies across one face of a cell.
struct FaceLink {
  std::int32_t neighbour = -1;  ///< A cell, perhaps across a periodic side; -1 on a boundary.
  std::int16_t condition = -1;  ///< On a boundary: which of the program's conditions holds.
  std::uint8_t face = 0;        ///< The neighbour's number for this face.
  /// Bits 2k and 2k + 1: which corner of the neighbour's face is corner k of this cell's face.
  std::uint8_t orientation = 0;
};

constexpr std::uint8_t same_orientation = 0b11100100;

/// A face that meets several faces of half its width. Each of those is linked to its part of the
/// whole face, as if that were the neighbour's face; the whole one is linked to one of them.
struct Mortar {
  std::int32_t cell = 0;
  std::int32_t face = 0;
  std::array<FaceLink, 4> parts{};  ///< From each part to the finer cell.
};

/// A face's place in a mortar.
struct Joint {
  std::int32_t mortar = -1;
  std::int32_t part = -1;  ///< -1 for the whole face.

  bool hangs() const { return part >= 0; }
  bool is_split() const { return mortar >= 0 && part < 0; }
};

struct Cell {
  Shape shape = Shape::Interval;
  std::uint8_t geometry_order = 1;  ///< 1 for every straight-sided cell, whatever its file says.
  bool affine = true;               ///< The Jacobian is constant, to round-off.
  std::int64_t first_node = 0;      ///< Into Mesh::cell_nodes.
  std::int64_t first_corner = 0;    ///< Into Mesh::cell_vertices.
  std::int64_t first_face = 0;      ///< Into Mesh::links.
};

/// The boundary faces that have one name and one condition.
struct Side {
  std::string label;  ///< As messages give it; empty for faces in no group.
  int condition = 0;
  std::vector<std::array<std::int32_t, 2>> faces;  ///< Each a cell and its face's number, rising.
};

/// A physical group of cells. A cell may be in several, or in none.
struct Region {
  std::string name;  ///< May be empty.
  int number = 0;
  std::vector<std::int32_t> cells;  ///< Rising.
};

/// A checked, connected mesh. Cells have positive Jacobians and follow a space-filling curve.
/// Their order and their corners' order depend on the geometry alone, not on a file's numbering.
struct Mesh {
  int dim = 0;
  std::vector<Cell> cells;
  std::vector<Point> points;
  /// Each cell's Lagrange nodes: the images of `lattice(shape, geometry_order) / geometry_order`.
  std::vector<std::int32_t> cell_nodes;
  /// Each cell's corners, numbered so that periodic images share a number.
  std::vector<std::int32_t> cell_vertices;
  std::int32_t vertex_count = 0;
  std::vector<FaceLink> links;
  std::vector<Diagnostic> warnings;  ///< Where it may not be the mesh that its author meant.
  std::vector<Side> sides;
  /// For each of BoundaryRules::measured, its faces as a Side lists them.
  std::vector<std::vector<std::array<std::int32_t, 2>>> measured_faces;
  std::vector<Region> regions;  ///< By rising number.
  /// For messages: the groups of faces, which have no cells, and whether the file lost its groups.
  std::vector<Region> face_groups;
  bool has_lost_groups = false;
  /// Only in a mesh that adapts: each cell's place in the coarse one, and a joint for each link.
  std::vector<Leaf> leaves;
  std::vector<Joint> joints;
  std::vector<Mortar> mortars;

  std::span<const std::int32_t> nodes(int cell) const {
    const Cell& entry = cells[cell];
    const int n = entry.geometry_order + 1;
    const int count = dim == 1                         ? n
                      : entry.shape == Shape::Quad     ? n * n
                      : entry.shape == Shape::Hex      ? n * n * n
                      : entry.shape == Shape::Triangle ? n * (n + 1) / 2
                                                       : n * (n + 1) * (n + 2) / 6;
    return {cell_nodes.data() + entry.first_node, static_cast<std::size_t>(count)};
  }
  int vertex(int cell, int corner) const {
    return cell_vertices[cells[cell].first_corner + corner];
  }
  const FaceLink& link(int cell, int face) const { return links[cells[cell].first_face + face]; }
  Joint joint(int cell, int face) const {
    return mortars.empty() ? Joint() : joints[cells[cell].first_face + face];
  }
  /// The links to all the cells across a face: none on a boundary, and several where it is split.
  std::span<const FaceLink> links_across(int cell, int face) const {
    if (const Joint at = joint(cell, face); at.is_split())
      return {mortars[at.mortar].parts.data(), std::size_t{1} << (dim - 1)};
    return {&link(cell, face), link(cell, face).neighbour >= 0 ? 1U : 0U};
  }
};

/// A point of a cell, in the reference element's coordinates.
struct CellPoint {
  std::int32_t cell = 0;
  Point reference{};
};

}  // namespace dgcc::runtime

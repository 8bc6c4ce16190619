#include "runtime/mesh/from_arrays.h"

#include <fmt/core.h>

#include "runtime/mesh/flatten.h"
#include "support/text_unicode.h"

namespace dgcc::runtime {
namespace {

/// From corners that run around a quad to the order of its lattice, and back.
std::size_t around(std::size_t corner) { return corner ^ (corner >> 1 & 1); }

void check_indices(const RawMesh& mesh, const std::vector<int>& corners, const std::string& owner,
                   std::size_t number) {
  for (const int corner : corners) {
    if (corner >= 0 && corner < std::ssize(mesh.points)) continue;
    throw InputError(mesh.place, fmt::format("{} {} has the corner {}, but there are {} points, "
                                             "numbered from 0",
                                             owner, number, corner, mesh.points.size()));
  }
}

void add_cell(RawMesh& mesh, const std::vector<int>& corners) {
  const std::size_t number = mesh.cells.size();
  check_indices(mesh, corners, "cell", number);
  for (const Shape shape :
       {Shape::Interval, Shape::Triangle, Shape::Quad, Shape::Tet, Shape::Hex}) {
    if (dimension(shape) != mesh.dim || corner_count(shape) != std::ssize(corners)) continue;
    mesh.add_cell({.shape = shape, .number = static_cast<std::int64_t>(number)});
    for (std::size_t k = 0; k < corners.size(); ++k) {
      mesh.cell_nodes.push_back(corners[is_tensor(shape) ? around(k) : k]);
    }
    return;
  }
  constexpr std::array expected{"2", "3 or 4", "4 or 8 (prisms and pyramids are not supported)"};
  throw InputError(mesh.place,
                   fmt::format("cell {} has {} corners, but a cell in {}D has {}", number,
                               corners.size(), mesh.dim, expected[mesh.dim - 1]));
}

void add_face(const RawMesh& mesh, Group& group, const std::vector<int>& corners) {
  const std::string owner = fmt::format("in boundary '{}', face", group.name);
  check_indices(mesh, corners, owner, group.faces.size());
  const bool is_quad = mesh.dim == 3 && corners.size() == 4;
  if (!is_quad && std::ssize(corners) != mesh.dim) {
    throw InputError(mesh.place, fmt::format("{} {} has {} corners, which no face in {}D has",
                                             owner, group.faces.size(), corners.size(), mesh.dim));
  }
  FaceCorners& face = group.faces.emplace_back(FaceCorners{-1, -1, -1, -1});
  for (std::size_t k = 0; k < corners.size(); ++k) face[k] = corners[is_quad ? around(k) : k];
}

void add_region(RawMesh& mesh, const std::string& name, std::int64_t number,
                const std::vector<int>& cells) {
  mesh.groups.push_back({.number = number, .name = composed(name), .dim = mesh.dim});
  for (const int cell : cells) {
    if (cell < 0 || cell >= std::ssize(mesh.cells)) {
      throw InputError(mesh.place, fmt::format("region '{}' has the cell {}, but there are {} "
                                               "cells, numbered from 0",
                                               name, cell, mesh.cells.size()));
    }
    std::int32_t& membership = mesh.cells[cell].membership;
    membership = mesh.memberships.with(membership, {number});
  }
}

}  // namespace

RawMesh mesh_from_arrays(int dim, const std::vector<Point>& points, const CornerLists& cells,
                         const std::map<std::string, CornerLists>& boundaries,
                         const std::map<std::string, std::vector<int>>& regions) {
  RawMesh mesh{.dim = dim, .place = {.file = "mesh arrays"}, .points = points};
  if (dim < 1 || dim > 3) {
    throw InputError(mesh.place, fmt::format("dim is {}, and must be 1, 2 or 3", dim));
  }
  for (const std::vector<int>& corners : cells) add_cell(mesh, corners);
  for (const auto& [name, faces] : boundaries) {
    Group group{.number = std::ssize(mesh.groups) + 1, .name = composed(name), .dim = dim - 1};
    for (const std::vector<int>& corners : faces) add_face(mesh, group, corners);
    mesh.groups.push_back(std::move(group));
  }
  std::int64_t number = 0;
  for (const auto& [name, members] : regions) add_region(mesh, name, ++number, members);
  flatten(mesh);
  return mesh;
}

}  // namespace dgcc::runtime

#include "runtime/mesh/raw_mesh.h"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

Point mean(const std::vector<Point>& points, const std::int32_t* chosen, int count) {
  Point sum{};
  for (int k = 0; k < count; ++k) sum = sum + points[chosen[k]];
  return (1.0 / count) * sum;
}

}  // namespace

std::int32_t Memberships::with(std::int32_t set, const std::vector<std::int64_t>& more) {
  if (more.empty()) return set;
  std::vector<std::int64_t> groups = sets_[set];
  groups.insert(groups.end(), more.begin(), more.end());
  std::ranges::sort(groups);
  groups.erase(std::ranges::unique(groups).begin(), groups.end());
  const auto [entry, is_new] = numbers_.try_emplace(groups, sets_.size());
  if (is_new) sets_.push_back(std::move(groups));
  return entry->second;
}

std::array<std::int32_t, 8> RawMesh::corners(const RawCell& cell) const {
  const NodeLattice& lattice = cell.lattice();
  std::array<std::int32_t, 8> found{};
  for (int k = 0; k < corner_count(cell.shape); ++k) {
    found[k] = cell_nodes[cell.first_node + lattice.corners[k]];
  }
  return found;
}

FaceCorners RawMesh::face_corners(const RawCell& cell, int face) const {
  const NodeLattice& lattice = cell.lattice();
  FaceCorners found{-1, -1, -1, -1};
  for (int k = 0; k < face_corner_count(cell.shape); ++k) {
    found[k] = cell_nodes[cell.first_node + lattice.corners[face_corner(cell.shape, face, k)]];
  }
  return found;
}

Point RawMesh::centre(const RawCell& cell) const {
  return mean(points, corners(cell).data(), corner_count(cell.shape));
}

Point RawMesh::centre(const FaceCorners& face) const {
  return mean(points, face.data(), corner_count(face));
}

std::string RawMesh::describe(const Point& point) const {
  std::string text;
  for (int axis = 0; axis < dim; ++axis) {
    text += fmt::format("{}{:.7g}", axis > 0 ? ", " : "", point[axis] + 0.0);
  }
  return "(" + text + ")";
}

std::string RawMesh::describe(const RawCell& cell) const {
  return fmt::format("element {} (the {} near {})", cell.number, shape_name(cell.shape),
                     describe(centre(cell)));
}

void RawMesh::refuse(const RawCell& cell, const std::string& message) const {
  throw InputError(place_of(cell.line), message);
}

}  // namespace dgcc::runtime

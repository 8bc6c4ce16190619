#include "runtime/mesh/gmsh/periodic_links.h"

#include <algorithm>
#include <set>

#include "runtime/mesh/periodic.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime::gmsh {
namespace {

using namespace vectors;

constexpr int image = 0;
constexpr int source = 1;

/// The node pairs say most, where there are any: writers differ on which way the matrix goes.
std::optional<Point> translation_of(const RawMesh& mesh, const Link& link, const NodeIndex& index,
                                    double tolerance) {
  std::optional<Point> translation;
  for (const auto& tags : link.nodes) {
    const std::int32_t to = index.find(tags[image]);
    const std::int32_t from = index.find(tags[source]);
    if (to < 0 || from < 0) continue;
    const Point step = mesh.points[to] - mesh.points[from];
    if (!translation) translation = step;
    if (!(norm(step - *translation) <= 2 * tolerance)) return std::nullopt;
  }
  if (link.affine.empty()) return translation;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      if (!(std::abs(link.affine[4 * row + column] - (row == column)) < 1e-9)) return std::nullopt;
    }
  }
  return translation.value_or(Point{link.affine[3], link.affine[7], link.affine[11]});
}

/// Finds the faces of a periodic side from its nodes, as a side in no group has no elements.
class SideFinder {
 public:
  SideFinder(const RawMesh& mesh, const std::vector<Link>& links, const NodeIndex& index)
      : index_(index), on_rim_(mesh.points.size()) {
    std::vector<bool> linked(mesh.points.size());
    for (const Link& link : links) {
      for (const int side : {image, source}) {
        for (const std::int32_t point : points_of(link, side)) {
          linked[point] = true;
          if (link.dim < mesh.dim - 1) on_rim_[point] = true;
        }
      }
    }
    for (const RawCell& cell : mesh.cells) {
      for (int face = 0; face < face_count(cell.shape); ++face) {
        const FaceCorners corners = mesh.face_corners(cell, face);
        const auto used = std::span(corners).first(corner_count(corners));
        if (!std::ranges::all_of(used, [&](std::int32_t point) { return linked[point]; })) continue;
        for (const std::int32_t point : used) faces_at_.emplace(point, corners);
      }
    }
  }

  std::vector<FaceCorners> faces_of(const Link& link, int side) const {
    const std::set<std::int32_t> own = points_of(link, side);
    // Older files list the nodes of a side's rim only under the links of lower dimension.
    const bool lacks_rim = std::ranges::none_of(own, [&](std::int32_t at) { return on_rim_[at]; });
    const auto belongs = [&](std::int32_t point) {
      return point < 0 || own.contains(point) || (lacks_rim && on_rim_[point]);
    };
    std::set<FaceCorners> found;
    for (const std::int32_t point : own) {
      for (auto [at, end] = faces_at_.equal_range(point); at != end; ++at) {
        if (std::ranges::all_of(at->second, belongs)) found.insert(at->second);
      }
    }
    return {found.begin(), found.end()};
  }

 private:
  std::set<std::int32_t> points_of(const Link& link, int side) const {
    std::set<std::int32_t> points;
    for (const auto& tags : link.nodes) points.insert(index_.find(tags[side]));
    points.erase(-1);
    return points;
  }

  const NodeIndex& index_;
  std::vector<bool> on_rim_;
  std::multimap<std::int32_t, FaceCorners> faces_at_;
};

}  // namespace

std::vector<PeriodicLink> periodic_links(const RawMesh& mesh, const std::vector<Link>& links,
                                         const NodeIndex& index, const EntityFaces& entity_faces) {
  if (links.empty()) return {};
  const SideFinder finder(mesh, links, index);
  const double tolerance = periodic_tolerance(mesh.points);
  std::vector<PeriodicLink> result;
  for (const Link& link : links) {
    if (link.dim != mesh.dim - 1) continue;
    // Some writers give every element one entity tag, or leave the link's tags at random.
    const auto faces_of = [&](int side) {
      std::vector<FaceCorners> faces = finder.faces_of(link, side);
      const auto listed = entity_faces.find(link.entities[side]);
      return faces.empty() && listed != entity_faces.end() ? listed->second : faces;
    };
    result.push_back({.translation = translation_of(mesh, link, index, tolerance),
                      .source_faces = faces_of(source),
                      .image_faces = faces_of(image),
                      .line = link.line});
  }
  return result;
}

}  // namespace dgcc::runtime::gmsh

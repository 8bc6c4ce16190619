#include "runtime/mesh/opposite_sides.h"

#include <algorithm>
#include <map>

#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// The cosine of 34 degrees, an angle that no regular shape has, so round-off never decides.
constexpr double gentle_bend = 0.83;
/// Between the unit normals of two faces that match to within the periodic tolerance.
constexpr double normal_slack = 1e-2;

Point unit_normal_of(const RawMesh& mesh, CellFace at) {
  const FaceCorners face = corners_of(mesh, at);
  const auto edge = [&](int from, int to) {
    return mesh.points[face[to]] - mesh.points[face[from]];
  };
  const int count = corner_count(face);
  const Point normal = count == 1   ? Point{1, 0, 0}
                       : count == 2 ? cross(edge(0, 1), {0, 0, 1})
                                    : cross(edge(0, count - 1), edge(1, 2));
  const Point outward = mesh.centre(face) - mesh.centre(mesh.cells[at.cell]);
  return std::copysign(1 / norm(normal), dot(normal, outward)) * normal;
}

/// The ends of an edge, or the edges of a face.
std::vector<std::pair<int, int>> rims_of(const FaceCorners& face) {
  const int count = corner_count(face);
  if (count == 1) return {};
  if (count == 2) return {{face[0], -1}, {face[1], -1}};
  const FaceCorners around = count == 4 ? FaceCorners{face[0], face[1], face[3], face[2]} : face;
  std::vector<std::pair<int, int>> rims;
  for (int k = 0; k < count; ++k)
    rims.emplace_back(std::minmax(around[k], around[(k + 1) % count]));
  return rims;
}

struct SmoothSide {
  std::vector<CellFace> faces;
  bool is_in_group = false;
  // Of the lowest face, whose translate is the lowest of the partner.
  Point centre{};
  Point normal{};

  std::pair<std::size_t, double> key() const { return {faces.size(), generic_height(normal)}; }
};

std::vector<SmoothSide> smooth_sides(const RawMesh& mesh, const std::vector<BoundaryFace>& faces) {
  std::vector<Point> normals;
  std::multimap<std::pair<int, int>, std::size_t> faces_at;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    normals.push_back(unit_normal_of(mesh, faces[i].at));
    for (const auto& rim : rims_of(corners_of(mesh, faces[i].at))) faces_at.emplace(rim, i);
  }
  const auto centre = [&](std::size_t i) { return mesh.centre(corners_of(mesh, faces[i].at)); };
  std::vector<SmoothSide> sides;
  std::vector<bool> is_taken(faces.size());
  for (std::size_t seed = 0; seed < faces.size(); ++seed) {
    if (is_taken[seed]) continue;
    is_taken[seed] = true;
    SmoothSide side{.is_in_group = faces[seed].is_in_group()};
    std::vector<std::size_t> members = {seed};
    for (std::size_t next = 0; next < members.size(); ++next) {
      const std::size_t i = members[next];
      side.faces.push_back(faces[i].at);
      for (const auto& rim : rims_of(corners_of(mesh, faces[i].at))) {
        for (auto [entry, end] = faces_at.equal_range(rim); entry != end; ++entry) {
          const std::size_t other = entry->second;
          if (is_taken[other] || faces[other].is_in_group() != side.is_in_group ||
              dot(normals[i], normals[other]) < gentle_bend) {
            continue;
          }
          is_taken[other] = true;
          members.push_back(other);
        }
      }
    }
    const std::size_t lowest =
        std::ranges::min(members, {}, [&](std::size_t i) { return generic_height(centre(i)); });
    side.centre = centre(lowest);
    side.normal = normals[lowest];
    sides.push_back(std::move(side));
  }
  return sides;
}

}  // namespace

std::optional<PeriodicFaces> find_opposite_sides(const RawMesh& mesh,
                                                 const std::vector<BoundaryFace>& faces) {
  if (std::ranges::all_of(faces, &BoundaryFace::is_in_group)) return std::nullopt;
  std::vector<SmoothSide> sides = smooth_sides(mesh, faces);
  std::ranges::sort(sides, {}, &SmoothSide::key);
  const double tolerance = periodic_tolerance(mesh.points);
  for (const SmoothSide& source : sides) {
    if (source.is_in_group) continue;
    const auto [count, height] = source.key();
    auto image = std::ranges::lower_bound(sides, std::pair{count, -height - normal_slack}, {},
                                          &SmoothSide::key);
    for (; image != sides.end() && image->key() <= std::pair{count, normal_slack - height};
         ++image) {
      const Point translation = image->centre - source.centre;
      if (norm(source.normal + image->normal) > normal_slack ||
          dot(translation, image->normal) <= tolerance) {
        continue;
      }
      const PeriodicMatch match =
          match_by_translation(mesh, source.faces, image->faces, translation, tolerance);
      if (match.unmatched.empty()) return match.pairs.front();
    }
  }
  return std::nullopt;
}

}  // namespace dgcc::runtime

#include "runtime/mesh/periodic.h"

#include <algorithm>

#include "runtime/mesh/locator.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

Point mean_centre(const RawMesh& mesh, std::span<const CellFace> faces) {
  const Point origin = mesh.centre(corners_of(mesh, faces.front()));
  Point sum{};
  for (const CellFace face : faces) sum = sum + (mesh.centre(corners_of(mesh, face)) - origin);
  return origin + (1.0 / faces.size()) * sum;
}

double shortest_distance(const RawMesh& mesh, const FaceCorners& corners) {
  double shortest = std::numeric_limits<double>::infinity();
  for (int k = 1; k < corner_count(corners); ++k) {
    for (int j = 0; j < k; ++j) {
      shortest = std::min(shortest, norm(mesh.points[corners[k]] - mesh.points[corners[j]]));
    }
  }
  return shortest;
}

/// Fills in `pair.match`, if each corner of the source lands on one of the image.
bool match_corners(const RawMesh& mesh, PeriodicFaces& pair, double tolerance) {
  const FaceCorners from = corners_of(mesh, pair.source);
  const FaceCorners to = corners_of(mesh, pair.image);
  const int count = corner_count(from);
  if (count != corner_count(to)) return false;
  for (int k = 0; k < count; ++k) {
    const Point target = mesh.points[from[k]] + pair.translation;
    int& found = pair.match[k];
    for (found = 0; found < count && norm(mesh.points[to[found]] - target) > tolerance;) ++found;
    if (found == count) return false;
  }
  return true;
}

/// The median is exact where most corners are, so sides that match already do not move.
Point typical_translation(const RawMesh& mesh, const std::vector<PeriodicFaces>& pairs) {
  Point translation{};
  std::vector<double> steps;
  for (int axis = 0; axis < mesh.dim; ++axis) {
    steps.clear();
    for (const PeriodicFaces& pair : pairs) {
      steps.push_back(mesh.points[corners_of(mesh, pair.image)[pair.match[0]]][axis] -
                      mesh.points[corners_of(mesh, pair.source)[0]][axis]);
    }
    const auto middle = steps.begin() + std::ssize(steps) / 2;
    std::ranges::nth_element(steps, middle);
    translation[axis] = *middle;
  }
  const double noise = 1e-7 * largest(translation);
  for (double& step : translation) step = std::abs(step) < noise ? 0 : step;
  return translation;
}

}  // namespace

double periodic_tolerance(const std::vector<Point>& points) {
  const Box box = node_bounds(points);
  return 1e-6 * norm(box.high - box.low) + round_off(std::max(largest(box.low), largest(box.high)));
}

PeriodicMatch match_by_translation(const RawMesh& mesh, std::span<const CellFace> sources,
                                   std::span<const CellFace> images,
                                   std::optional<Point> translation, double tolerance) {
  if (!translation) translation = mean_centre(mesh, images) - mean_centre(mesh, sources);

  // Sorted by height, an image's partner is among the few sources in a narrow band.
  using Entry = std::pair<double, CellFace>;
  std::vector<Entry> by_height;
  for (const CellFace source : sources) {
    by_height.emplace_back(generic_height(mesh.centre(corners_of(mesh, source)) + *translation),
                           source);
  }
  std::ranges::sort(by_height);

  PeriodicMatch result;
  for (const CellFace image : images) {
    const FaceCorners corners = corners_of(mesh, image);
    const double slack = std::min(tolerance, 0.1 * shortest_distance(mesh, corners));
    const double height = generic_height(mesh.centre(corners));
    bool found = false;
    for (auto at = std::ranges::lower_bound(by_height, height - 2 * slack, {}, &Entry::first);
         !found && at != by_height.end() && at->first <= height + 2 * slack; ++at) {
      PeriodicFaces pair{.source = at->second, .image = image, .translation = *translation};
      found = match_corners(mesh, pair, slack);
      if (found) result.pairs.push_back(pair);
    }
    if (!found) result.unmatched.push_back(image);
  }
  if (!result.pairs.empty()) translation = typical_translation(mesh, result.pairs);
  for (PeriodicFaces& pair : result.pairs) pair.translation = *translation;
  return result;
}

}  // namespace dgcc::runtime

#include "runtime/mesh/locator.h"

#include <algorithm>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/lattice.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

constexpr std::size_t fan_out = 4;
constexpr double reach = 1e-3;
constexpr double straight_reach = 1e-5;
constexpr double on_face = 1e-11;

Box cell_box(const Mesh& mesh, int cell) {
  const NodeLattice& lattice =
      node_lattice(mesh.cells[cell].shape, mesh.cells[cell].geometry_order);
  const auto nodes = mesh.nodes(cell);
  const int corners = corner_count(lattice.shape);
  Box box;
  for (int k = 0; k < corners; ++k) box.include(mesh.points[nodes[lattice.corners[k]]]);

  Point margin = (4 * reach) * (box.high - box.low);
  if (lattice.order > 1) {
    // Between its nodes, a cell strays from straight by at most the Lebesgue constant times as
    // much as they do. Up to order 4, that is below 2.25 for each dimension.
    Box strays;
    for (int node = 0; node < lattice.size(); ++node) {
      Point stray = mesh.points[nodes[node]];
      for (int k = 0; k < corners; ++k) {
        stray = stray - lattice.weights[node][k] * mesh.points[nodes[lattice.corners[k]]];
      }
      strays.include(stray);
    }
    margin = margin + std::pow(2.25, mesh.dim) * (strays.high - strays.low);
  }
  return {box.low - margin, box.high + margin};
}

bool holds(const Box& box, const Point& position) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!(box.low[axis] <= position[axis] && position[axis] <= box.high[axis])) return false;
  }
  return true;
}

double distance_outside(Shape shape, const Point& reference) {
  double outside = -1;
  for (int face = 0; face < face_count(shape); ++face) {
    outside = std::max(outside, -depth_behind(shape, face, reference));
  }
  return outside;
}

/// Moves a point into the reference cell, grown by `margin`.
Point pulled_inside(Shape shape, Point reference, double margin) {
  double sum = 0;
  for (int axis = 0; axis < dimension(shape); ++axis) {
    reference[axis] = std::clamp(reference[axis], -margin, 1 + margin);
    sum += reference[axis];
  }
  return is_tensor(shape) || sum <= 1 + margin ? reference : ((1 + margin) / sum) * reference;
}

/// Newton's method, held near the cell, beyond which a curved map may fold.
std::optional<Point> invert_from(const Mesh& mesh, int cell, const Point& position,
                                 Point reference) {
  const Cell& entry = mesh.cells[cell];
  for (int iteration = 0; iteration < 30; ++iteration) {
    const MappedPoint at = CellMap(entry.shape, entry.geometry_order, reference)(mesh, cell);
    const Point miss = position - at.position;
    if (largest(miss) <= round_off(largest(position)) / 4) return reference;
    const auto gradients = inverse(at.jacobian);
    const Point step{dot(gradients[0], miss), dot(gradients[1], miss), dot(gradients[2], miss)};
    if (!std::isfinite(norm(step))) return std::nullopt;
    if (entry.affine || largest(step) < 1e-10) return reference + step;
    const Point next = pulled_inside(entry.shape, reference + step, 0.02);
    if (largest(next - reference) < 1e-3 * largest(step)) return std::nullopt;  // Held back.
    reference = next;
  }
  return std::nullopt;
}

std::optional<Point> invert(const Mesh& mesh, int cell, const Point& position) {
  const Cell& entry = mesh.cells[cell];
  const auto found = invert_from(mesh, cell, position, reference_centre(entry.shape));
  if (found || entry.geometry_order == 1) return found;
  // A strongly curved cell needs a start close by.
  const auto nodes = mesh.nodes(cell);
  const auto nearest = std::ranges::min_element(
      nodes, {}, [&](std::int32_t node) { return norm(mesh.points[node] - position); });
  const Point& start =
      node_lattice(entry.shape, entry.geometry_order).positions[nearest - nodes.begin()];
  return invert_from(mesh, cell, position, 0.95 * start + 0.05 * reference_centre(entry.shape));
}

}  // namespace

Box node_bounds(const std::vector<Point>& points) {
  Box box;
  for (const Point& point : points) box.include(point);
  return box;
}

Locator::Locator(const Mesh& mesh) : mesh_(mesh) {
  const auto add_level = [&](std::size_t count, const auto& box_of) {
    std::vector<Box> level((count + fan_out - 1) / fan_out);
    for (std::size_t i = 0; i < count; ++i) {
      const Box box = box_of(i);
      level[i / fan_out].include(box.low);
      level[i / fan_out].include(box.high);
    }
    levels_.push_back(std::move(level));
  };
  add_level(mesh.cells.size(), [&](std::size_t cell) { return cell_box(mesh, cell); });
  while (levels_.back().size() > 1) {
    add_level(levels_.back().size(), [&](std::size_t i) { return levels_.back()[i]; });
  }
}

void Locator::search(int level, std::size_t index, const Point& position,
                     std::vector<Hit>& hits) const {
  if (level >= 0) {
    if (!holds(levels_[level][index], position)) return;
    const std::size_t below = level > 0 ? levels_[level - 1].size() : mesh_.cells.size();
    for (std::size_t i = index * fan_out; i < std::min(below, (index + 1) * fan_out); ++i) {
      search(level - 1, i, position, hits);
    }
    return;
  }
  const auto cell = static_cast<std::int32_t>(index);
  if (!holds(cell_box(mesh_, cell), position)) return;
  if (const auto reference = invert(mesh_, cell, position)) {
    const double outside = distance_outside(mesh_.cells[cell].shape, *reference);
    if (outside <= reach) hits.push_back({{cell, *reference}, outside});
  }
}

std::vector<Locator::Hit> Locator::cells_near(const Point& position) const {
  Point flat{};
  std::copy_n(position.begin(), mesh_.dim, flat.begin());
  std::vector<Hit> hits;
  search(static_cast<int>(levels_.size()) - 1, 0, flat, hits);
  return hits;
}

std::optional<CellPoint> Locator::locate(const Point& position) const {
  std::vector<Hit> hits = cells_near(position);
  std::erase_if(hits, [&](const Hit& hit) {
    return mesh_.cells[hit.point.cell].geometry_order == 1 && hit.outside > straight_reach;
  });
  if (hits.empty()) return std::nullopt;
  const auto [cell, reference] = std::ranges::min(hits, {}, [](const Hit& hit) {
                                   return std::max(hit.outside, on_face);
                                 }).point;
  return CellPoint{cell, pulled_inside(mesh_.cells[cell].shape, reference, 0)};
}

}  // namespace dgcc::runtime

#include "runtime/mesh/locator.h"

#include <algorithm>
#include <functional>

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

using Axes = std::array<Point, 3>;

Point along(const Axes& axes, const Point& point) {
  return {dot(axes[0], point), dot(axes[1], point), dot(axes[2], point)};
}

/// The first runs along the cell's greatest length, and the last across its least.
Axes axes_of_cell(const Mesh& mesh, int cell) {
  const auto nodes = mesh.nodes(cell);
  const auto farthest_across = [&](const Point& taken) {
    Point best{};
    for (const std::int32_t node : nodes) {
      Point offset = mesh.points[node] - mesh.points[nodes[0]];
      offset = offset - dot(offset, taken) * taken;
      if (dot(offset, offset) > dot(best, best)) best = offset;
    }
    return (1 / norm(best)) * best;
  };
  const Point first = farthest_across({});
  const Point second = farthest_across(first);
  return {first, second, cross(first, second)};
}

double box_volume(const Box& box, int dim) {
  double product = 1;
  for (int axis = 0; axis < dim; ++axis) product *= box.high[axis] - box.low[axis];
  return product;
}

/// In the coordinates that the linear map `view` gives.
template <class View = std::identity>
Box cell_box(const Mesh& mesh, int cell, View view = {}) {
  const NodeLattice& lattice =
      node_lattice(mesh.cells[cell].shape, mesh.cells[cell].geometry_order);
  const auto nodes = mesh.nodes(cell);
  const int corners = corner_count(lattice.shape);
  Box box;
  for (int k = 0; k < corners; ++k) box.include(view(mesh.points[nodes[lattice.corners[k]]]));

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
      strays.include(view(stray));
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
  const std::size_t cells = mesh.cells.size();
  std::vector<Node> leaves((cells + fan_out - 1) / fan_out);
  for (std::size_t first = 0; first < cells; first += fan_out) {
    const std::size_t end = std::min(first + fan_out, cells);
    Node& leaf = leaves[first / fan_out];
    for (std::size_t cell = first; cell < end; ++cell) leaf.box.include(cell_box(mesh, cell));
    if (mesh.dim > 1) try_turned_box(leaf, axes_of_cell(mesh, first), first, end);
  }
  levels_.push_back(std::move(leaves));

  for (std::size_t run = fan_out * fan_out; levels_.back().size() > 1; run *= fan_out) {
    const std::vector<Node>& below = levels_.back();
    std::vector<Node> level((below.size() + fan_out - 1) / fan_out);
    for (std::size_t i = 0; i < level.size(); ++i) {
      std::int32_t model = -1;
      for (std::size_t k = i * fan_out; k < std::min(below.size(), (i + 1) * fan_out); ++k) {
        level[i].box.include(below[k].box);
        model = std::max(model, below[k].turned);
      }
      if (model < 0) continue;
      try_turned_box(level[i], turned_[model].axes, i * run, std::min((i + 1) * run, cells));
    }
    levels_.push_back(std::move(level));
  }
}

void Locator::try_turned_box(Node& node, const Axes& axes, std::size_t first, std::size_t end) {
  // From the cells, since boxes around turned boxes would grow with every level.
  Box box;
  for (std::size_t cell = first; cell < end; ++cell) {
    box.include(cell_box(mesh_, cell, [&](const Point& point) { return along(axes, point); }));
  }
  const double noise = round_off(std::max(largest(node.box.low), largest(node.box.high)));
  const Point margin{noise, noise, noise};
  const TurnedBox turned{axes, {box.low - margin, box.high + margin}};
  if (!(3 * box_volume(turned.box, mesh_.dim) < box_volume(node.box, mesh_.dim))) return;
  node.turned = static_cast<std::int32_t>(turned_.size());
  turned_.push_back(turned);
}

void Locator::search(int level, std::size_t index, const Point& position,
                     std::vector<Hit>& hits) const {
  if (level >= 0) {
    const auto& [box, turned] = levels_[level][index];
    if (!holds(box, position)) return;
    if (turned >= 0 && !holds(turned_[turned].box, along(turned_[turned].axes, position))) return;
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

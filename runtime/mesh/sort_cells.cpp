#include "runtime/mesh/sort_cells.h"

#include <algorithm>
#include <tuple>

#include "runtime/mesh/locator.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// Keeps cubes of lengths within the range of a double.
constexpr double largest_coordinate = 1e100;
constexpr int curve_bits = 21;

/// The position along the curve, by Skilling's method ("Programming the Hilbert curve", 2004).
template <int Dim>
std::uint64_t hilbert_key(std::array<std::uint32_t, 3> at) {
  for (int bit = curve_bits - 1; bit > 0; --bit) {
    const std::uint32_t below = (1U << bit) - 1;
    for (int axis = 0; axis < Dim; ++axis) {
      const std::uint32_t mirror = -(at[axis] >> bit & 1);
      const std::uint32_t swap = (at[0] ^ at[axis]) & below & ~mirror;
      at[0] ^= swap | (below & mirror);
      at[axis] ^= swap;
    }
  }
  std::uint64_t key = 0;
  for (int bit = curve_bits - 1; bit >= 0; --bit) {
    for (int axis = 0; axis < Dim; ++axis) key = key << 1 | (at[axis] >> bit & 1);
  }
  for (int shift = 1; shift < 64; shift *= 2) key ^= key >> shift;  // From the Gray code.
  return key;
}

/// `unit` lies in the unit cube.
std::uint64_t curve_key(int dim, const Point& unit) {
  if (dim == 1) return 0;
  std::array<std::uint32_t, 3> at{};
  for (int axis = 0; axis < dim; ++axis) {
    // The offset keeps the centres of regular grids off the lines where round-off would decide.
    const double scaled = unit[axis] * (1 << curve_bits) + 0.381966;
    at[axis] = static_cast<std::uint32_t>(std::clamp(scaled, 0.0, (1 << curve_bits) - 1.0));
  }
  return dim == 2 ? hilbert_key<2>(at) : hilbert_key<3>(at);
}

void renumber(std::vector<FaceCorners>& faces, const std::vector<std::int32_t>& numbers) {
  std::erase_if(faces, [&](const FaceCorners& face) {
    return std::ranges::any_of(face, [&](std::int32_t at) { return at >= 0 && numbers[at] < 0; });
  });
  for (FaceCorners& face : faces) {
    for (std::int32_t& corner : face) corner = corner < 0 ? -1 : numbers[corner];
  }
}

void renumber_points(RawMesh& mesh) {
  std::vector<std::int32_t> numbers(mesh.points.size(), -1);
  std::int32_t count = 0;
  for (std::int32_t& node : mesh.cell_nodes) {
    if (numbers[node] < 0) numbers[node] = count++;
    node = numbers[node];
  }
  std::vector<Point> points(count);
  for (std::size_t old = 0; old < numbers.size(); ++old) {
    if (numbers[old] >= 0) points[numbers[old]] = mesh.points[old];
  }
  mesh.points = std::move(points);
  for (Group& group : mesh.groups) renumber(group.faces, numbers);
  for (PeriodicLink& link : mesh.periodic) {
    renumber(link.source_faces, numbers);
    renumber(link.image_faces, numbers);
  }
}

/// The box around the points that cells use.
Box used_bounds(const RawMesh& mesh) {
  std::vector<bool> used(mesh.points.size());
  for (const std::int32_t node : mesh.cell_nodes) used[node] = true;
  Box box;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (!used[i]) continue;
    const Point& point = mesh.points[i];
    if (!std::ranges::all_of(point, [](double x) { return std::abs(x) <= largest_coordinate; })) {
      throw InputError(mesh.place, "a node lies at " + mesh.describe(point) +
                                       "; coordinates must be finite, and at most 1e100");
    }
    box.include(point);
  }
  return box;
}

}  // namespace

void sort_cells(RawMesh& mesh) {
  const Box box = used_bounds(mesh);
  const double scale = 1 / std::max(largest(box.high - box.low), 1 / largest_coordinate);

  std::vector<std::tuple<std::uint64_t, double, std::int32_t>> order;
  order.reserve(mesh.cells.size());
  for (const RawCell& cell : mesh.cells) {
    const Point centre = mesh.centre(cell) - box.low;
    order.emplace_back(curve_key(mesh.dim, scale * centre), generic_height(centre), order.size());
  }
  std::ranges::sort(order);

  // Two plain gathers, whose cache misses overlap.
  std::vector<RawCell> cells(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) cells[i] = mesh.cells[std::get<2>(order[i])];
  std::vector<std::int32_t> nodes(mesh.cell_nodes.size());
  std::int64_t filled = 0;
  for (RawCell& cell : cells) {
    const auto old_nodes = mesh.nodes(cell);
    cell.first_node = filled;
    for (const std::int32_t node : old_nodes) nodes[filled++] = node;
  }
  nodes.resize(filled);
  mesh.cells = std::move(cells);
  mesh.cell_nodes = std::move(nodes);
  renumber_points(mesh);
}

void drop_repeated_cells(RawMesh& mesh) {
  std::size_t kept = 0;
  for (const RawCell& cell : mesh.cells) {
    RawCell* last = kept > 0 ? &mesh.cells[kept - 1] : nullptr;
    if (last && last->shape == cell.shape && mesh.corners(*last) == mesh.corners(cell)) {
      last->membership = mesh.memberships.with(last->membership, mesh.memberships[cell.membership]);
    } else {
      mesh.cells[kept++] = cell;
    }
  }
  mesh.cells.resize(kept);
}

}  // namespace dgcc::runtime

#include "runtime/mesh/lattice.h"

#include <algorithm>
#include <numeric>

namespace dgcc::runtime {
namespace {

constexpr int shape_count = 5;

Index corner_index(Shape shape, int order, int corner) {
  const Point at = reference_corner(shape, corner);
  return {static_cast<int>(at[0]) * order, static_cast<int>(at[1]) * order,
          static_cast<int>(at[2]) * order};
}

NodeLattice make_lattice(Shape shape, int order) {
  NodeLattice nodes{.shape = shape, .order = order, .indices = lattice(shape, order)};
  for (int node = 0; node < nodes.size(); ++node) {
    const Index& index = nodes.indices[node];
    const double scale = order;
    nodes.positions.push_back({index[0] / scale, index[1] / scale, index[2] / scale});

    const CornerWeights whole = corner_weights(shape, order, index);
    const std::int64_t sum = std::accumulate(whole.begin(), whole.end(), std::int64_t{0});
    auto& weights = nodes.weights.emplace_back();
    for (int k = 0; k < 8; ++k) weights[k] = static_cast<double>(whole[k]) / sum;

    for (int face = 0; face < face_count(shape); ++face) {
      std::int64_t on_face = 0;
      for (int k = 0; k < face_corner_count(shape); ++k) {
        on_face += whole[face_corner(shape, face, k)];
      }
      if (on_face == sum) nodes.face_nodes[face].push_back(node);
    }
  }
  for (int corner = 0; corner < corner_count(shape); ++corner) {
    nodes.corners[corner] = nodes.node_at(corner_index(shape, order, corner));
  }
  return nodes;
}

}  // namespace

int NodeLattice::node_at(const Index& index) const {
  const auto [i, j, k] = index;
  const int n = order + 1;
  if (is_tensor(shape)) return i + n * (j + n * k);
  const auto triangle = [](int side) { return side * (side + 1) / 2; };
  const auto tetrahedron = [](int side) { return side * (side + 1) * (side + 2) / 6; };
  return tetrahedron(n) - tetrahedron(n - k) + triangle(n - k) - triangle(n - k - j) + i;
}

int NodeLattice::node_with(const CornerWeights& whole_weights,
                           std::span<const int> on_corners) const {
  return node_at(index_of_weights(shape, order, whole_weights, on_corners));
}

const NodeLattice& node_lattice(Shape shape, int order) {
  static const std::vector<NodeLattice> all = [] {
    std::vector<NodeLattice> made;
    for (int i = 0; i < shape_count * max_geometry_order; ++i) {
      made.push_back(make_lattice(static_cast<Shape>(i % shape_count), i / shape_count + 1));
    }
    return made;
  }();
  return all[(order - 1) * shape_count + static_cast<int>(shape)];
}

CornerWeights corner_weights(Shape shape, int order, const Index& index) {
  if (!is_tensor(shape)) {
    return {order - index[0] - index[1] - index[2], index[0], index[1], index[2]};
  }
  CornerWeights weights{};
  for (int corner = 0; corner < corner_count(shape); ++corner) {
    weights[corner] = 1;
    for (int axis = 0; axis < dimension(shape); ++axis) {
      weights[corner] *= corner >> axis & 1 ? index[axis] : order - index[axis];
    }
  }
  return weights;
}

Index index_of_weights(Shape shape, int order, const CornerWeights& weights,
                       std::span<const int> corners) {
  std::array<std::int64_t, 3> moment{};
  std::int64_t sum = 0;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Index at = corner_index(shape, order, corners[k]);
    for (int axis = 0; axis < 3; ++axis) moment[axis] += weights[k] * at[axis];
    sum += weights[k];
  }
  return {static_cast<int>(moment[0] / sum), static_cast<int>(moment[1] / sum),
          static_cast<int>(moment[2] / sum)};
}

double depth_behind(Shape shape, int face, const Point& reference) {
  if (is_tensor(shape)) return face % 2 ? 1 - reference[face / 2] : reference[face / 2];
  return face > 0 ? reference[face - 1] : 1 - reference[0] - reference[1] - reference[2];
}

Point reference_centre(Shape shape) {
  Point centre{};
  std::fill_n(centre.begin(), dimension(shape), is_tensor(shape) ? 0.5 : 1.0 / corner_count(shape));
  return centre;
}

Point reference_face_centre(Shape shape, int face) {
  Point centre{};
  for (int k = 0; k < face_corner_count(shape); ++k) {
    const Point corner = reference_corner(shape, face_corner(shape, face, k));
    for (int axis = 0; axis < 3; ++axis) centre[axis] += corner[axis] / face_corner_count(shape);
  }
  return centre;
}

const char* shape_name(Shape shape) {
  constexpr std::array names{"interval", "triangle", "quad", "tetrahedron", "hex"};
  return names[static_cast<int>(shape)];
}

}  // namespace dgcc::runtime

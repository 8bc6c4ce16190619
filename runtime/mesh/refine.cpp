#include "runtime/mesh/refine.h"

#include <algorithm>
#include <map>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/grid.h"
#include "runtime/mesh/shared_points.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// A child cell's corners, in the lattice of order `parts` on its parent.
using Child = std::vector<Index>;

/// Freudenthal's subdivision: the simplex x >= y >= z is a union of the simplices of a grid.
std::vector<Child> children(Shape shape, int parts) {
  const Shape cube = dimension(shape) == 3   ? Shape::Hex
                     : dimension(shape) == 2 ? Shape::Quad
                                             : shape;
  const auto pattern = cells_of_cube(shape);
  std::vector<Child> found;
  for (const Index& origin : lattice(cube, parts - 1)) {
    for (Child child : pattern) {
      bool inside = true;
      for (Index& at : child) {
        at = {origin[0] + at[0], origin[1] + at[1], origin[2] + at[2]};
        if (!is_tensor(shape)) at = {at[0] - at[1], at[1] - at[2], at[2]};
        inside &= at[0] >= 0 && at[1] >= 0;
      }
      if (inside) found.push_back(std::move(child));
    }
  }
  return found;
}

/// How every cell of one kind is cut.
struct Pattern {
  std::vector<CornerWeights> weights;  ///< Of each new point.
  std::vector<CellMap> maps;           ///< To each new point.
  std::vector<int> child_nodes;        ///< Child after child.
};

/// `turn` lists the parent's corners in the order in which the subdivision takes them.
Pattern make_pattern(Shape shape, int order, int parts, const std::array<int, 8>& turn) {
  const int fine = order * parts;
  const std::span<const int> corners(turn.data(), corner_count(shape));
  Pattern pattern;
  std::map<Index, int> numbers;
  for (const Child& child : children(shape, parts)) {
    for (const Index& node : node_lattice(shape, order).indices) {
      Index at{};
      for (int i = 0; i < 3; ++i) {
        at[i] = order * child[0][i];
        for (int axis = 0; axis < dimension(shape); ++axis) {
          at[i] += node[axis] * (child[is_tensor(shape) ? 1 << axis : axis + 1][i] - child[0][i]);
        }
      }
      at = index_of_weights(shape, fine, corner_weights(shape, fine, at), corners);
      const auto [entry, is_new] = numbers.try_emplace(at, numbers.size());
      pattern.child_nodes.push_back(entry->second);
      if (!is_new) continue;
      const double scale = fine;
      pattern.weights.push_back(corner_weights(shape, fine, at));
      pattern.maps.emplace_back(shape, order, Point{at[0] / scale, at[1] / scale, at[2] / scale});
    }
  }
  return pattern;
}

/// A tetrahedron is cut between the midpoints of edges 0-2 and 1-3; the shortest such cut gives the
/// best children. The margin keeps round-off from choosing among equals.
std::array<int, 8> best_turn(const RawMesh& mesh, const RawCell& cell) {
  std::array<int, 8> best{0, 1, 2, 3, 4, 5, 6, 7};
  if (cell.shape != Shape::Tet) return best;
  const auto corners = mesh.corners(cell);
  // Among equal cuts, corners in rising order keep the pattern of a built-in box.
  if (generic_height(mesh.points[corners[3]] - mesh.points[corners[2]]) < 0) best = {0, 1, 3, 2};
  const auto cut = [&](const std::array<int, 8>& turn) {
    const auto at = [&](int k) { return mesh.points[corners[turn[k]]]; };
    return norm((at(0) - at(1)) + (at(2) - at(3)));
  };
  for (const std::array<int, 8>& turn :
       {std::array<int, 8>{0, 1, 2, 3}, {0, 1, 3, 2}, {0, 2, 1, 3}}) {
    if (cut(turn) < 0.999 * cut(best)) best = turn;
  }
  return best;
}

class Refiner {
 public:
  Refiner(const RawMesh& coarse, int parts)
      : coarse_(coarse), parts_(parts), fine_{coarse.dim, coarse.place, coarse.points} {}

  RawMesh run() && {
    fine_.memberships = coarse_.memberships;
    for (const RawCell& cell : coarse_.cells) cut(cell);
    for (Group group : coarse_.groups) {
      group.faces = cut(group.faces);
      fine_.groups.push_back(std::move(group));
    }
    for (PeriodicLink link : coarse_.periodic) {
      link.source_faces = cut(link.source_faces);
      link.image_faces = cut(link.image_faces);
      fine_.periodic.push_back(std::move(link));
    }
    return std::move(fine_);
  }

 private:
  const Pattern& pattern_for(const RawCell& cell) {
    const auto turn = best_turn(coarse_, cell);
    const auto [entry, is_new] = patterns_.try_emplace({cell.shape, cell.order, turn});
    if (is_new) entry->second = make_pattern(cell.shape, cell.order, parts_, turn);
    return entry->second;
  }

  /// The number of a point that others may share. A corner keeps the one it has.
  std::int32_t& shared_point(std::span<const std::int32_t> corners, const CornerWeights& weights) {
    std::int32_t& number = shared_.at(corners, weights);
    if (std::ranges::count(weights, 0) == 7) {
      number = corners[std::ranges::max_element(weights) - weights.begin()];
    }
    return number;
  }

  void cut(const RawCell& cell) {
    const Pattern& pattern = pattern_for(cell);
    const auto corners = coarse_.corners(cell);
    std::vector<std::int32_t> numbers(pattern.maps.size(), -1);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      std::int32_t& known = SharedPoints::can_share(cell.shape, pattern.weights[i])
                                ? shared_point(corners, pattern.weights[i])
                                : numbers[i];
      if (known < 0) {
        known = static_cast<std::int32_t>(fine_.points.size());
        fine_.points.push_back(pattern.maps[i](coarse_.points, coarse_.nodes(cell)).position);
      }
      numbers[i] = known;
    }
    for (std::size_t i = 0; i < pattern.child_nodes.size(); ++i) {
      if (i % cell.lattice().size() == 0) fine_.add_cell(cell);
      fine_.cell_nodes.push_back(numbers[pattern.child_nodes[i]]);
    }
  }

  std::vector<FaceCorners> cut(const std::vector<FaceCorners>& faces) {
    if (coarse_.dim == 1) return faces;
    std::vector<FaceCorners> pieces;
    for (const FaceCorners& face : faces) {
      const int count = corner_count(face);
      const Shape shape = count == 2 ? Shape::Interval : count == 3 ? Shape::Triangle : Shape::Quad;
      std::vector<Child>& pattern = face_patterns_[shape];
      if (pattern.empty()) pattern = children(shape, parts_);
      for (const Child& child : pattern) {
        FaceCorners piece{-1, -1, -1, -1};
        for (int k = 0; k < count; ++k) {
          piece[k] =
              shared_point(std::span(face).first(count), corner_weights(shape, parts_, child[k]));
        }
        pieces.push_back(piece);
      }
    }
    return pieces;
  }

  const RawMesh& coarse_;
  int parts_;
  RawMesh fine_;
  SharedPoints shared_;
  std::map<std::tuple<Shape, int, std::array<int, 8>>, Pattern> patterns_;
  std::map<Shape, std::vector<Child>> face_patterns_;
};

}  // namespace

RawMesh refine(const RawMesh& mesh, int parts) { return Refiner(mesh, parts).run(); }

}  // namespace dgcc::runtime

#include "runtime/mesh/forest.h"

#include <algorithm>
#include <mutex>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/lattice.h"

namespace dgcc::runtime {
namespace {

/// [child][node][the parent's node]
const std::vector<double>& child_weights(const Halving& cut, int order) {
  struct Table {
    std::once_flag made;
    std::vector<double> weights;
  };
  static std::array<std::array<Table, max_geometry_order>, halving_count> tables;
  Table& table = tables.at(cut.number).at(order - 1);
  std::call_once(table.made, [&] {
    for (int child = 0; child < child_count(cut.shape); ++child) {
      for (const Point& point : node_lattice(cut.shape, order).positions) {
        const CellMap map(cut.shape, order, cut.in_parent(child, point));
        table.weights.insert(table.weights.end(), map.values().begin(), map.values().end());
      }
    }
  });
  return table.weights;
}

}  // namespace

const Halving& halving_for(const Cell& kind, std::span<const Point> points) {
  if (kind.shape != Shape::Tet) return halving(kind.shape);
  const auto& at = node_lattice(kind.shape, kind.geometry_order).corners;
  return halving(kind.shape,
                 best_variant({points[at[0]], points[at[1]], points[at[2]], points[at[3]]}));
}

void append_child_points(const Halving& cut, int order, int child, std::span<const Point> parent,
                         std::vector<Point>& points) {
  const double* weight = &child_weights(cut, order)[child * parent.size() * parent.size()];
  for (std::size_t i = 0; i < parent.size(); ++i) {
    Point sum{};
    for (const Point& point : parent) {
      for (int axis = 0; axis < 3; ++axis) sum[axis] += *weight * point[axis];
      ++weight;
    }
    points.push_back(sum);
  }
}

int Forest::node(const Leaf& leaf) {
  if (roots_[leaf.root] < 0) {
    roots_[leaf.root] = size();
    nodes_.push_back({{leaf.root}});
  }
  int found = roots_[leaf.root];
  for (int level = 1; level <= leaf.level; ++level) found = child(found, leaf.turn(level));
  return found;
}

int Forest::child(int node, int number) {
  if (nodes_[node].first_child < 0) {
    nodes_[node].first_child = size();
    for (int k = 0; k < child_count(root(node).shape); ++k)
      nodes_.push_back({leaf(node).child(k), node});
  }
  return nodes_[node].first_child + number;
}

const Halving& Forest::halving_of(int node) {
  if (!nodes_[node].halving) nodes_[node].halving = &halving_for(root(node), points(node));
  return *nodes_[node].halving;
}

std::span<const Point> Forest::points(int node) {
  const Leaf own = leaf(node);
  const std::size_t count = coarse_->nodes(own.root).size();
  if (nodes_[node].first_point >= 0) return {&points_[nodes_[node].first_point], count};
  if (own.level == 0) {
    for (const int point : coarse_->nodes(own.root)) points_.push_back(coarse_->points[point]);
  } else {
    const Halving& cut = halving_of(parent(node));
    points(parent(node));
    // The parent's points must not move while they are read.
    if (points_.size() + count > points_.capacity()) points_.reserve(2 * (points_.size() + count));
    append_child_points(cut, root(node).geometry_order, own.turn(own.level), points(parent(node)),
                        points_);
  }
  nodes_[node].first_point = static_cast<std::int64_t>(points_.size() - count);
  return std::span(points_).last(count);
}

const Halving::ChildFace& Forest::place_of_face(int node, int face) {
  const int above = parent(node);
  return halving_of(above).children[node - nodes_[above].first_child].faces[face];
}

FaceLink Forest::link(int node, int face) {
  if ((nodes_[node].known_links >> face & 1) == 0) {
    const FaceLink found = find_link(node, face);
    nodes_[node].links[face] = found;
    nodes_[node].known_links |= 1U << face;
  }
  return nodes_[node].links[face];
}

FaceLink Forest::find_link(int own, int face) {
  const int above = parent(own);
  if (above < 0) {
    FaceLink found = coarse_->link(leaf(own).root, face);
    if (found.neighbour >= 0) found.neighbour = node({found.neighbour});
    return found;
  }
  const Halving::ChildFace& place = place_of_face(own, face);
  if (place.sibling >= 0)
    return {child(above, place.sibling), -1, place.face, place.meets.orientation};
  const FaceLink whole = link(above, place.face);
  if (whole.neighbour < 0) return whole;
  const auto& across = halving_of(above).across;
  const FacePart seen = across[whole.orientation % across.size()][place.meets.part];
  FaceLink found = halving_of(whole.neighbour).on_surface[whole.face][seen.part];
  found.neighbour = child(whole.neighbour, found.neighbour);
  found.orientation =
      compose(compose(place.meets.orientation, seen.orientation), found.orientation);
  return found;
}

void Forest::for_each_around(int node, const std::function<void(int)>& visit) {
  std::vector<std::pair<int, int>> met;  // Nodes, each with its corner at the one in hand.
  for (int start = 0; start < corner_count(root(node).shape); ++start) {
    met.assign(1, {node, start});
    for (std::size_t next = 0; next < met.size(); ++next) {
      const auto [here, corner] = met[next];
      visit(here);
      const Shape shape = root(here).shape;
      for (int face = 0; face < face_count(shape); ++face) {
        for (int k = 0; k < face_corner_count(shape); ++k) {
          if (face_corner(shape, face, k) != corner) continue;
          const FaceLink across = link(here, face);
          if (across.neighbour < 0) continue;
          const std::pair other{across.neighbour,
                                face_corner(root(across.neighbour).shape, across.face,
                                            across.orientation >> 2 * k & 3)};
          if (std::ranges::find(met, other) == met.end()) met.push_back(other);
        }
      }
    }
  }
}

}  // namespace dgcc::runtime

#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "runtime/mesh/halving.h"
#include "runtime/mesh/placed_cell.h"

namespace dgcc::runtime {

/// For a cell of this shape and order, with these Lagrange nodes.
const Halving& halving_for(const Cell& kind, std::span<const Point> points);
/// A curved cell's children keep its shape exactly.
void append_child_points(const Halving& cut, int order, int child, std::span<const Point> parent,
                         std::vector<Point>& points);

/// All the cells that halving those of a coarse mesh can give. A *node* is one of them. Nodes are
/// made as they are asked for, so a forest is as large as the part of it that has been visited.
class Forest {
 public:
  explicit Forest(const Mesh& coarse) : coarse_(&coarse), roots_(coarse.cells.size(), -1) {}

  const Mesh& coarse() const { return *coarse_; }
  int size() const { return static_cast<int>(nodes_.size()); }

  int node(const Leaf& leaf);
  int child(int node, int number);
  /// -1 for a root.
  int parent(int node) const { return nodes_[node].parent; }
  Leaf leaf(int node) const { return nodes_[node].leaf; }
  /// The coarse cell, whose shape and kind it has.
  const Cell& root(int node) const { return coarse_->cells[nodes_[node].leaf.root]; }
  const Halving& halving_of(int node);
  /// Its Lagrange nodes, until the next call of any member.
  std::span<const Point> points(int node);
  /// Likewise.
  PlacedCell placed(const Leaf& leaf) {
    return {coarse_->cells[leaf.root], leaf.root, points(node(leaf))};
  }

  /// To the node of the same level across a face.
  FaceLink link(int node, int face);
  /// Where a node's face lies in its parent.
  const Halving::ChildFace& place_of_face(int node, int face);
  /// Visits the nodes of the same level that share a corner with it, some more than once.
  void for_each_around(int node, const std::function<void(int)>& visit);

 private:
  struct Node {
    Leaf leaf;
    std::int32_t parent = -1;
    std::int32_t first_child = -1;
    std::int64_t first_point = -1;
    const Halving* halving = nullptr;
    std::array<FaceLink, 6> links{};
    unsigned known_links = 0;
  };

  FaceLink find_link(int own, int face);

  const Mesh* coarse_;
  std::vector<std::int32_t> roots_;
  std::vector<Node> nodes_;
  std::vector<Point> points_;
};

}  // namespace dgcc::runtime

#include "runtime/mesh/leaf_mesh.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace dgcc::runtime {
namespace {

class LeafConnector {
 public:
  LeafConnector(Forest& forest, std::span<const Leaf> leaves) : forest_(forest) {
    mesh_.dim = forest.coarse().dim;
    mesh_.leaves.assign(leaves.begin(), leaves.end());
    mesh_.cells.reserve(leaves.size());
    nodes_.reserve(leaves.size());
    if (!leaves.empty())
      mesh_.points.reserve(leaves.size() * forest.coarse().nodes(leaves[0].root).size());
    for (const Leaf& leaf : leaves) add_cell(forest.node(leaf));
    mesh_.cell_nodes.resize(mesh_.points.size());
    std::iota(mesh_.cell_nodes.begin(), mesh_.cell_nodes.end(), 0);
    mesh_.links.resize(faces_);
    mesh_.joints.resize(faces_);
    mesh_.cell_vertices.resize(corners_);
    std::iota(mesh_.cell_vertices.begin(), mesh_.cell_vertices.end(), 0);
    cell_of_node_.assign(forest.size(), -1);
    for (int cell = 0; cell < std::ssize(nodes_); ++cell) cell_of_node_[nodes_[cell]] = cell;
  }

  Mesh run() && {
    const auto& measured = forest_.coarse().measured_faces;
    mesh_.measured_faces.resize(measured.size());
    measures_faces_ =
        std::ranges::any_of(measured, [](const auto& faces) { return !faces.empty(); });
    for (int cell = 0; cell < std::ssize(nodes_); ++cell) {
      for (int face = 0; face < face_count(mesh_.cells[cell].shape); ++face) connect(cell, face);
    }
    number_vertices();
    return std::move(mesh_);
  }

 private:
  void add_cell(int node) {
    nodes_.push_back(node);
    Cell& cell = mesh_.cells.emplace_back(forest_.root(node));
    cell.first_node = std::ssize(mesh_.points);
    cell.first_corner = std::exchange(corners_, corners_ + corner_count(cell.shape));
    cell.first_face = std::exchange(faces_, faces_ + face_count(cell.shape));
    const std::span<const Point> points = forest_.points(node);
    mesh_.points.insert(mesh_.points.end(), points.begin(), points.end());
  }

  int cell_of(int node) const {
    return node >= 0 && node < std::ssize(cell_of_node_) ? cell_of_node_[node] : -1;
  }
  std::int64_t number_of(int cell, int face) const { return mesh_.cells[cell].first_face + face; }

  void connect(int cell, int face) {
    const Shape shape = mesh_.cells[cell].shape;
    FaceLink link = forest_.link(nodes_[cell], face);
    if (measures_faces_) list_if_measured(cell, face);
    if (link.neighbour < 0) {
      mesh_.links[number_of(cell, face)] = link;
    } else if (cell_of(link.neighbour) >= 0) {
      link.neighbour = cell_of(link.neighbour);
      mesh_.links[number_of(cell, face)] = link;
      for (int k = 0; k < face_corner_count(shape) && link.neighbour <= cell; ++k)
        weld(cell, face, k, link, link.orientation >> 2 * k & 3);
    } else if (const int coarse = cell_of(forest_.parent(link.neighbour)); coarse >= 0) {
      const Halving::ChildFace& place = forest_.place_of_face(link.neighbour, link.face);
      hang(cell, face, {coarse, -1, place.face, compose(link.orientation, place.meets.orientation)},
           place.meets.part);
    }
  }

  void hang(int cell, int face, const FaceLink& link, int part) {
    const Shape shape = mesh_.cells[cell].shape;
    const std::int64_t whole = number_of(link.neighbour, link.face);
    const FaceLink back{cell, -1, static_cast<std::uint8_t>(face),
                        reverse(shape, link.orientation)};
    mesh_.links[number_of(cell, face)] = link;
    if (mesh_.links[whole].neighbour < 0) mesh_.links[whole] = back;
    for (int k = 0; k < face_corner_count(shape); ++k) {
      const int corner = corner_of_whole(shape, part, link.orientation >> 2 * k & 3);
      if (corner >= 0) weld(cell, face, k, link, corner);
    }
    if (mesh_.dim == 1) return;
    std::int32_t& mortar = mesh_.joints[whole].mortar;
    if (mortar < 0) {
      mortar = static_cast<int>(mesh_.mortars.size());
      mesh_.mortars.push_back({link.neighbour, link.face});
    }
    mesh_.mortars[mortar].parts.at(part) = back;
    mesh_.joints[number_of(cell, face)] = {mortar, part};
  }

  void list_if_measured(int cell, int face) {
    const auto& measured = forest_.coarse().measured_faces;
    std::array<std::int32_t, 2> whole{mesh_.leaves[cell].root, face};
    for (int node = nodes_[cell]; forest_.parent(node) >= 0; node = forest_.parent(node)) {
      const Halving::ChildFace& place = forest_.place_of_face(node, whole[1]);
      if (place.sibling >= 0) return;
      whole[1] = place.face;
    }
    for (std::size_t k = 0; k < measured.size(); ++k) {
      if (std::ranges::binary_search(measured[k], whole))
        mesh_.measured_faces[k].push_back({cell, face});
    }
  }

  /// Until they are numbered, each corner names an earlier one at the same place, or itself.
  int first_at(std::int64_t corner) {
    std::vector<std::int32_t>& earlier = mesh_.cell_vertices;
    while (earlier[corner] != corner) corner = earlier[corner] = earlier[earlier[corner]];
    return static_cast<int>(corner);
  }

  void weld(int cell, int face, int k, const FaceLink& link, int other_k) {
    const Cell& own = mesh_.cells[cell];
    const Cell& other = mesh_.cells[link.neighbour];
    const int a = first_at(own.first_corner + face_corner(own.shape, face, k));
    const int b = first_at(other.first_corner + face_corner(other.shape, link.face, other_k));
    mesh_.cell_vertices[std::max(a, b)] = std::min(a, b);
  }

  void number_vertices() {
    std::vector<std::int32_t>& vertices = mesh_.cell_vertices;
    for (int corner = 0; corner < corners_; ++corner) {
      vertices[corner] =
          vertices[corner] == corner ? mesh_.vertex_count++ : vertices[vertices[corner]];
    }
  }

  Forest& forest_;
  Mesh mesh_;
  std::vector<int> nodes_;
  std::vector<int> cell_of_node_;
  bool measures_faces_ = false;
  std::int64_t corners_ = 0;
  std::int64_t faces_ = 0;
};

}  // namespace

Mesh leaf_mesh(Forest& forest, std::span<const Leaf> leaves) {
  return LeafConnector(forest, leaves).run();
}

}  // namespace dgcc::runtime

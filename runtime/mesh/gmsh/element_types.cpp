#include "runtime/mesh/gmsh/element_types.h"

#include <fmt/core.h>

#include <map>

#include "runtime/mesh/lattice.h"

namespace dgcc::runtime::gmsh {
namespace {

/// Gmsh's numbering of a shape's corners, edges and faces.
struct Topology {
  std::vector<Index> corners;
  std::vector<std::array<int, 2>> edges;
  std::vector<std::vector<int>> faces;
};

// clang-format off
Topology topology(Shape shape) {
  switch (shape) {
    case Shape::Interval:
      return {{{0, 0, 0}, {1, 0, 0}}, {{0, 1}}};
    case Shape::Triangle:
      return {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1}, {1, 2}, {2, 0}}};
    case Shape::Quad:
      return {{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}};
    case Shape::Tet:
      return {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
              {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
              {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}}};
    default:
      return {{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
               {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
              {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
               {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
              {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}};
  }
}
// clang-format on

std::vector<Index> nodes_in_file_order(Shape shape, int order, bool complete);

/// The nodes strictly inside a shape are those of a smaller one, ordered in the same way.
std::vector<Index> inner_nodes(Shape shape, int order) {
  const int inner_order = order - (is_tensor(shape) ? 2 : corner_count(shape));
  if (inner_order < 0) return {};
  std::vector<Index> nodes = nodes_in_file_order(shape, inner_order, true);
  for (Index& node : nodes) {
    for (int axis = 0; axis < dimension(shape); ++axis) ++node[axis];
  }
  return nodes;
}

/// Corners, then the inner nodes of edges, of faces and of the element.
std::vector<Index> nodes_in_file_order(Shape shape, int order, bool complete) {
  if (order == 0) return {Index{}};
  const auto [corners, edges, faces] = topology(shape);
  std::vector<Index> nodes;
  const auto add = [&, &at = corners](int origin, int u, int steps_u, int v, int steps_v) {
    Index& node = nodes.emplace_back();
    for (int i = 0; i < 3; ++i) {
      node[i] =
          (order - steps_u - steps_v) * at[origin][i] + steps_u * at[u][i] + steps_v * at[v][i];
    }
  };
  for (int corner = 0; corner < corner_count(shape); ++corner) add(corner, 0, 0, 0, 0);
  for (const auto [from, to] : edges) {
    for (int step = 1; step < order; ++step) add(from, to, step, 0, 0);
  }
  if (!complete || shape == Shape::Interval) return nodes;
  for (const std::vector<int>& face : faces) {
    for (const Index& at : inner_nodes(face.size() == 3 ? Shape::Triangle : Shape::Quad, order)) {
      add(face[0], face[1], at[0], face.back(), at[1]);
    }
  }
  for (const Index& at : inner_nodes(shape, order)) nodes.push_back(at);
  return nodes;
}

std::map<std::int64_t, ElementType> make_types() {
  struct Family {
    Shape shape;
    bool complete;
    std::array<int, max_geometry_order> numbers;  ///< By order; 0 where there is none.
  };
  constexpr std::array<Family, 9> families{{{Shape::Interval, true, {1, 8, 26, 27}},
                                            {Shape::Triangle, true, {2, 9, 21, 23}},
                                            {Shape::Triangle, false, {0, 0, 20, 22}},
                                            {Shape::Quad, true, {3, 10, 36, 37}},
                                            {Shape::Quad, false, {0, 16, 39, 40}},
                                            {Shape::Tet, true, {4, 11, 29, 30}},
                                            {Shape::Tet, false, {0, 0, 137, 32}},
                                            {Shape::Hex, true, {5, 12, 92, 93}},
                                            {Shape::Hex, false, {0, 17, 99, 100}}}};
  std::map<std::int64_t, ElementType> types{{15, {.lattice_nodes = {0}}}};
  for (const auto& [shape, complete, numbers] : families) {
    for (int order = 1; order <= max_geometry_order; ++order) {
      if (numbers[order - 1] == 0) continue;
      ElementType& type = types[numbers[order - 1]] = {dimension(shape), shape, order};
      for (const Index& node : nodes_in_file_order(shape, order, complete)) {
        type.lattice_nodes.push_back(node_lattice(shape, order).node_at(node));
      }
    }
  }
  return types;
}

}  // namespace

const ElementType* element_type(std::int64_t number) {
  static const std::map<std::int64_t, ElementType> types = make_types();
  const auto found = types.find(number);
  return found == types.end() ? nullptr : &found->second;
}

std::string why_unsupported(std::int64_t number) {
  const auto within = [&](int first, int last) { return first <= number && number <= last; };
  const bool prism =
      number == 6 || number == 13 || number == 18 || within(89, 91) || within(106, 117);
  const bool pyramid = number == 7 || number == 14 || number == 19 || within(118, 132);
  if (prism || pyramid) {
    return fmt::format(
        "{} (element type {}) are not supported; mesh with tetrahedra alone or "
        "with hexes alone",
        prism ? "prisms" : "pyramids", number);
  }
  return fmt::format(
      "element type {} is not supported; use lines, triangles, quads, tetrahedra or "
      "hexes, of geometric order 1 to 4",
      number);
}

}  // namespace dgcc::runtime::gmsh

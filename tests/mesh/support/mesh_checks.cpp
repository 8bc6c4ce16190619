#include "tests/mesh/support/mesh_checks.h"

#include <gtest/gtest.h>

#include <map>
#include <numbers>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::testing {
namespace {

using namespace runtime;
using namespace runtime::vectors;

struct Node1d {
  double at, weight;
};

/// On (0, 1), by Newton's method on the Legendre polynomial.
std::vector<Node1d> gauss_rule(int count) {
  std::vector<Node1d> rule;
  for (int i = 0; i < count; ++i) {
    double x = std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
    double slope = 0;
    for (int iteration = 0; iteration < 8; ++iteration) {
      slope = count * (x * std::legendre(count, x) - std::legendre(count - 1, x)) / (x * x - 1);
      x -= std::legendre(count, x) / slope;
    }
    rule.push_back({(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)});
  }
  return rule;
}

/// A simplex is taken as a collapsed cube.
std::vector<std::pair<CellMap, double>> cell_rule(Shape shape, int order) {
  const int dim = dimension(shape);
  const auto rule = gauss_rule(dim * order / 2 + 1);
  std::vector<std::pair<CellMap, double>> points;
  const Shape cube = dim == 1 ? Shape::Interval : dim == 2 ? Shape::Quad : Shape::Hex;
  for (const Index& index : lattice(cube, std::ssize(rule) - 1)) {
    Point at{};
    double weight = 1;
    double left = 1;
    for (int axis = 0; axis < dim; ++axis) {
      at[axis] = left * rule[index[axis]].at;
      weight *= left * rule[index[axis]].weight;
      if (!is_tensor(shape)) left -= at[axis];
    }
    points.emplace_back(CellMap(shape, order, at), weight);
  }
  return points;
}

void expect_sound_link(const Mesh& mesh, int cell, int face) {
  const FaceLink& link = mesh.link(cell, face);
  ASSERT_NE(link.neighbour < 0, link.condition < 0);
  if (link.neighbour < 0) return;
  ASSERT_EQ(mesh.link(link.neighbour, link.face).neighbour, cell);
  ASSERT_EQ(mesh.link(link.neighbour, link.face).face, face);

  const Shape mine = mesh.cells[cell].shape;
  const Shape theirs = mesh.cells[link.neighbour].shape;
  const int count = face_corner_count(mine);
  std::optional<Point> shift;
  for (const auto [u, v] : {std::array{0.0, 0.0}, {0.9, 0.05}, {0.13, 0.58}, {0.4, 0.2}}) {
    const std::array<std::array<double, 4>, 4> weights{
        {{1}, {1 - u, u}, {1 - u - v, u, v}, {(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v}}};
    Point here{};
    Point there{};
    for (int k = 0; k < count; ++k) {
      const int own = face_corner(mine, face, k);
      const int other = face_corner(theirs, link.face, link.orientation >> 2 * k & 3);
      ASSERT_EQ(mesh.vertex(cell, own), mesh.vertex(link.neighbour, other));
      here = here + weights[count - 1][k] * reference_corner(mine, own);
      there = there + weights[count - 1][k] * reference_corner(theirs, other);
    }
    const Point a = position(mesh, cell, here);
    const Point b = position(mesh, link.neighbour, there);
    if (!shift) shift = b - a;
    const double scale =
        largest(a) + largest(b) + largest(a - position(mesh, cell, reference_centre(mine)));
    ASSERT_LE(largest(b - a - *shift), 2e-14 * scale) << "cell " << cell << ", face " << face;
  }
}

}  // namespace

BoundaryRules rules(const std::vector<std::string>& names,
                    const std::vector<std::array<std::string, 2>>& periodic) {
  const auto side = [](const std::string& name) {
    return SideName{name, name.find_first_not_of("0123456789") == std::string::npos};
  };
  BoundaryRules made;
  for (const std::string& name : names) made.conditions.push_back({{side(name)}});
  made.conditions.push_back({.is_default = true});
  for (const auto& [first, second] : periodic) made.periodic.push_back({side(first), side(second)});
  return made;
}

Point position(const Mesh& mesh, int cell, const Point& reference) {
  const Cell& entry = mesh.cells[cell];
  return CellMap(entry.shape, entry.geometry_order, reference)(mesh, cell).position;
}

double volume(const Mesh& mesh) {
  std::map<std::pair<Shape, int>, std::vector<std::pair<CellMap, double>>> rules;
  double sum = 0;
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    const Cell& entry = mesh.cells[cell];
    auto& rule = rules[{entry.shape, entry.geometry_order}];
    if (rule.empty()) rule = cell_rule(entry.shape, entry.geometry_order);
    double own = 0;
    for (const auto& [map, weight] : rule) own += weight * determinant(map(mesh, cell).jacobian);
    sum += own;
  }
  return sum;
}

int faces_with_condition(const Mesh& mesh, int condition) {
  return std::ranges::count(mesh.links, condition, &FaceLink::condition);
}

int curved_cells(const Mesh& mesh) {
  return std::ssize(mesh.cells) - std::ranges::count(mesh.cells, 1, &Cell::geometry_order);
}

void expect_sound(const Mesh& mesh) {
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    const Cell& entry = mesh.cells[cell];
    const auto jacobian = [&](const Point& at) {
      return determinant(CellMap(entry.shape, entry.geometry_order, at)(mesh, cell).jacobian);
    };
    const double middle = jacobian(reference_centre(entry.shape));
    ASSERT_GT(middle, 0);
    if (entry.affine) {
      ASSERT_NEAR(jacobian({}) / middle, 1, 1e-11);
    }
    for (int face = 0; face < face_count(entry.shape); ++face) {
      ASSERT_NO_FATAL_FAILURE(expect_sound_link(mesh, cell, face));
    }
  }
}

void expect_same(const Mesh& a, const Mesh& b, double tolerance) {
  ASSERT_EQ(a.cells.size(), b.cells.size());
  ASSERT_TRUE(a.cell_nodes == b.cell_nodes);
  ASSERT_TRUE(a.cell_vertices == b.cell_vertices);
  for (std::size_t i = 0; i < a.points.size(); ++i) {
    ASSERT_LE(largest(a.points[i] - b.points[i]), tolerance);
  }
  const auto fields = [](const FaceLink& link) {
    return std::tie(link.neighbour, link.condition, link.face, link.orientation);
  };
  ASSERT_TRUE(std::ranges::equal(a.links, b.links, {}, fields, fields));
}

void expect_refusal(const std::function<void()>& action, const std::vector<std::string>& phrases) {
  try {
    action();
    ADD_FAILURE() << "not refused; expected: " << phrases.front();
  } catch (const InputError& error) {
    for (const std::string& phrase : phrases) {
      EXPECT_NE(std::string(error.what()).find(phrase), std::string::npos)
          << "'" << phrase << "' is not in: " << error.what();
    }
  }
}

}  // namespace dgcc::testing

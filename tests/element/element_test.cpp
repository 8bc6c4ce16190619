#include "runtime/element/element.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "runtime/element/polynomials.h"

namespace dgcc::runtime {
namespace {

struct Family {
  Shape shape;
  int highest_order;
};

constexpr Family families[] = {{Shape::Interval, 15},
                               {Shape::Triangle, 10},
                               {Shape::Quad, 10},
                               {Shape::Tet, 7},
                               {Shape::Hex, 7}};

double monomial(const std::array<int, 3>& powers, const Point& point) {
  return std::pow(point[0], powers[0]) * std::pow(point[1], powers[1]) *
         std::pow(point[2], powers[2]);
}

/// By Dirichlet's integral on simplices.
double mean_of_monomial(Shape shape, const std::array<int, 3>& powers) {
  if (is_tensor(shape)) return 1.0 / ((powers[0] + 1) * (powers[1] + 1) * (powers[2] + 1));
  double mean = std::tgamma(dimension(shape) + 1) /
                std::tgamma(powers[0] + powers[1] + powers[2] + dimension(shape) + 1);
  for (const int power : powers) mean *= std::tgamma(power + 1);
  return mean;
}

void expect_exact(const Rule& rule, Shape shape, int degree) {
  EXPECT_GT(std::ranges::min(rule.weights), 0);
  for (const auto& powers : lattice(shape, degree)) {
    if (shell_of(shape, powers) < degree - 1) continue;
    Wide sum = 0;
    for (int i = 0; i < rule.size(); ++i) sum += rule.weights[i] * monomial(powers, rule.points[i]);
    ASSERT_NEAR(static_cast<double>(sum) / mean_of_monomial(shape, powers), 1, 1e-13)
        << "shape " << static_cast<int>(shape) << ", degree " << degree;
  }
}

TEST(Quadrature, IntegratesMonomials) {
  for (const auto& [shape, highest_order] : families) {
    for (int degree = 1; degree <= 2 * highest_order; ++degree) {
      expect_exact(quadrature(shape, degree), shape, degree);
    }
  }
  for (int degree = 1; degree <= 21; ++degree) {
    expect_exact(face_quadrature(Shape::Tet, degree), Shape::Triangle, degree);
  }
}

TEST(Quadrature, SymmetricRulesAreExactAndIgnoreTheOrderOfCorners) {
  for (const auto& [shape, degree] : {std::pair{Shape::Triangle, 18},
                                      {Shape::Triangle, 26},
                                      {Shape::Tet, 11},
                                      {Shape::Tet, 15}}) {
    const Rule rule = symmetric_quadrature(shape, degree);
    expect_exact(rule, shape, degree);
    // The part of the shape in which one barycentric coordinate exceeds another by 0.2.
    const auto share = [&](int a, int b) {
      Wide sum = 0;
      for (int i = 0; i < rule.size(); ++i) {
        const auto [x, y, z] = rule.points[i];
        const std::array coordinates{1 - x - y - z, x, y, z};
        if (coordinates[a] > coordinates[b] + 0.2) sum += rule.weights[i];
      }
      return static_cast<double>(sum);
    };
    for (int a = 0; a < corner_count(shape); ++a) {
      for (int b = 0; b < corner_count(shape); ++b) {
        if (a != b) EXPECT_NEAR(share(a, b), share(0, 1), 1e-14);
      }
    }
  }
}

TEST(Polynomials, AreOrthonormal) {
  for (const Family& family : families) {
    const Rule rule = quadrature(family.shape, 6);
    const auto indices = lattice(family.shape, 3);
    Matrix values(rule.size(), static_cast<int>(indices.size()));
    for (int i = 0; i < values.rows; ++i) {
      for (int mode = 0; mode < values.columns; ++mode) {
        values(i, mode) = orthonormal_polynomial(family.shape, indices[mode], rule.points[i]).value;
      }
    }
    const Matrix mass = scale_columns(transpose(values), rule.weights) * values;
    for (int i = 0; i < mass.rows; ++i) {
      for (int j = 0; j < mass.columns; ++j) ASSERT_NEAR(mass(i, j), i == j ? 1 : 0, 1e-14);
    }
  }
}

TEST(NodalBasis, DifferentiatesItsHighestPolynomials) {
  const std::vector<Point> point{{0.21, 0.17, 0.33}};
  for (const auto& [shape, order] : families) {
    const NodalBasis basis(shape, order);
    const int last = dimension(shape) - 1;
    const auto line = [&](const Point& x) { return 0.5 + x[0] - 0.75 * x[last]; };
    Matrix nodal(basis.size(), 1);
    for (int i = 0; i < basis.size(); ++i) nodal(i, 0) = std::pow(line(basis.nodes()[i]), order);
    EXPECT_NEAR((basis.values(point) * nodal)(0, 0), std::pow(line(point[0]), order), 1e-13);
    EXPECT_NEAR((basis.derivatives(point, 0) * nodal)(0, 0),
                (last == 0 ? 0.25 : 1) * order * std::pow(line(point[0]), order - 1), 1e-12);
  }
}

TEST(Element, FaceNodesAloneGiveTheTrace) {
  for (const Family& family : families) {
    const Element element({family.shape}, 4, 8);
    for (int face = 0; face < face_count(family.shape); ++face) {
      const Matrix values = element.basis.values(element.rule_on_face(face).points);
      const std::vector<int>& nodes = element.face_nodes[face];
      for (int node = 0; node < values.columns; ++node) {
        if (std::ranges::count(nodes, node) > 0) continue;
        for (int point = 0; point < values.rows; ++point)
          ASSERT_NEAR(values(point, node), 0, 1e-13);
      }
    }
  }
}

TEST(Element, EveryTurnOfATriangleMatchesItsPoints) {
  for (const int degree : {6, 14, 21}) {
    const Element element({Shape::Tet}, 3, degree);
    std::array<int, 3> corners{0, 1, 2};
    std::set<std::vector<int>> permutations;
    do {
      const std::vector<int> matches =
          element.matching_points(corners[0] | corners[1] << 2 | corners[2] << 4);
      EXPECT_EQ(std::set(matches.begin(), matches.end()).size(), matches.size());
      permutations.insert(matches);
    } while (std::ranges::next_permutation(corners).found);
    EXPECT_EQ(permutations.size(), 6);
  }
}

}  // namespace
}  // namespace dgcc::runtime

#include "runtime/element/quadrature.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "runtime/element/simplex_rules.h"

namespace dgcc::runtime {
namespace {

struct LineRule {
  std::vector<Wide> points;
  std::vector<Wide> weights;
};

/// Gauss's rule on [0, 1] for the weight (1 - x)^a x^b (Golub and Welsch, 1969).
LineRule gauss_jacobi(int count, Wide a, Wide b) {
  Matrix recurrence(count, count);
  for (int n = 0; n < count; ++n) {
    const Wide sum = 2 * n + a + b;
    recurrence(n, n) = n == 0 ? (b - a) / (sum + 2) : (b * b - a * a) / (sum * (sum + 2));
    if (n == 0) continue;
    recurrence(n, n - 1) = recurrence(n - 1, n) =
        2 / sum * std::sqrt(n * (n + a) * (n + b) * (n + a + b) / (sum * sum - 1));
  }
  const Spectrum spectrum = symmetric_spectrum(recurrence);
  LineRule rule;
  for (int i = 0; i < count; ++i) {
    rule.points.push_back((spectrum.values[i] + 1) / 2);
    rule.weights.push_back(spectrum.vectors(0, i) * spectrum.vectors(0, i));
  }
  return rule;
}

/// A product of Gauss rules; on a simplex, in coordinates that collapse a cube onto it.
Rule product_rule(int dim, int degree, bool collapse) {
  Rule rule{{Point{}}, {1}};
  for (int axis = 0; axis < dim; ++axis) {
    const LineRule line = gauss_jacobi(degree / 2 + 1, collapse ? axis : 0, 0);
    Rule grown;
    for (std::size_t i = 0; i < line.points.size(); ++i) {
      for (int j = 0; j < rule.size(); ++j) {
        Point point = rule.points[j];
        for (int k = 0; collapse && k < axis; ++k) point[k] *= 1 - line.points[i];
        point[axis] = static_cast<double>(line.points[i]);
        grown.points.push_back(point);
        grown.weights.push_back(rule.weights[j] * line.weights[i]);
      }
    }
    rule = grown;
  }
  return rule;
}

std::optional<Rule> tabulated_rule(int dim, int degree) {
  for (const SimplexRule& table : symmetric_simplex_rules()) {
    if (table.dim != dim || table.degree < degree) continue;
    Rule rule;
    for (SimplexOrbit orbit : table.orbits) {
      const auto first = orbit.barycentric.begin();
      std::sort(first, first + dim + 1);
      do {
        Point point{};
        std::copy_n(first + 1, dim, point.begin());
        rule.points.push_back(point);
        rule.weights.push_back(orbit.weight);
      } while (std::next_permutation(first, first + dim + 1));
    }
    return rule;
  }
  return std::nullopt;
}

/// The multilinear map of a unit square or cube onto the part of a simplex that is nearest to
/// corner 0, with its Jacobian. Each corner goes to the centre of an edge, a face or the whole.
std::pair<Point, Wide> onto_corner(int dim, const Point& at) {
  Point image{};
  std::array<std::array<Wide, 3>, 3> slopes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int i = 0; i < dim; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    const Wide factor = 0.5L - (Wide{at[j]} + at[k]) / 6 + Wide{at[j]} * at[k] / 12;
    image[i] = static_cast<double>(at[i] * factor);
    slopes[i][i] = factor;
    slopes[i][j] = at[i] * (at[k] - 2.0L) / 12;
    slopes[i][k] = at[i] * (at[j] - 2.0L) / 12;
  }
  Wide jacobian = 0;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    jacobian += slopes[0][i] * (slopes[1][j] * slopes[2][k] - slopes[1][k] * slopes[2][j]);
  }
  return {image, jacobian};
}

/// A symmetric rule of any degree: Gauss's on the quads or hexes that meet at the centroid.
Rule split_simplex_rule(int dim, int degree) {
  const Rule cube = product_rule(dim, degree + dim - 1, false);
  Rule rule;
  for (int corner = 0; corner <= dim; ++corner) {
    for (int i = 0; i < cube.size(); ++i) {
      const auto [point, jacobian] = onto_corner(dim, cube.points[i]);
      std::array<double, 4> barycentric{1 - point[0] - point[1] - point[2], point[0], point[1],
                                        point[2]};
      std::rotate(barycentric.begin(), barycentric.begin() + corner, barycentric.begin() + dim + 1);
      rule.points.push_back({barycentric[1], barycentric[2], barycentric[3]});
      rule.weights.push_back(cube.weights[i] * jacobian * (dim == 2 ? 2 : 6));
    }
  }
  return rule;
}

}  // namespace

Rule quadrature(Shape shape, int degree) {
  const int dim = dimension(shape);
  if (is_tensor(shape)) return product_rule(dim, degree, false);
  const std::optional<Rule> table = tabulated_rule(dim, degree);
  return table ? *table : product_rule(dim, degree, true);
}

Rule symmetric_quadrature(Shape shape, int degree) {
  const int dim = dimension(shape);
  if (is_tensor(shape) || dim == 1) return quadrature(shape, degree);
  const std::optional<Rule> table = tabulated_rule(dim, degree);
  return table ? *table : split_simplex_rule(dim, degree);
}

Rule face_quadrature(Shape shape, int degree) {
  return shape == Shape::Tet ? symmetric_quadrature(Shape::Triangle, degree)
                             : product_rule(dimension(shape) - 1, degree, false);
}

std::vector<Wide> lobatto_points(int order) {
  if (order == 0) return {0.5L};
  std::vector<Wide> points;
  if (order > 1) points = gauss_jacobi(order - 1, 1, 1).points;
  points.insert(points.begin(), 0);
  points.push_back(1);
  return points;
}

}  // namespace dgcc::runtime

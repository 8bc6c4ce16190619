#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/element/nodal_basis.h"
#include "runtime/element/quadrature.h"

namespace dgcc::runtime {

/// Where each wanted reference point lies among others, if they all do.
std::optional<std::vector<int>> find_points(std::span<const Point> wanted,
                                            std::span<const Point> among);

/// Cells of one kind share their kernels.
struct ElementKind {
  Shape shape = Shape::Interval;
  bool affine = true;
  int geometry_order = 1;

  auto operator<=>(const ElementKind&) const = default;

  /// An identifier, such as `triangle` or `quad_mapped2`.
  std::string name() const;
  /// The polynomial degree of the Jacobian's determinant.
  int jacobian_degree() const;
  /// The lowest quadrature that keeps the order of accuracy, and a constant flow constant.
  int least_quadrature(int order) const;
};

/// A reference element with its nodes and its quadrature.
struct Element {
  Element(const ElementKind& element_kind, int polynomial_order, int quadrature_degree,
          std::optional<int> volume_degree = std::nullopt);

  ElementKind kind;
  int order;
  int degree;
  NodalBasis basis;
  Rule volume;
  Rule face;                                 ///< In a face's own coordinates.
  std::vector<Point> face_node_coordinates;  ///< Likewise; the same on every face.
  std::vector<std::vector<int>> face_nodes;  ///< [face][node of the face]

  /// The face rule, on one face of the reference element.
  Rule rule_on_face(int face_number) const;
  /// The volume's quadrature points, each face's, and then the nodes: all that a limiter checks.
  std::vector<Point> checked_points() const;
  /// The gradient of a reference coordinate that grows by 1 across the element towards a face.
  Point face_direction(int face_number) const;

  /// For each of a face's nodes or points, which of the neighbour's face lies on it.
  std::vector<int> matching_nodes(std::uint8_t orientation) const;
  std::vector<int> matching_points(std::uint8_t orientation) const;

  /// No checked point lies further from the middle of the nodal values than this times their reach.
  double lebesgue_constant() const;
  /// Whether dividing by the Jacobian at the quadrature points inverts the mass matrix exactly.
  bool has_diagonal_mass() const;
};

}  // namespace dgcc::runtime

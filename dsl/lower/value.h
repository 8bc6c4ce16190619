#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "dsl/graph.h"

namespace dgcc::dsl {

struct Shape {
  /// Diffusive is a boundary's condition: Boundary's `outside`, `has_inflow` and `inflow` in a row.
  /// No operation takes one.
  enum class Kind { Real, Boolean, Vector, Matrix, State, Diffusive };

  Kind kind = Kind::Real;
  int rows = 1;
  int columns = 1;
  /// A free extent, as in `I`, `normal` and `pos`, holds three entries and takes the size that its
  /// place needs; left alone it is `dim`.
  bool free_rows = false;
  bool free_columns = false;

  static Shape vector(int size) { return {Kind::Vector, size}; }
  static Shape matrix(int rows, int columns) { return {Kind::Matrix, rows, columns}; }
  int size() const { return rows * columns; }
};

/// What an expression stands for: scalar nodes, row by row.
struct Value {
  Shape shape;
  std::vector<NodeId> entries;
  /// The literal 0, or a multiple of it, which stands for a zero of any shape.
  bool is_zero = false;

  static Value real(NodeId node) { return {{}, {node}}; }
  static Value boolean(NodeId node) { return {{Shape::Kind::Boolean}, {node}}; }
  static Value state(const std::vector<NodeId>& nodes) {
    return {{Shape::Kind::State, static_cast<int>(nodes.size())}, nodes};
  }

  bool is(Shape::Kind kind) const { return shape.kind == kind; }
  NodeId at(int row, int column) const { return entries[row * shape.columns + column]; }
};

/// Shapes that do not fit. Whoever knows the place turns it into a Problem.
class Mismatch : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace dgcc::dsl

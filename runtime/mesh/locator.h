#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "runtime/mesh/mesh.h"

namespace dgcc::runtime {

/// Empty until it includes a point.
struct Box {
  Point low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void include(const Point& point) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }
  void include(const Box& other) {
    include(other.low);
    include(other.high);
  }
};

/// Finds the cell under a position in logarithmic time, through a tree of boxes over runs of
/// cells, which the space-filling curve keeps compact. Runs of thin, slanted cells also get boxes
/// that are turned to fit them. Thread-safe. The mesh must outlive it.
class Locator {
 public:
  /// A cell at or near a position.
  struct Hit {
    CellPoint point;     ///< Not moved into the cell.
    double outside = 0;  ///< By how much, in reference coordinates; negative inside.
  };

  explicit Locator(const Mesh& mesh);

  /// Nothing outside the mesh. A point that several cells share goes to the first of them. A point
  /// that misses the boundary by 1e-5 of a straight cell, or 1e-3 of a curved one, is moved onto
  /// it.
  std::optional<CellPoint> locate(const Point& position) const;

  /// The cells that hold a position or miss it by at most 1e-3 of their size, rising.
  std::vector<Hit> cells_near(const Point& position) const;

  /// Holds the whole mesh, with a margin.
  const Box& bounds() const { return levels_.back().front().box; }

 private:
  struct TurnedBox {
    std::array<Point, 3> axes;
    Box box;  ///< Of the coordinates along them.
  };
  struct Node {
    Box box;
    std::int32_t turned = -1;  ///< Into `turned_`, where one is much smaller than `box`.
  };

  /// Gives a node a box along `axes` around cells `first` to `end`, if that is worth its room.
  void try_turned_box(Node& node, const std::array<Point, 3>& axes, std::size_t first,
                      std::size_t end);
  void search(int level, std::size_t index, const Point& position, std::vector<Hit>& hits) const;

  const Mesh& mesh_;
  std::vector<std::vector<Node>> levels_;  ///< From the leaves to the root.
  std::vector<TurnedBox> turned_;
};

/// The box around a mesh's nodes.
Box node_bounds(const std::vector<Point>& points);

}  // namespace dgcc::runtime

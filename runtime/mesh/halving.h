#pragma once

// How a reference element is cut into cells of half its width, and how their faces meet.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/mesh/mesh.h"

namespace dgcc::runtime {

constexpr int child_count(Shape shape) { return 1 << dimension(shape); }
/// How many faces of children make up one of their parent's.
constexpr int part_count(Shape shape) { return child_count(shape) / 2; }

/// An orientation, as FaceLink has it, followed by another.
std::uint8_t compose(std::uint8_t first, std::uint8_t second);
std::uint8_t reverse(Shape shape, std::uint8_t orientation);

/// A part of a face, and which of its corners each corner of another face lies on.
struct FacePart {
  std::uint8_t part = 0;
  std::uint8_t orientation = 0;
};

/// The corner of the whole face at which a part's corner lies, or -1.
int corner_of_whole(Shape shape, int part, int corner);

struct Halving {
  struct ChildFace {
    int sibling = -1;       ///< -1 on the parent's surface.
    std::uint8_t face = 0;  ///< The sibling's, or the parent's.
    FacePart meets;
  };
  struct Child {
    std::vector<Point> corners;  ///< In the parent's reference coordinates.
    std::array<ChildFace, 6> faces;
  };

  Shape shape = Shape::Interval;
  int number = 0;  ///< Among all halvings.
  std::vector<Child> children;
  /// [face][part]: the child there, as if it were the part's neighbour.
  std::array<std::array<FaceLink, 4>, 6> on_surface{};
  /// [orientation][part]: what a neighbour calls it.
  std::vector<std::array<FacePart, 4>> across;

  Point in_parent(int child, const Point& reference) const;
  /// Its `cell` is the child that holds the point.
  CellPoint in_child(const Point& reference) const;
};

/// A tetrahedron has three halvings, and every other shape one.
const Halving& halving(Shape shape, int variant = 0);
constexpr int halving_count = 7;
/// The one that gives a tetrahedron's children the greatest heights.
int best_variant(const std::array<Point, 4>& corners);

}  // namespace dgcc::runtime

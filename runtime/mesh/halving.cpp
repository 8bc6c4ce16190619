#include "runtime/mesh/halving.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/lattice.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// The corners of a piece. Each is the mean of the parent's corners whose bits it has.
using Piece = std::vector<unsigned>;

/// A tetrahedron is cut between the middles of the first two corners and of the last two.
constexpr std::array<std::array<int, 4>, 3> tet_cuts{{{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}}};

std::uint8_t as_byte(int number) { return static_cast<std::uint8_t>(number); }

Point mean_of_corners(Shape shape, unsigned bits) {
  Point sum{};
  for (int corner = 0; corner < corner_count(shape); ++corner) {
    if (bits >> corner & 1) sum = sum + reference_corner(shape, corner);
  }
  return (1.0 / std::popcount(bits)) * sum;
}

std::vector<Point> points_of(Shape shape, const Piece& piece) {
  std::vector<Point> points;
  for (const unsigned bits : piece) points.push_back(mean_of_corners(shape, bits));
  return points;
}

/// [axis][reference axis], of the map onto a piece.
std::array<Point, 3> jacobian_of(Shape shape, const std::vector<Point>& corners) {
  std::array<Point, 3> jacobian{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int r = 0; r < dimension(shape); ++r) {
    const Point edge = corners[is_tensor(shape) ? 1 << r : r + 1] - corners[0];
    for (int axis = 0; axis < dimension(shape); ++axis) jacobian[axis][r] = edge[axis];
  }
  return jacobian;
}

std::vector<Piece> pieces_of(Shape shape, int variant) {
  const int corners = corner_count(shape);
  std::vector<Piece> pieces(corners, Piece(corners));
  for (int at = 0; at < corners; ++at) {
    for (int k = 0; k < corners; ++k) {
      for (int j = 0; j < corners; ++j) {
        const bool is_between = is_tensor(shape) ? ((j ^ at) & ~(k ^ at)) == 0 : j == at || j == k;
        if (is_between) pieces[at][k] |= 1U << j;
      }
    }
  }
  if (shape == Shape::Triangle) pieces.push_back({0b110, 0b101, 0b011});
  if (shape != Shape::Tet) return pieces;
  const auto [a, b, c, d] = tet_cuts.at(variant);
  const auto middle = [](int i, int j) { return 1U << i | 1U << j; };
  const std::array ring{middle(a, c), middle(a, d), middle(b, d), middle(b, c)};
  for (int i = 0; i < 4; ++i) {
    Piece piece{middle(a, b), middle(c, d), ring.at(i), ring.at((i + 1) % 4)};
    if (determinant(jacobian_of(shape, points_of(shape, piece))) < 0) std::swap(piece[2], piece[3]);
    pieces.push_back(piece);
  }
  return pieces;
}

const std::vector<Piece>& parts_of_face(Shape shape) {
  static const std::array parts{std::vector<Piece>{{1}}, pieces_of(Shape::Interval, 0),
                                pieces_of(Shape::Triangle, 0), pieces_of(Shape::Quad, 0)};
  return parts.at(face_corner_count(shape) - 1);
}

std::optional<std::uint8_t> orientation_between(const Piece& from, const Piece& to) {
  unsigned orientation = 0;
  for (std::size_t k = 0; k < from.size(); ++k) {
    const auto found = std::ranges::find(to, from[k]);
    if (found == to.end()) return std::nullopt;
    orientation |= static_cast<unsigned>(found - to.begin()) << 2 * k;
  }
  return orientation;
}

/// Renames the corners that a piece's are the means of.
template <class Rename>
Piece renamed(Piece piece, int corners, Rename rename) {
  for (unsigned& bits : piece) {
    const unsigned before = std::exchange(bits, 0);
    for (int k = 0; k < corners; ++k) bits |= (before >> k & 1) << rename(k);
  }
  return piece;
}

Piece face_of(Shape shape, const Piece& piece, int face) {
  Piece corners;
  for (int k = 0; k < face_corner_count(shape); ++k)
    corners.push_back(piece[face_corner(shape, face, k)]);
  return corners;
}

void link_child_face(Halving& cut, const std::vector<Piece>& pieces, int child, int face) {
  const Shape shape = cut.shape;
  const Piece own = face_of(shape, pieces[child], face);
  Halving::ChildFace& found = cut.children[child].faces.at(face);
  for (int other = 0; other < face_count(shape); ++other) {
    for (int sibling = 0; sibling < child_count(shape); ++sibling) {
      const auto turn = orientation_between(own, face_of(shape, pieces[sibling], other));
      if (turn && sibling != child) found = {sibling, as_byte(other), {0, *turn}};
    }
    for (int part = 0; part < part_count(shape); ++part) {
      const auto turn =
          orientation_between(own, renamed(parts_of_face(shape)[part], face_corner_count(shape),
                                           [&](int k) { return face_corner(shape, other, k); }));
      if (!turn) continue;
      found = {-1, as_byte(other), {as_byte(part), *turn}};
      cut.on_surface.at(other).at(part) = {child, -1, as_byte(face), reverse(shape, *turn)};
    }
  }
}

Halving make_halving(Shape shape, int variant, int number) {
  const std::vector<Piece> pieces = pieces_of(shape, variant);
  Halving cut{shape, number};
  for (const Piece& piece : pieces) cut.children.push_back({points_of(shape, piece)});
  for (int child = 0; child < child_count(shape); ++child) {
    for (int face = 0; face < face_count(shape); ++face) link_child_face(cut, pieces, child, face);
  }
  const std::vector<Piece>& parts = parts_of_face(shape);
  for (int orientation = 0; orientation < 1 << 2 * face_corner_count(shape); ++orientation) {
    std::array<FacePart, 4>& across = cut.across.emplace_back();
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const Piece seen = renamed(parts[part], face_corner_count(shape),
                                 [&](int k) { return orientation >> 2 * k & 3; });
      for (int other = 0; other < part_count(shape); ++other) {
        if (const auto turn = orientation_between(seen, parts[other]))
          across.at(part) = {as_byte(other), *turn};
      }
    }
  }
  return cut;
}

}  // namespace

std::uint8_t compose(std::uint8_t first, std::uint8_t second) {
  unsigned both = 0;
  for (int k = 0; k < 4; ++k) both |= (second >> 2 * (first >> 2 * k & 3) & 3U) << 2 * k;
  return both;
}

std::uint8_t reverse(Shape shape, std::uint8_t orientation) {
  unsigned back = 0;
  for (int k = 0; k < face_corner_count(shape); ++k) back |= k << 2 * (orientation >> 2 * k & 3);
  return back;
}

int corner_of_whole(Shape shape, int part, int corner) {
  const unsigned bits = parts_of_face(shape)[part][corner];
  return std::has_single_bit(bits) ? std::countr_zero(bits) : -1;
}

Point Halving::in_parent(int child, const Point& reference) const {
  const std::vector<Point>& corners = children[child].corners;
  const std::array<Point, 3> jacobian = jacobian_of(shape, corners);
  Point point = corners[0];
  for (int axis = 0; axis < dimension(shape); ++axis) point[axis] += dot(jacobian[axis], reference);
  return point;
}

CellPoint Halving::in_child(const Point& reference) const {
  CellPoint best;
  double deepest = -HUGE_VAL;
  for (int child = 0; child < child_count(shape); ++child) {
    const std::vector<Point>& corners = children[child].corners;
    const std::array<Point, 3> back = inverse(jacobian_of(shape, corners));
    Point inside{};
    for (int r = 0; r < dimension(shape); ++r) inside[r] = dot(back[r], reference - corners[0]);
    double depth = HUGE_VAL;
    for (int face = 0; face < face_count(shape); ++face)
      depth = std::min(depth, depth_behind(shape, face, inside));
    if (depth <= deepest) continue;
    deepest = depth;
    best = {child, inside};
  }
  return best;
}

const Halving& halving(Shape shape, int variant) {
  static const std::vector<Halving> all = [] {
    std::vector<Halving> made;
    for (const Shape each : {Shape::Interval, Shape::Triangle, Shape::Quad, Shape::Tet, Shape::Hex})
      made.push_back(make_halving(each, 0, static_cast<int>(made.size())));
    for (const int other : {1, 2})
      made.push_back(make_halving(Shape::Tet, other, static_cast<int>(made.size())));
    return made;
  }();
  return all[variant == 0 ? static_cast<int>(shape) : 4 + variant];
}

int best_variant(const std::array<Point, 4>& corners) {
  std::array<Point, 3> cuts{};
  for (int i = 0; i < 3; ++i) {
    const auto [a, b, c, d] = tet_cuts.at(i);
    cuts.at(i) = (corners.at(a) - corners.at(c)) + (corners.at(b) - corners.at(d));
  }
  // The new faces lie in the planes of the chosen cut and each of the others.
  const auto areas = [&](int i) {
    return std::hypot(norm(cross(cuts.at(i), cuts.at((i + 1) % 3))),
                      norm(cross(cuts.at(i), cuts.at((i + 2) % 3))));
  };
  int best = 0;
  // The margin keeps round-off from choosing among equals.
  for (const int i : {1, 2}) best = areas(i) < 0.999 * areas(best) ? i : best;
  return best;
}

}  // namespace dgcc::runtime

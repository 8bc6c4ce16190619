#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "dgcc/error.h"
#include "runtime/mesh/lattice.h"

namespace dgcc::runtime {

struct RawCell {
  Shape shape = Shape::Interval;
  std::uint8_t order = 1;
  std::int32_t line = 0;        ///< In its file; 0 if unknown.
  std::int64_t number = 0;      ///< What its source calls it.
  std::int64_t first_node = 0;  ///< Into RawMesh::cell_nodes.
  std::int32_t membership = 0;  ///< Into RawMesh::memberships.

  const NodeLattice& lattice() const { return node_lattice(shape, order); }
};

/// Points at the corners of a face, in the reference face's order, and then -1.
using FaceCorners = std::array<std::int32_t, 4>;

/// A set of elements that a program can name.
struct Group {
  std::int64_t number = 0;
  std::string name;  ///< May be empty.
  int dim = 0;
  std::vector<FaceCorners> faces;  ///< Empty unless `dim` is one below the mesh's.
  bool is_implicit = false;        ///< A piece of the geometry, which nobody chose to mark.
  bool is_piece = false;           ///< One partition's share of another group. Messages omit it.
};

/// Two pieces of boundary that the mesh itself declares to be images of each other.
struct PeriodicLink {
  std::optional<Point> translation;  ///< From source to image. Nothing for any other motion.
  std::vector<FaceCorners> source_faces;
  std::vector<FaceCorners> image_faces;
  int line = 0;
};

/// What a file in MSH 2.2 may lack, for the way in which it was saved.
struct Omissions {
  bool groups = false;       ///< It names groups, but puts nothing in them.
  bool periodicity = false;  ///< Of sides that are in no group.
  bool partitions = false;   ///< It holds the first, and may not be the only file.
};

/// The sets of groups that cells are in, each stored once. Set 0 is empty.
class Memberships {
 public:
  /// The set that has the groups of `set` and `more`.
  std::int32_t with(std::int32_t set, const std::vector<std::int64_t>& more);
  /// The groups' numbers, rising.
  const std::vector<std::int64_t>& operator[](std::int32_t set) const { return sets_[set]; }

 private:
  std::vector<std::vector<std::int64_t>> sets_ = decltype(sets_)(1);
  std::map<std::vector<std::int64_t>, std::int32_t> numbers_;
};

/// Cells as a file, a caller or a generator lists them: unchecked, and not yet connected.
struct RawMesh {
  int dim = 0;
  Place place;  ///< The file, or the statement that made the mesh.
  std::vector<Point> points;
  std::vector<RawCell> cells;
  std::vector<std::int32_t> cell_nodes;  ///< Each cell's, in the order of its lattice.
  std::vector<Group> groups;
  std::vector<PeriodicLink> periodic;
  Omissions omissions;
  Memberships memberships;

  std::span<const std::int32_t> nodes(const RawCell& cell) const {
    return {cell_nodes.data() + cell.first_node, cell.lattice().indices.size()};
  }
  /// Starts a cell, whose nodes the caller appends to `cell_nodes`.
  void add_cell(RawCell cell) {
    cell.first_node = static_cast<std::int64_t>(cell_nodes.size());
    cells.push_back(cell);
  }

  std::array<std::int32_t, 8> corners(const RawCell& cell) const;
  FaceCorners face_corners(const RawCell& cell, int face) const;
  /// The mean of the corners.
  Point centre(const RawCell& cell) const;
  Point centre(const FaceCorners& face) const;

  /// `(x, y)`, for messages.
  std::string describe(const Point& point) const;
  /// `element 7 (a quad near (x, y))`.
  std::string describe(const RawCell& cell) const;
  Place place_of(int line) const { return line > 0 ? Place{place.file, line} : place; }
  /// Throws InputError at the cell's line.
  [[noreturn]] void refuse(const RawCell& cell, const std::string& message) const;
};

inline int corner_count(const FaceCorners& face) {
  return face[1] < 0 ? 1 : face[2] < 0 ? 2 : face[3] < 0 ? 3 : 4;
}

}  // namespace dgcc::runtime

#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "runtime/mesh/mesh.h"
#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

struct CellFace {
  std::int32_t cell = 0;
  int face = 0;

  auto operator<=>(const CellFace&) const = default;
};

/// What lies across each face of a RawMesh's cells.
struct Faces {
  std::vector<std::int32_t> first;  ///< Each cell's first link.
  std::vector<FaceLink> links;

  FaceLink& operator[](CellFace at) { return links[first[at.cell] + at.face]; }
  const FaceLink& operator[](CellFace at) const { return links[first[at.cell] + at.face]; }
};

inline FaceCorners corners_of(const RawMesh& mesh, CellFace at) {
  return mesh.face_corners(mesh.cells[at.cell], at.face);
}

/// The same for any order of a face's corners. The lowest comes first.
FaceCorners face_key(FaceCorners corners);

/// Links two faces, where corner k of `a` meets corner `match[k]` of `b`. Returns false, and links
/// nothing, unless their cells then lie on opposite sides.
bool link(const RawMesh& mesh, Faces& faces, CellFace a, CellFace b,
          const std::array<int, 4>& match);

/// Links the faces that have the same corners. The cells are oriented already. Refuses a face with
/// three cells, and cells that fold over each other.
Faces link_faces(const RawMesh& mesh);

}  // namespace dgcc::runtime

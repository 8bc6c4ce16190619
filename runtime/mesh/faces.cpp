#include "runtime/mesh/faces.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace dgcc::runtime {
namespace {

/// Whether a face's corners, in rising order, run clockwise as seen from outside.
bool runs_backwards(Shape shape, int face) {
  return (is_tensor(shape) ? face / 2 + face + 1 : face) % 2 != 0;
}

/// +1 if `match` turns a face, -1 if it mirrors it, and 0 if it tears a quad's edges apart.
int handedness(int count, const std::array<int, 4>& match) {
  if (count == 4) {
    if ((match[0] ^ match[3]) != 3) return 0;
    const bool swaps_axes = (match[0] ^ match[1]) == 2;
    const bool flips_one = match[0] == 1 || match[0] == 2;
    return swaps_axes != flips_one ? -1 : 1;
  }
  int sign = 1;
  for (int k = 0; k < count; ++k) {
    for (int j = 0; j < k; ++j) sign *= match[j] > match[k] ? -1 : 1;
  }
  return sign;
}

struct KeyedFace {
  FaceCorners key;
  CellFace at;
};

void link_shared(const RawMesh& mesh, Faces& faces, std::span<const KeyedFace> sharing) {
  const auto cell = [&](int i) -> const RawCell& { return mesh.cells[sharing[i].at.cell]; };
  if (sharing.size() > 2) {
    mesh.refuse(cell(2), fmt::format("the face at {} is shared by three cells: elements {}, {} and "
                                     "{}; a face may have two, so remove the cells that overlap",
                                     mesh.describe(mesh.centre(sharing[0].key)), cell(0).number,
                                     cell(1).number, cell(2).number));
  }
  const FaceCorners mine = corners_of(mesh, sharing[0].at);
  const FaceCorners theirs = corners_of(mesh, sharing[1].at);
  std::array<int, 4> match{};
  for (int k = 0; k < corner_count(mine); ++k) {
    match[k] = static_cast<int>(std::ranges::find(theirs, mine[k]) - theirs.begin());
  }
  if (!link(mesh, faces, sharing[0].at, sharing[1].at, match)) {
    mesh.refuse(cell(1), fmt::format("the mesh is tangled: {} and {} overlap, on the same side of "
                                     "the face that they share; remesh there",
                                     mesh.describe(cell(0)), mesh.describe(cell(1))));
  }
}

template <typename Visit>
void for_each_face(const RawMesh& mesh, Visit visit) {
  for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      visit(CellFace{cell, face}, face_key(corners_of(mesh, {cell, face}))[0]);
    }
  }
}

}  // namespace

FaceCorners face_key(FaceCorners corners) {
  // A sorting network. Without its sign, the filler -1 stays at the end.
  for (const auto& [a, b] : {std::pair{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}}) {
    const auto first = static_cast<std::uint32_t>(corners[a]);
    const auto second = static_cast<std::uint32_t>(corners[b]);
    corners[a] = static_cast<std::int32_t>(std::min(first, second));
    corners[b] = static_cast<std::int32_t>(std::max(first, second));
  }
  return corners;
}

bool link(const RawMesh& mesh, Faces& faces, CellFace a, CellFace b,
          const std::array<int, 4>& match) {
  const Shape shape = mesh.cells[a.cell].shape;
  const int count = face_corner_count(shape);
  const bool opposed =
      runs_backwards(shape, a.face) != runs_backwards(mesh.cells[b.cell].shape, b.face);
  if (handedness(count, match) != (opposed ? 1 : -1)) return false;

  faces[a] = {.neighbour = b.cell, .face = static_cast<std::uint8_t>(b.face)};
  faces[b] = {.neighbour = a.cell, .face = static_cast<std::uint8_t>(a.face)};
  for (int k = 0; k < count; ++k) {
    faces[a].orientation |= match[k] << 2 * k;
    faces[b].orientation |= k << 2 * match[k];
  }
  return true;
}

Faces link_faces(const RawMesh& mesh) {
  Faces faces;
  faces.first.reserve(mesh.cells.size());
  std::int32_t total = 0;
  for (const RawCell& cell : mesh.cells) {
    faces.first.push_back(total);
    total += face_count(cell.shape);
  }
  faces.links.resize(total);

  // A counting sort by the lowest corner leaves only a few faces to compare at each point.
  std::vector<std::int32_t> ends(mesh.points.size() + 1);
  for_each_face(mesh, [&](CellFace, std::int32_t lowest) { ++ends[lowest + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<CellFace> sorted(total);
  for_each_face(mesh, [&](CellFace at, std::int32_t lowest) { sorted[ends[lowest]++] = at; });

  std::vector<KeyedFace> around;
  for (std::size_t point = 0; point < mesh.points.size(); ++point) {
    around.clear();
    for (std::int32_t i = point > 0 ? ends[point - 1] : 0; i < ends[point]; ++i) {
      around.push_back({face_key(corners_of(mesh, sorted[i])), sorted[i]});
    }
    std::ranges::sort(around, {}, &KeyedFace::key);
    for (auto begin = around.begin(), end = begin; begin != around.end(); begin = end) {
      while (end != around.end() && end->key == begin->key) ++end;
      if (end - begin > 1) link_shared(mesh, faces, {begin, end});
    }
  }
  return faces;
}

}  // namespace dgcc::runtime

#include "runtime/mesh/grid.h"

#include <algorithm>
#include <cmath>

namespace dgcc::runtime {
namespace {

constexpr std::array side_names{"left", "right", "bottom", "top", "back", "front"};

template <typename Visit>
void for_each_index(const Index& counts, Visit visit) {
  for (int k = 0; k < counts[2]; ++k) {
    for (int j = 0; j < counts[1]; ++j) {
      for (int i = 0; i < counts[0]; ++i) visit(Index{i, j, k});
    }
  }
}

/// Enters the faces of the mesh's last cell that lie on a side of the box.
void add_side_faces(RawMesh& mesh, const Index& parts, const Index& cube,
                    const std::vector<Index>& corners) {
  const RawCell& cell = mesh.cells.back();
  for (int side = 0; side < 2 * mesh.dim; ++side) {
    const int axis = side / 2;
    if (cube[axis] != (side % 2 ? parts[axis] - 1 : 0)) continue;
    for (int face = 0; face < face_count(cell.shape); ++face) {
      bool on_side = true;
      for (int k = 0; k < face_corner_count(cell.shape); ++k) {
        on_side &= corners[face_corner(cell.shape, face, k)][axis] == side % 2;
      }
      if (on_side) mesh.groups[side].faces.push_back(mesh.face_corners(cell, face));
    }
  }
}

}  // namespace

double Grid::cell_count() const {
  auto count = static_cast<double>(cells_of_cube(shape).size());
  for (int axis = 0; axis < dimension(shape); ++axis) count *= static_cast<double>(parts[axis]);
  return count;
}

std::vector<std::vector<Index>> cells_of_cube(Shape shape) {
  if (is_tensor(shape)) return {lattice(shape, 1)};
  std::vector<std::vector<Index>> cells;
  Index axes{0, 1, 2};
  do {
    std::vector<Index>& path = cells.emplace_back(1);
    for (int step = 0; step < dimension(shape); ++step) {
      path.push_back(path.back());
      ++path.back()[axes[step]];
    }
  } while (std::next_permutation(axes.begin(), axes.begin() + dimension(shape)));
  return cells;
}

RawMesh make_grid(const Grid& grid) {
  RawMesh mesh{.dim = dimension(grid.shape), .place = grid.place};
  Index parts{1, 1, 1};
  Index lines{1, 1, 1};
  for (int axis = 0; axis < mesh.dim; ++axis) {
    parts[axis] = static_cast<int>(grid.parts[axis]);
    lines[axis] = parts[axis] + 1;
  }
  for (int side = 0; side < 2 * mesh.dim; ++side) {
    mesh.groups.push_back({.number = side + 1, .name = side_names[side], .dim = mesh.dim - 1});
  }

  for_each_index(lines, [&](const Index& index) {
    Point& point = mesh.points.emplace_back();
    for (int axis = 0; axis < mesh.dim; ++axis) {
      const double share = static_cast<double>(index[axis]) / parts[axis];
      point[axis] = std::lerp(grid.low[axis], grid.high[axis], share);
    }
  });

  const auto pattern = cells_of_cube(grid.shape);
  mesh.cells.reserve(static_cast<std::size_t>(grid.cell_count()));
  mesh.cell_nodes.reserve(mesh.cells.capacity() * corner_count(grid.shape));
  for_each_index(parts, [&](const Index& cube) {
    for (const std::vector<Index>& corners : pattern) {
      mesh.add_cell({.shape = grid.shape, .number = std::ssize(mesh.cells) + 1});
      for (const auto [i, j, k] : corners) {
        mesh.cell_nodes.push_back(cube[0] + i +
                                  lines[0] * (cube[1] + j + lines[1] * (cube[2] + k)));
      }
      add_side_faces(mesh, parts, cube, corners);
    }
  });
  return mesh;
}

}  // namespace dgcc::runtime

// Points of a mesh at which a law is tried, or a solution is looked at.
#pragma once

#include <cstddef>
#include <vector>

#include "dsl/check.h"
#include "runtime/mesh/mesh.h"

namespace dgcc::api {

/// Positions that spread evenly over the cells.
std::vector<runtime::Point> interior_positions(const runtime::Mesh& mesh, std::size_t count);

/// The position and the outward unit normal at a point of one of its cell's faces.
dsl::BoundaryPoint on_face(const runtime::Mesh& mesh, const runtime::CellPoint& point, int face);

struct SidePoint {
  runtime::CellPoint in_cell;
  dsl::BoundaryPoint on_boundary;
};

/// Points that spread evenly over a side's faces. Each `round` has other ones.
std::vector<SidePoint> side_points(const runtime::Mesh& mesh, const runtime::Side& side,
                                   std::size_t count, std::size_t round = 0);

/// Up to `count` cells that spread evenly over the mesh. Each `round` has other ones.
std::vector<int> spread_cells(const runtime::Mesh& mesh, std::size_t count, std::size_t round = 0);

runtime::CellPoint centre_of(const runtime::Mesh& mesh, int cell);

/// For each face of a cell: its outward normal, over the cell's height above it.
std::vector<runtime::Point> scaled_normals(const runtime::Mesh& mesh, int cell);
/// Each cell's smallest height.
std::vector<double> cell_heights(const runtime::Mesh& mesh);

}  // namespace dgcc::api

#include <map>
#include <numeric>
#include <set>

#include "runtime/solver/connections.h"

namespace dgcc::runtime {
namespace {

/// Calls `visit(cell, vertex)` for every corner of the mesh that lies at a local vertex.
template <class Visit>
void for_each_local_corner(const Mesh& mesh, const VertexConnections& vertices, Visit visit) {
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell) {
    for (int corner = 0; corner < corner_count(mesh.cells[cell].shape); ++corner) {
      const int vertex = vertices.local_number[mesh.vertex(cell, corner)];
      if (vertex >= 0) visit(cell, vertex);
    }
  }
}

struct SharedCells {
  std::set<int> ours;
  std::set<int> theirs;
};

/// By rank, from the vertices' lists while they still hold the mesh's cell numbers.
std::map<int, SharedCells> find_shared_cells(const SolverParts& parts,
                                             const VertexConnections& vertices) {
  std::map<int, SharedCells> shared;
  const std::vector<unsigned>& list = vertices.cells;
  for (int vertex = 0; vertex < vertices.count; ++vertex) {
    const std::span<const unsigned> cells(&list[list[vertex]], list[vertex + 1] - list[vertex]);
    for (const int foreign : cells) {
      if (parts.owns(foreign)) continue;
      SharedCells& pair = shared[parts.owner(foreign)];
      pair.theirs.insert(foreign);
      for (const int cell : cells) {
        if (parts.owns(cell)) pair.ours.insert(cell);
      }
    }
  }
  return shared;
}

}  // namespace

VertexConnections connect_vertices(const CellLayout& layout) {
  const Mesh& mesh = *layout.parts.mesh;
  VertexConnections vertices{.local_number = std::vector<int>(mesh.vertex_count, -1)};
  for (const int cell : layout.owned) {
    for (int corner = 0; corner < corner_count(mesh.cells[cell].shape); ++corner) {
      int& number = vertices.local_number[mesh.vertex(cell, corner)];
      if (number < 0) number = vertices.count++;
    }
  }

  std::vector<unsigned> next(vertices.count + 1);
  next[0] = vertices.count + 1;
  for_each_local_corner(mesh, vertices, [&](int, int vertex) { ++next[vertex + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  vertices.cells = next;
  vertices.cells.resize(next.back());
  for_each_local_corner(mesh, vertices,
                        [&](int cell, int vertex) { vertices.cells[next[vertex]++] = cell; });

  HaloPattern& halo = vertices.halo;
  halo.own = layout.cell_in_slot.size();
  std::vector<std::int32_t>& slots = vertices.slots = layout.slot_of_cell;
  for (const auto& [rank, cells] : find_shared_cells(layout.parts, vertices)) {
    halo.peers.push_back({rank, cells.ours.size(), cells.theirs.size()});
    for (const int cell : cells.ours) halo.sent.push_back(slots[cell]);
    for (const int cell : cells.theirs) slots[cell] = static_cast<int>(halo.own + halo.received++);
  }
  for (unsigned& cell : std::span(vertices.cells).subspan(vertices.count + 1)) cell = slots[cell];
  return vertices;
}

}  // namespace dgcc::runtime

#pragma once

#include <cstddef>
#include <vector>

#include "runtime/solver/cell_layout.h"
#include "runtime/solver/face_maps.h"

namespace dgcc::runtime {

/// What an array exchanges with other ranks, whose values follow its own. A message depends on the
/// mesh and the partition alone, so the two sides may have different lanes.
struct HaloPattern {
  struct Peer {
    int rank = 0;
    std::size_t sent = 0;
    std::size_t received = 0;
  };

  std::vector<Peer> peers;
  std::vector<unsigned> sent;  ///< Where the values to send lie, peer after peer.
  std::size_t own = 0;
  std::size_t received = 0;  ///< The places that follow the array's own.
  /// For each of those places, which value of the messages it takes, counted peer after peer.
  /// Empty where they lie as they arrive.
  std::vector<unsigned> unpacked;
  std::size_t of_mortars = 0;  ///< The places after all those.
};

/// How cells find their neighbours across faces; see kernels::LinkLayout.
struct FaceConnections {
  std::vector<std::vector<unsigned>> links;  ///< For each kind of element.
  HaloPattern state;
  HaloPattern traces;
  std::vector<unsigned> mortar_nodes;  ///< As kernels::MortarLayout has them,
  std::vector<unsigned> mortar_points;
  std::vector<int> mortar_level_starts;  ///< in blocks by their whole faces' level.
};

/// Which cells meet at this rank's vertices.
struct VertexConnections {
  std::vector<int> local_number;  ///< For each of the mesh's vertices, or -1.
  int count = 0;
  /// For each of the mesh's cells, its place among this rank's slots and the halo after them; or
  /// -1.
  std::vector<std::int32_t> slots;
  std::vector<unsigned> cells;  ///< The list that the smoothing kernel takes.
  HaloPattern halo;             ///< Of the cells' viscosities.
};

VertexConnections connect_vertices(const CellLayout& layout);
FaceConnections connect_faces(const CellLayout& layout, const VertexConnections& vertices,
                              FaceMaps& maps);

}  // namespace dgcc::runtime

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "runtime/solver/connections.h"

namespace dgcc::runtime {
namespace {

constexpr std::uint8_t same_orientation = 0b11100100;

using Face = std::pair<int, int>;  // A cell, and one of its faces.

/// Where the values across a face lie: at first + maps[map + i].
struct Source {
  std::size_t first = 0;
  unsigned map = 0;
};

/// Connects one of the two arrays that neighbours read: the state's nodes, or the traces' points.
class ArrayConnector {
 public:
  ArrayConnector(const CellLayout& layout, bool traces, std::vector<unsigned>& maps)
      : layout_(layout),
        mesh_(*layout.parts.mesh),
        plan_(layout.parts.plan),
        traces_(traces),
        stride_(layout.parts.components() * plan_.lanes),
        per_face_(traces ? plan_.elements[0].sizes.face_points
                         : plan_.elements[0].sizes.face_nodes),
        maps_(maps),
        in_order_(static_cast<unsigned>(maps.size())) {
    for (int i = 0; i < per_face_; ++i) maps_.push_back(i * stride_);
    halo.own = traces ? layout.traces : layout.values;
  }

  /// `faces` are this rank's that touch the peer. A message is [face][node][component], in the
  /// receiver's order, and is unpacked into blocks of lanes like any others.
  void add_peer(int rank, const std::vector<Face>& faces) {
    std::vector<Face> theirs;
    for (const Face& face : faces) {
      receive(face);
      const FaceLink& link = mesh_.link(face.first, face.second);
      theirs.emplace_back(link.neighbour, link.face);
    }
    std::ranges::sort(theirs);
    for (const auto& [cell, face] : theirs) send(local_source(mesh_.link(cell, face)));
    halo.peers.push_back({rank, faces.size() * face_entries(), faces.size() * face_entries()});
  }

  Source across(int cell, int face) {
    const FaceLink& link = mesh_.link(cell, face);
    if (link.neighbour < 0) {
      return local_source({cell, 0, static_cast<std::uint8_t>(face), same_orientation});
    }
    if (layout_.parts.owns(link.neighbour)) return local_source(link);
    return {remote_.at({cell, face}), in_order_};
  }

  HaloPattern halo;

 private:
  std::size_t face_entries() const { return per_face_ * layout_.parts.components(); }

  void send(const Source& source) {
    for (int i = 0; i < per_face_; ++i) {
      for (int entry = 0; entry < stride_; entry += plan_.lanes) {
        halo.sent.push_back(source.first + maps_[source.map + i] + entry);
      }
    }
  }

  void receive(const Face& face) {
    const std::size_t slot = remote_.size();
    const std::size_t lane = slot % plan_.lanes;
    const std::size_t first = (slot - lane) * face_entries() + lane;
    if (lane == 0) halo.received += plan_.lanes * face_entries();
    halo.unpacked.resize(halo.received);
    for (std::size_t entry = 0; entry < face_entries(); ++entry) {
      halo.unpacked[first + entry * plan_.lanes] = slot * face_entries() + entry;
    }
    remote_[face] = halo.own + first;
  }

  Source local_source(const FaceLink& link) {
    const CellLayout::Place place = layout_.place(link.neighbour);
    const auto [entry, is_new] = known_maps_.try_emplace(
        {place.element, link.face, link.orientation}, static_cast<unsigned>(maps_.size()));
    if (is_new) {
      const Element& element = plan_.elements[place.element].element;
      for (const int i : traces_ ? element.matching_points(link.orientation)
                                 : element.matching_nodes(link.orientation)) {
        maps_.push_back((traces_ ? link.face * per_face_ + i : element.face_nodes[link.face][i]) *
                        stride_);
      }
    }
    return {traces_ ? place.trace : place.value, entry->second};
  }

  const CellLayout& layout_;
  const Mesh& mesh_;
  const KernelPlan& plan_;
  bool traces_;
  int stride_;
  int per_face_;
  std::vector<unsigned>& maps_;
  unsigned in_order_;
  std::map<std::tuple<int, int, int>, unsigned> known_maps_;
  std::map<Face, std::size_t> remote_;
};

std::map<int, std::vector<Face>> faces_by_peer(const CellLayout& layout) {
  const Mesh& mesh = *layout.parts.mesh;
  std::map<int, std::vector<Face>> faces;
  for (const int cell : layout.owned) {
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const int neighbour = mesh.link(cell, face).neighbour;
      if (neighbour >= 0 && !layout.parts.owns(neighbour)) {
        faces[layout.parts.owner(neighbour)].emplace_back(cell, face);
      }
    }
  }
  return faces;
}

std::size_t slot_across(const CellLayout& layout, int cell, int face) {
  const int neighbour = layout.parts.mesh->link(cell, face).neighbour;
  const bool is_here = neighbour >= 0 && layout.parts.owns(neighbour);
  return is_here ? layout.slot_of_cell[neighbour] : layout.cell_in_slot.size();
}

}  // namespace

FaceConnections connect_faces(const CellLayout& layout, const VertexConnections& vertices) {
  const KernelPlan& plan = layout.parts.plan;
  FaceConnections connections;
  ArrayConnector state(layout, false, connections.maps);
  ArrayConnector traces(layout, true, connections.maps);
  for (const auto& [rank, faces] : faces_by_peer(layout)) {
    state.add_peer(rank, faces);
    traces.add_peer(rank, faces);
  }

  for (std::size_t element = 0; element < plan.elements.size(); ++element) {
    const kernels::Sizes& sizes = plan.elements[element].sizes;
    const kernels::LinkLayout at(sizes);
    const BlockRange& range = layout.ranges[element];
    const std::size_t slots = static_cast<std::size_t>(range.blocks) * plan.lanes;
    std::vector<unsigned>& links = connections.links.emplace_back(slots * at.entries);
    for (std::size_t slot = 0; slot < slots; ++slot) {
      const int cell = layout.cell_in_slot[range.first_slot + slot];
      const std::size_t lane = slot % plan.lanes;
      const auto put = [&](int entry, std::size_t value) {
        links[(slot - lane) * at.entries + entry * plan.lanes + lane] =
            static_cast<unsigned>(value);
      };
      for (int face = 0; face < sizes.faces; ++face) {
        const Source nodes = state.across(cell, face);
        const Source points = traces.across(cell, face);
        put(at.neighbours + face, nodes.first);
        put(at.node_maps + face, nodes.map);
        put(at.neighbour_traces + face, points.first);
        put(at.point_maps + face, points.map);
        put(at.neighbour_slots + face, slot_across(layout, cell, face));
        if (!sizes.has_floor) continue;
        const int neighbour = layout.parts.mesh->link(cell, face).neighbour;
        put(at.neighbour_cells + face, vertices.slots[neighbour < 0 ? cell : neighbour]);
      }
      for (int corner = 0; corner < sizes.corners; ++corner) {
        put(at.vertices + corner, vertices.local_number[layout.parts.mesh->vertex(cell, corner)]);
      }
    }
  }
  connections.state = std::move(state.halo);
  connections.traces = std::move(traces.halo);
  return connections;
}

}  // namespace dgcc::runtime

#include <algorithm>
#include <map>
#include <set>

#include "runtime/solver/connections.h"

namespace dgcc::runtime {
namespace {

using Face = std::pair<int, int>;  // A cell, and one of its faces.

FaceLink link_to(int cell, int face) {
  return {cell, -1, static_cast<std::uint8_t>(face), same_orientation};
}

/// Where the values across a face lie: at first + maps[map + i].
struct Source {
  std::size_t first = 0;
  unsigned map = 0;
};

struct SharedFaces {
  std::set<Face> ours;
  std::set<Face> theirs;
};

/// The mortars in which this rank has a cell, in blocks whose whole faces have one level.
struct MortarSlots {
  std::vector<int> mortar_in_slot;
  std::vector<int> slot_of_mortar;
  std::vector<int> level_starts{0};

  explicit MortarSlots(const SolverParts& parts) : slot_of_mortar(parts.mesh->mortars.size(), -1) {
    const Mesh& mesh = *parts.mesh;
    std::array<std::vector<int>, deepest_level + 1> by_level;
    for (int number = 0; number < std::ssize(mesh.mortars); ++number) {
      const Mortar& mortar = mesh.mortars[number];
      const auto is_own = [&](const FaceLink& part) {
        return part.neighbour >= 0 && parts.owns(part.neighbour);
      };
      if (parts.owns(mortar.cell) || std::ranges::any_of(mortar.parts, is_own))
        by_level.at(mesh.leaves[mortar.cell].level).push_back(number);
    }
    for (const std::vector<int>& mortars : by_level) {
      level_starts.push_back(level_starts.back() + append_blocks(mortars, parts.plan.lanes,
                                                                 mortar_in_slot, slot_of_mortar));
    }
  }
};

/// Connects one of the two arrays that neighbours read: the state's nodes, or the traces' points.
class ArrayConnector {
 public:
  ArrayConnector(const CellLayout& layout, const MortarSlots& mortars, bool traces, FaceMaps& maps)
      : layout_(layout),
        mesh_(*layout.parts.mesh),
        sizes_(layout.parts.plan.elements[0].sizes),
        lanes_(layout.parts.plan.lanes),
        mortars_(mortars),
        traces_(traces),
        per_face_(traces ? sizes_.face_points : sizes_.face_nodes),
        maps_(maps) {
    const kernels::MortarLayout at(sizes_);
    mortar_entries_ = !traces ? at.state_entries : sizes_.diffusing > 0 ? at.trace_entries : 0;
    halo.own = traces ? layout.traces : layout.values;
    halo.of_mortars = mortars.mortar_in_slot.size() * mortar_entries_;
  }

  /// A message is [face][node][component], and is unpacked into blocks of lanes like any others.
  void add_peer(int rank, const SharedFaces& faces) {
    for (const Face& face : faces.theirs) receive(face);
    for (const auto& [cell, face] : faces.ours) send(source_of(link_to(cell, face)));
    halo.peers.push_back(
        {rank, faces.ours.size() * face_entries(), faces.theirs.size() * face_entries()});
  }

  /// After all peers, as is `mortar_sides`.
  Source across(int cell, int face) {
    const FaceLink& link = mesh_.link(cell, face);
    const Joint joint = mesh_.joint(cell, face);
    const bool is_unread = traces_ && (joint.is_split() || (joint.hangs() && mortar_entries_ == 0));
    if (link.neighbour < 0 || is_unread) return source_of(link_to(cell, face));
    if (joint.mortar < 0) return source_of(link);
    const std::size_t first =
        halo.own + halo.received +
        first_of_slot(mortars_.slot_of_mortar[joint.mortar], mortar_entries_, lanes_);
    if (joint.hangs())
      return {first, maps_.find(traces_, FaceMaps::mortar_parts, joint.part, link.orientation)};
    return {first + std::size_t{1} * kernels::MortarLayout(sizes_).whole_nodes * sizes_.components *
                        lanes_,
            maps_.find(traces_, FaceMaps::lone_face, 0, same_orientation)};
  }

  /// As kernels::MortarLayout has them.
  std::vector<unsigned> mortar_sides() {
    const kernels::MortarLayout at(sizes_);
    std::vector<unsigned> rows(mortars_.mortar_in_slot.size() * at.rows);
    for (std::size_t slot = 0; slot < mortars_.mortar_in_slot.size(); ++slot) {
      const Mortar& mortar = mesh_.mortars[mortars_.mortar_in_slot[slot]];
      unsigned* row = &rows[first_of_slot(slot, at.rows, lanes_)];
      for (int side = 0; side <= sizes_.face_parts(); ++side) {
        // Only the whole face's owner has the parts' values, or needs them.
        const bool is_part = side > 0 && layout_.parts.owns(mortar.cell);
        const Source source =
            source_of(is_part ? mortar.parts.at(side - 1) : link_to(mortar.cell, mortar.face));
        row[(at.firsts + side) * lanes_] = static_cast<unsigned>(source.first);
        row[(at.maps + side) * lanes_] = source.map;
      }
    }
    return rows;
  }

  HaloPattern halo;

 private:
  std::size_t face_entries() const { return per_face_ * layout_.parts.components(); }

  void send(const Source& source) {
    for (int i = 0; i < per_face_; ++i) {
      for (int c = 0; c < sizes_.components; ++c) {
        halo.sent.push_back(source.first + maps_.all()[source.map + i] + c * lanes_);
      }
    }
  }

  void receive(const Face& face) {
    const std::size_t slot = remote_.size();
    const std::size_t first = first_of_slot(slot, face_entries(), lanes_);
    if (slot % lanes_ == 0) halo.received += lanes_ * face_entries();
    halo.unpacked.resize(halo.received);
    for (std::size_t entry = 0; entry < face_entries(); ++entry) {
      halo.unpacked[first + entry * lanes_] = slot * face_entries() + entry;
    }
    remote_[face] = halo.own + first;
  }

  Source source_of(const FaceLink& link) {
    if (!layout_.parts.owns(link.neighbour)) {
      return {remote_.at({link.neighbour, link.face}),
              maps_.find(traces_, FaceMaps::lone_face, 0, link.orientation)};
    }
    const CellLayout::Place place = layout_.place(link.neighbour);
    return {traces_ ? place.trace : place.value,
            maps_.find(traces_, place.element, link.face, link.orientation)};
  }

  const CellLayout& layout_;
  const Mesh& mesh_;
  const kernels::Sizes& sizes_;
  int lanes_;
  const MortarSlots& mortars_;
  bool traces_;
  int per_face_;
  int mortar_entries_;
  FaceMaps& maps_;
  std::map<Face, std::size_t> remote_;
};

std::map<int, SharedFaces> faces_by_peer(const CellLayout& layout) {
  const SolverParts& parts = layout.parts;
  std::map<int, SharedFaces> faces;
  if (parts.owners.empty()) return faces;
  for (const int cell : layout.owned) {
    for (int face = 0; face < face_count(parts.mesh->cells[cell].shape); ++face) {
      for (const FaceLink& link : parts.mesh->links_across(cell, face)) {
        if (parts.owns(link.neighbour)) continue;
        SharedFaces& shared = faces[parts.owner(link.neighbour)];
        shared.ours.emplace(cell, face);
        shared.theirs.emplace(link.neighbour, link.face);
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

FaceConnections connect_faces(const CellLayout& layout, const VertexConnections& vertices,
                              FaceMaps& maps) {
  const KernelPlan& plan = layout.parts.plan;
  const Mesh& mesh = *layout.parts.mesh;
  const MortarSlots mortars(layout.parts);
  ArrayConnector state(layout, mortars, false, maps);
  ArrayConnector traces(layout, mortars, true, maps);
  for (const auto& [rank, faces] : faces_by_peer(layout)) {
    state.add_peer(rank, faces);
    traces.add_peer(rank, faces);
  }

  FaceConnections connections{.mortar_nodes = state.mortar_sides(),
                              .mortar_points = traces.mortar_sides(),
                              .mortar_level_starts = mortars.level_starts};
  for (std::size_t element = 0; element < plan.elements.size(); ++element) {
    const kernels::Sizes& sizes = plan.elements[element].sizes;
    const kernels::LinkLayout at(sizes);
    const BlockRange& range = layout.ranges[element];
    const std::size_t slots = static_cast<std::size_t>(range.blocks) * plan.lanes;
    std::vector<unsigned>& links = connections.links.emplace_back(slots * at.entries);
    for (std::size_t slot = 0; slot < slots; ++slot) {
      const int cell = layout.cell_in_slot[range.first_slot + slot];
      unsigned* row = &links[first_of_slot(slot, at.entries, plan.lanes)];
      const auto put = [&](int entry, std::size_t value) {
        row[entry * plan.lanes] = static_cast<unsigned>(value);
      };
      for (int face = 0; face < sizes.faces; ++face) {
        const Source nodes = state.across(cell, face);
        const Source points = traces.across(cell, face);
        put(at.neighbours + face, nodes.first);
        put(at.node_maps + face, nodes.map);
        put(at.neighbour_traces + face, points.first);
        put(at.point_maps + face, points.map);
        put(at.neighbour_slots + face, slot_across(layout, cell, face));
        if (const Joint joint = mesh.joint(cell, face); joint.is_split()) {
          put(at.mortar_fluxes + face,
              first_of_slot(mortars.slot_of_mortar[joint.mortar],
                            kernels::MortarLayout(sizes).flux_entries, plan.lanes));
        }
        if (!sizes.has_floor) continue;
        const int neighbour = mesh.link(cell, face).neighbour;
        put(at.neighbour_cells + face, vertices.slots[neighbour < 0 ? cell : neighbour]);
      }
      for (int corner = 0; corner < sizes.corners; ++corner) {
        put(at.vertices + corner, vertices.local_number[mesh.vertex(cell, corner)]);
      }
    }
  }
  connections.state = std::move(state.halo);
  connections.traces = std::move(traces.halo);
  return connections;
}

}  // namespace dgcc::runtime

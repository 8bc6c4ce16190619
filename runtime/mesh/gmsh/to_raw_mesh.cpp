#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

#include "runtime/mesh/complete_cells.h"
#include "runtime/mesh/flatten.h"
#include "runtime/mesh/gmsh/partitions.h"
#include "runtime/mesh/gmsh/periodic_links.h"
#include "runtime/mesh/size_limit.h"

namespace dgcc::runtime::gmsh {
namespace {

class MeshBuilder {
 public:
  explicit MeshBuilder(Contents& contents)
      : contents_(contents),
        mesh_{.place = {.file = contents.name}, .points = std::move(contents.points)},
        index_(contents.node_tags, mesh_.place) {}

  RawMesh build() && {
    prepare();
    std::span<const std::int64_t> rest = contents_.elements;
    for (const Block& block : contents_.blocks) {
      const std::size_t stride = 2 + block.type->lattice_nodes.size();
      const auto face_origin =
          block.type->dim == mesh_.dim - 1 ? origin_of(contents_, block) : std::nullopt;
      const std::int32_t membership = block.type->dim == mesh_.dim ? membership_of(block) : 0;
      for (std::size_t i = 0; i < block.count; ++i, rest = rest.subspan(stride)) {
        if (block.type->dim == mesh_.dim) add_cell(*block.type, membership, rest);
        if (face_origin) add_face(*block.type, *face_origin, rest);
      }
    }
    contents_.elements = std::vector<std::int64_t>();
    if (contents_.version == 2) note_omissions_v2();
    mesh_.periodic = periodic_links(mesh_, contents_.links, index_, entity_faces_);
    add_groups();
    flatten(mesh_);
    complete_cells(mesh_);
    return std::move(mesh_);
  }

 private:
  void prepare() {
    for (const Block& block : contents_.blocks) mesh_.dim = std::max(mesh_.dim, block.type->dim);
    if (mesh_.dim == 0) {
      throw InputError(mesh_.place,
                       "the file has no cells: it is truncated before $Elements, or "
                       "was saved before it was meshed");
    }
    mesh_.omissions.partitions = !prove_whole(contents_, mesh_.dim);
    MeshSize size;
    for (const Block& block : contents_.blocks) {
      if (block.type->dim < mesh_.dim) continue;
      const auto count = static_cast<double>(block.count);
      size.cells += count;
      size.cell_nodes += count * node_lattice(block.type->shape, block.type->order).size();
    }
    check_size(size, mesh_.place);
    mesh_.cells.reserve(static_cast<std::size_t>(size.cells));
    mesh_.cell_nodes.reserve(static_cast<std::size_t>(size.cell_nodes));
  }

  /// An element's tag and line come before its nodes.
  std::int32_t node(std::span<const std::int64_t> element, std::size_t k) const {
    const std::int32_t found = index_.find(element[2 + k]);
    if (found >= 0) return found;
    throw InputError(mesh_.place_of(static_cast<int>(element[1])),
                     fmt::format("element {} uses node {}, which $Nodes does not list", element[0],
                                 element[2 + k]));
  }

  std::int32_t membership_of(const Block& block) {
    const std::optional<Origin> origin = origin_of(contents_, block);
    return origin ? mesh_.memberships.with(0, origin->physicals) : 0;
  }

  void add_cell(const ElementType& type, std::int32_t membership,
                std::span<const std::int64_t> element) {
    mesh_.add_cell({.shape = type.shape,
                    .order = static_cast<std::uint8_t>(type.order),
                    .line = static_cast<std::int32_t>(element[1]),
                    .number = element[0],
                    .membership = membership});
    const RawCell& cell = mesh_.cells.back();
    mesh_.cell_nodes.resize(cell.first_node + cell.lattice().size(), -1);
    for (std::size_t k = 0; k < type.lattice_nodes.size(); ++k) {
      mesh_.cell_nodes[cell.first_node + type.lattice_nodes[k]] = node(element, k);
    }
  }

  void add_face(const ElementType& type, const Origin& origin,
                std::span<const std::int64_t> element) {
    FaceCorners face{-1, -1, -1, -1};
    const int corners = type.dim == 0 ? 1 : corner_count(type.shape);
    for (int k = 0; k < corners; ++k) face[k] = node(element, k);
    if (corners == 4) std::swap(face[2], face[3]);
    entity_faces_[origin.entity].push_back(face);
    for (const std::int64_t physical : origin.physicals) {
      groups_[{type.dim, physical}].faces.push_back(face);
      grouped_entities_.insert(origin.entity);
    }
    for (const std::int64_t physical : origin.piece_physicals) {
      piece_groups_[{type.dim, physical}].faces.push_back(face);
    }
  }

  /// MSH 2.2 saves either what is in groups, or everything but without its groups.
  void note_omissions_v2() {
    const bool has_members = std::ranges::any_of(contents_.blocks, &Block::physical);
    const auto is_chosen = [&](const auto& entry) { return !piece_name(contents_, entry.first); };
    mesh_.omissions.groups =
        !has_members && std::ranges::any_of(contents_.physical_names, is_chosen);
    mesh_.omissions.periodicity = has_members || entity_faces_.empty();
  }

  /// Lets a program name a curve or surface that is in no group, unless a group has its number.
  void add_implicit_group(std::int64_t entity, const std::vector<FaceCorners>& faces) {
    if (entity <= 0) return;
    groups_.try_emplace({mesh_.dim - 1, entity}, Group{.faces = faces, .is_implicit = true});
  }

  void add_groups() {
    const int face_dim = mesh_.dim - 1;
    for (const auto& [entity, physicals] : contents_.entity_physicals) {
      for (const std::int64_t physical : physicals) {
        const DimTag key{entity.first, physical};
        if (entity.first == face_dim && !piece_name(contents_, key)) groups_.try_emplace(key);
      }
    }
    const bool has_boundary_groups = !groups_.empty();
    for (const auto& [key, name] : contents_.physical_names) {
      if (!piece_name(contents_, key)) groups_[key].name = name;
    }
    if (!has_boundary_groups) {
      for (const auto& [entity, faces] : entity_faces_) add_implicit_group(entity, faces);
    }
    auto pair = mesh_.periodic.begin();
    for (const Link& link : contents_.links) {
      if (link.dim != face_dim) continue;
      const auto [copy, original] = link.entities;
      if (!grouped_entities_.contains(copy)) add_implicit_group(copy, pair->image_faces);
      if (!grouped_entities_.contains(original)) add_implicit_group(original, pair->source_faces);
      ++pair;
    }
    for (auto& [key, group] : piece_groups_) {
      group.name = contents_.physical_names[key];
      group.is_piece = true;
    }
    groups_.merge(piece_groups_);
    for (auto& [key, group] : groups_) {
      group.dim = static_cast<int>(key.first);
      group.number = key.second;
      mesh_.groups.push_back(std::move(group));
    }
  }

  Contents& contents_;
  RawMesh mesh_;
  NodeIndex index_;
  EntityFaces entity_faces_;
  std::set<std::int64_t> grouped_entities_;
  std::map<DimTag, Group> groups_;
  std::map<DimTag, Group> piece_groups_;
};

}  // namespace

RawMesh to_raw_mesh(Contents contents) { return MeshBuilder(contents).build(); }

}  // namespace dgcc::runtime::gmsh

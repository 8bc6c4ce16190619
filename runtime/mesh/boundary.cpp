#include "runtime/mesh/boundary.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "runtime/mesh/omissions.h"
#include "runtime/mesh/side_names.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

class RuleApplier {
 public:
  RuleApplier(const RawMesh& mesh, Faces& faces)
      : mesh_(mesh), faces_(faces), tolerance_(periodic_tolerance(mesh.points)) {
    for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell) {
      for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
        if (faces[{cell, face}].neighbour >= 0) continue;
        open_[face_key(corners_of(mesh, {cell, face}))].face.at = {cell, face};
      }
    }
    for (const Group& group : mesh.groups) {
      if (group.is_piece) continue;
      for (const CellFace at : open_among(group.faces)) {
        const Group*& known = entry(at).face.group;
        if (known == nullptr || !group.is_implicit) known = &group;
      }
    }
  }

  void set_condition(const SideName& side, int condition) {
    for (const CellFace at : faces_named(side)) {
      if (faces_[at].condition != condition) claim(at, side);
      faces_[at].condition = static_cast<std::int16_t>(condition);
      entry(at).face.is_named = true;
    }
  }

  void pair(const SideName& first, const SideName& second) {
    const std::vector<CellFace> sources = faces_named(first);
    const std::vector<CellFace> images = faces_named(second);
    for (const CellFace at : sources) claim(at, first);
    for (const CellFace at : images) claim(at, second);
    const auto refuse = [&](const std::string& reason) {
      throw InputError(
          first.place,
          fmt::format("{} and {} cannot be periodic: {}; one side must be a translation "
                      "of the other, and rotational periodicity is not supported",
                      label(first), label(second), reason));
    };
    if (sources.size() != images.size()) {
      refuse(fmt::format("they have {} and {} faces", sources.size(), images.size()));
    }
    const PeriodicMatch match = match_by_translation(mesh_, sources, images, {}, tolerance_);
    if (!match.unmatched.empty()) refuse(describe(match.unmatched.front()) + " has no partner");
    for (const PeriodicFaces& faces : match.pairs) {
      if (!join(faces)) refuse(describe(faces.image) + " does not face its partner");
    }
  }

  void pair(const PeriodicLink& declared) {
    const std::vector<CellFace> sources = open_among(declared.source_faces);
    std::vector<CellFace> images = open_among(declared.image_faces);
    std::erase_if(images, [&](CellFace at) { return !is_free(at); });
    if (images.empty() || std::ranges::none_of(sources, [&](CellFace at) { return is_free(at); })) {
      return;
    }
    const auto refuse = [&](CellFace at, const char* reason) {
      const Group* group = entry(at).face.group;
      throw InputError(
          mesh_.place_of(declared.line),
          fmt::format("$Periodic pairs {}{} {}; give both sides a condition by name or "
                      "number ({})",
                      describe(at), group ? " of boundary " + label(*group) : "", reason,
                      list_boundaries(mesh_)));
    };
    if (!declared.translation) {
      refuse(images.front(),
             "by a rotation or another motion that is no translation, and "
             "rotational periodicity is not supported");
    }
    const PeriodicMatch match =
        match_by_translation(mesh_, sources, images, declared.translation, tolerance_);
    if (!match.unmatched.empty())
      refuse(match.unmatched.front(), "with a side that does not match");
    for (const PeriodicFaces& faces : match.pairs) {
      if (is_free(faces.source) && is_free(faces.image) && !join(faces)) {
        refuse(faces.image, "with a side that does not face it");
      }
    }
  }

  void list_faces(const std::vector<SideName>& sides) {
    std::set<std::array<std::int32_t, 2>> found;
    for (const SideName& side : sides) {
      for (const CellFace at : faces_named(side, "only the boundary can be integrated over"))
        found.insert({at.cell, at.face});
    }
    result_.measured.emplace_back(found.begin(), found.end());
  }

  /// `fallback` is the default condition, or -1.
  Boundary finish(int fallback) && {
    for (const auto& [key, open] : open_) {
      if (is_free(open.face.at))
        faces_[open.face.at].condition = static_cast<std::int16_t>(fallback);
      if (faces_[open.face.at].neighbour < 0) result_.faces.push_back(open.face);
    }
    return std::move(result_);
  }

 private:
  struct OpenFace {
    BoundaryFace face;
    const SideName* claimed_by = nullptr;
  };

  OpenFace& entry(CellFace at) { return open_.at(face_key(corners_of(mesh_, at))); }
  bool is_free(CellFace at) const { return faces_[at].neighbour < 0 && faces_[at].condition < 0; }
  std::string describe(CellFace at) const {
    return "the face at " + mesh_.describe(mesh_.centre(corners_of(mesh_, at)));
  }

  /// Each once, in the order of their cells.
  std::vector<CellFace> open_among(const std::vector<FaceCorners>& listed) const {
    std::set<CellFace> found;
    for (const FaceCorners& corners : listed) {
      const auto open = open_.find(face_key(corners));
      if (open != open_.end()) found.insert(open->second.face.at);
    }
    return {found.begin(), found.end()};
  }

  std::vector<CellFace> faces_named(
      const SideName& side, const char* rule = "a condition cannot be set inside the mesh") const {
    std::vector<FaceCorners> listed;
    for (const Group* group : groups_named(mesh_, side)) {
      listed.insert(listed.end(), group->faces.begin(), group->faces.end());
    }
    std::vector<CellFace> found = open_among(listed);
    if (!found.empty()) return found;
    if (mesh_.omissions.groups) {
      throw InputError(side.place, fmt::format("{} is empty: {}", label(side), lost_groups_remedy));
    }
    throw InputError(side.place,
                     fmt::format("{} has no face on the mesh's boundary; {}", label(side), rule));
  }

  void claim(CellFace at, const SideName& side) {
    const SideName* other = std::exchange(entry(at).claimed_by, &side);
    if (other == nullptr) return;
    throw InputError({{Diagnostic::Severity::Error, side.place,
                       fmt::format("{} is given two conditions, as part of {} and of {}; keep one",
                                   describe(at), label(side), label(*other))},
                      {Diagnostic::Severity::Note, other->place, "the other one is here"}});
  }

  bool join(const PeriodicFaces& pair) {
    if (!is_free(pair.source) || !link(mesh_, faces_, pair.source, pair.image, pair.match)) {
      return false;
    }
    result_.periodic.push_back(pair);
    return true;
  }

  const RawMesh& mesh_;
  Faces& faces_;
  double tolerance_;
  std::map<FaceCorners, OpenFace> open_;
  Boundary result_;
};

}  // namespace

Boundary apply_rules(const RawMesh& mesh, const BoundaryRules& rules, Faces& faces) {
  if (rules.conditions.size() > INT16_MAX) {
    throw InputError(mesh.place, "a program may have at most 32767 boundary conditions");
  }
  RuleApplier applier(mesh, faces);
  int fallback = -1;
  for (int condition = 0; condition < std::ssize(rules.conditions); ++condition) {
    for (const SideName& side : rules.conditions[condition].names) {
      applier.set_condition(side, condition);
    }
    if (rules.conditions[condition].is_default) fallback = condition;
  }
  for (const auto& [first, second] : rules.periodic) applier.pair(first, second);
  for (const PeriodicLink& declared : mesh.periodic) applier.pair(declared);
  for (const std::vector<SideName>& sides : rules.measured) applier.list_faces(sides);
  return std::move(applier).finish(fallback);
}

std::vector<Side> sides_of(const Mesh& mesh, const std::vector<BoundaryFace>& faces) {
  std::map<std::pair<int, std::string>, decltype(Side::faces)> grouped;
  for (const BoundaryFace& face : faces) {
    const CellFace at = face.at;
    const int condition = mesh.link(at.cell, at.face).condition;
    grouped[{condition, face.group ? label(*face.group) : ""}].push_back({at.cell, at.face});
  }
  std::vector<Side> sides;
  for (auto& [key, own] : grouped) {
    std::ranges::sort(own);
    sides.push_back({key.second, key.first, std::move(own)});
  }
  return sides;
}

void check_conditions(const RawMesh& raw, const Mesh& mesh,
                      const std::vector<BoundaryFace>& faces) {
  std::vector<CellFace> bare;
  std::set<std::string> sides;
  for (const auto& [at, group, is_named] : faces) {
    if (mesh.link(at.cell, at.face).condition >= 0) continue;
    bare.push_back(at);
    if (sides.size() < 100) sides.insert(group ? label(*group) : "faces in no group");
  }
  if (bare.empty()) return;
  std::vector<Diagnostic> all = {
      {Diagnostic::Severity::Error, raw.place,
       fmt::format("no boundary condition for {}, as at {}; add a 'boundary' or "
                   "'periodic' statement, or 'boundary default = ...'; {}",
                   join({sides.begin(), sides.end()}),
                   raw.describe(raw.centre(corners_of(raw, bare.front()))), list_boundaries(raw))}};
  all.insert(all.end(), mesh.warnings.begin(), mesh.warnings.end());
  throw InputError(all);
}

}  // namespace dgcc::runtime

#include "runtime/mesh/check_overlap.h"

#include <fmt/core.h>

#include <map>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/locator.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

// Gaps, as parts of a cell. Faces that someone put in groups may face each other closely, as they
// do at a sharp trailing edge.
constexpr double touching = 1e-4;
constexpr double touching_in_groups = 1e-7;
constexpr double deep_inside = 1e-3;

struct FaceMiddle {
  Point position;
  Point inward;   ///< A unit normal.
  double height;  ///< Of the cell over the face.
};

MappedPoint map(const Mesh& mesh, int cell, const Point& reference) {
  return CellMap(mesh.cells[cell].shape, mesh.cells[cell].geometry_order, reference)(mesh, cell);
}

FaceMiddle middle_of(const Mesh& mesh, CellFace at) {
  const Shape shape = mesh.cells[at.cell].shape;
  const MappedPoint mapped = map(mesh, at.cell, reference_face_centre(shape, at.face));
  const auto gradients = inverse(mapped.jacobian);
  Point inward{};
  for (int axis = 0; axis < mesh.dim; ++axis) {
    Point unit{};
    unit[axis] = 1;
    const double slope = depth_behind(shape, at.face, unit) - depth_behind(shape, at.face, {});
    inward = inward + slope * gradients[axis];
  }
  return {mapped.position, (1 / norm(inward)) * inward, 1 / norm(inward)};
}

class OverlapCheck {
 public:
  OverlapCheck(const RawMesh& raw, const Mesh& mesh, const std::vector<BoundaryFace>& faces)
      : raw_(raw), mesh_(mesh), locator_(mesh) {
    for (const BoundaryFace& face : faces) in_group_[face.at] = face.is_in_group();
  }

  void check(CellFace at) const {
    const FaceMiddle middle = middle_of(mesh_, at);
    for (const Locator::Hit& hit : locator_.cells_near(middle.position)) {
      if (hit.point.cell == at.cell) continue;
      if (hit.outside < -deep_inside) refuse_overlap(at.cell, hit.point.cell);
      for (int face = 0; face < face_count(mesh_.cells[hit.point.cell].shape); ++face) {
        if (in_group_.contains({hit.point.cell, face})) check_contact(at, middle, hit, face);
      }
    }
    const Point centre = map(mesh_, at.cell, reference_centre(mesh_.cells[at.cell].shape)).position;
    for (const Locator::Hit& hit : locator_.cells_near(centre)) {
      if (hit.point.cell != at.cell && hit.outside < 1e-12) refuse_overlap(at.cell, hit.point.cell);
    }
  }

 private:
  void check_contact(CellFace at, const FaceMiddle& middle, const Locator::Hit& hit,
                     int face) const {
    const CellFace other{hit.point.cell, face};
    const bool intended = in_group_.at(at) && in_group_.at(other);
    const double depth = depth_behind(mesh_.cells[other.cell].shape, face, hit.point.reference);
    const double gap = intended ? touching_in_groups : touching;
    if (hit.outside > gap || depth > deep_inside) return;
    const FaceMiddle opposite = middle_of(mesh_, other);
    if (!(dot(middle.inward, opposite.inward) < -0.9)) return;

    const bool equal = norm(middle.position - opposite.position) <= deep_inside * opposite.height;
    if (equal && intended) return;
    const RawCell& cell = raw_.cells[at.cell];
    raw_.refuse(cell, fmt::format("{} at {}: {} touches {} without sharing a face with it; {}",
                                  equal ? "duplicate or hanging nodes" : "hanging node",
                                  raw_.describe(middle.position), raw_.describe(cell),
                                  raw_.describe(raw_.cells[other.cell]),
                                  equal ? "merge the nodes ('Coherence Mesh' in Gmsh), or put both "
                                          "faces in groups if they are a thin wall"
                                        : "the mesh must be conforming"));
  }

  [[noreturn]] void refuse_overlap(int a, int b) const {
    raw_.refuse(raw_.cells[a],
                fmt::format("{} and {} overlap: the mesh is tangled, has hanging nodes, or covers "
                            "a region twice; remesh there",
                            raw_.describe(raw_.cells[a]), raw_.describe(raw_.cells[b])));
  }

  const RawMesh& raw_;
  const Mesh& mesh_;
  Locator locator_;
  std::map<CellFace, bool> in_group_;
};

}  // namespace

void check_overlap(const RawMesh& raw, const Mesh& mesh, const std::vector<BoundaryFace>& faces) {
  if (faces.empty()) return;
  const OverlapCheck overlap(raw, mesh, faces);
  for (const BoundaryFace& face : faces) overlap.check(face.at);
}

}  // namespace dgcc::runtime

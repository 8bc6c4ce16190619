#include "runtime/mesh/weld.h"

#include <fmt/core.h>

#include <numeric>
#include <unordered_map>

#include "runtime/mesh/straighten.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// Disjoint sets of points, where each point knows its offset from its parent.
class ImageSets {
 public:
  struct Root {
    std::int32_t point = 0;
    Point offset{};
  };

  Root root_of(std::int32_t point) const {
    Root root{point};
    for (auto up = parents_.find(point); up != parents_.end(); up = parents_.find(root.point)) {
      root = {up->second.point, root.offset + up->second.offset};
    }
    return root;
  }

  void join(std::int32_t source, std::int32_t image, const Point& translation) {
    const Root a = root_of(source);
    const Root b = root_of(image);
    if (a.point == b.point) return;
    const Point offset = a.offset + translation - b.offset;
    // Joining by size keeps the paths short.
    if (descendants_[a.point] >= descendants_[b.point]) {
      attach(b.point, {a.point, offset});
    } else {
      attach(a.point, {b.point, -1.0 * offset});
    }
  }

  const auto& children() const { return parents_; }

 private:
  void attach(std::int32_t child, const Root& parent) {
    parents_[child] = parent;
    descendants_[parent.point] += descendants_[child] + 1;
  }

  std::unordered_map<std::int32_t, Root> parents_;
  std::unordered_map<std::int32_t, std::int32_t> descendants_;
};

class Welder {
 public:
  explicit Welder(const RawMesh& mesh) : mesh_(mesh), tolerance_(periodic_tolerance(mesh.points)) {}

  void weld(const PeriodicFaces& pair) {
    const RawCell& source = mesh_.cells[pair.source.cell];
    const RawCell& image = mesh_.cells[pair.image.cell];
    const bool same_order = source.order == image.order;
    if (!same_order && !(has_straight_face(mesh_, source, pair.source.face) &&
                         has_straight_face(mesh_, image, pair.image.face))) {
      refuse(source, image);
    }

    const int count = face_corner_count(source.shape);
    std::array<int, 4> image_corners{};
    for (int k = 0; k < count; ++k) {
      image_corners[k] = face_corner(image.shape, pair.image.face, pair.match[k]);
    }
    const NodeLattice& lattice = source.lattice();
    for (const int node : lattice.face_nodes[pair.source.face]) {
      const CornerWeights all = corner_weights(source.shape, source.order, lattice.indices[node]);
      CornerWeights weights{};
      for (int k = 0; k < count; ++k)
        weights[k] = all[face_corner(source.shape, pair.source.face, k)];
      if (!same_order && std::ranges::count(weights, 0) < 7) continue;

      const std::int32_t from = mesh_.nodes(source)[node];
      const std::int32_t to = mesh_.nodes(
          image)[image.lattice().node_with(weights, std::span(image_corners).first(count))];
      if (from == to) continue;
      // Twice, as the translation is itself known only to the tolerance.
      if (norm(mesh_.points[from] + pair.translation - mesh_.points[to]) > 2 * tolerance_) {
        refuse(source, image);
      }
      sets_.join(from, to, pair.translation);
    }
  }

  const ImageSets& sets() const { return sets_; }

 private:
  [[noreturn]] void refuse(const RawCell& a, const RawCell& b) const {
    mesh_.refuse(b, fmt::format("{} and {} give their common face different curves; both sides "
                                "need the same nodes there",
                                mesh_.describe(a), mesh_.describe(b)));
  }

  const RawMesh& mesh_;
  double tolerance_;
  ImageSets sets_;
};

}  // namespace

std::vector<std::int32_t> weld(RawMesh& mesh, const Faces& faces,
                               const std::vector<PeriodicFaces>& periodic) {
  Welder welder(mesh);
  for (const PeriodicFaces& pair : periodic) welder.weld(pair);

  // Faces that share their corners need not share the nodes between them.
  for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    if (mesh.cells[cell].order == 1) continue;
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const FaceLink& across = faces[{cell, face}];
      if (across.neighbour < 0) continue;
      PeriodicFaces pair{.source = {cell, face}, .image = {across.neighbour, across.face}};
      for (int k = 0; k < 4; ++k) pair.match[k] = across.orientation >> 2 * k & 3;
      if (face_key(corners_of(mesh, pair.source)) == face_key(corners_of(mesh, pair.image))) {
        welder.weld(pair);
      }
    }
  }

  std::vector<std::int32_t> representatives(mesh.points.size());
  std::iota(representatives.begin(), representatives.end(), 0);
  for (const auto& [point, parent] : welder.sets().children()) {
    const ImageSets::Root root = welder.sets().root_of(point);
    mesh.points[point] = mesh.points[root.point] + root.offset;
    representatives[point] = root.point;
  }
  return representatives;
}

}  // namespace dgcc::runtime

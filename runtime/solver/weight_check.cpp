#include "runtime/solver/weight_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/solver/failures.h"
#include "runtime/solver/geometry.h"

namespace dgcc::runtime {
namespace {

Point part_way(Point from, const Point& to, double share) {
  for (int axis = 0; axis < 3; ++axis) from[axis] += share * (to[axis] - from[axis]);
  return from;
}

/// Beyond the round-off of a point on a face.
Point just_inside(const Point& position, const Point& middle) {
  return part_way(position, middle, 1e-7);
}

InputError unusable_weight(const Mesh& mesh, const Weight& weight, const Point& position,
                           double value) {
  return {weight.place,
          fmt::format("the weight is {} at {}, but must be finite, and above 0 except on the "
                      "boundary; {}",
                      std::isnan(value) ? "not a number" : fmt::format("{:.6g}", value + 0.0),
                      describe_position(position, mesh.dim),
                      value <= 0 ? "end the mesh at the axis, or change the formula"
                                 : "change the formula, or end the mesh before that point")};
}

class WeightChecker {
 public:
  WeightChecker(const Mesh& mesh, const Weight& weight) : mesh_(mesh), weight_(weight) {}

  void check(int cell) {
    const Sample middle = sample(middle_of(mesh_, cell));
    std::vector<Sample> ends;
    size_ = middle.value;
    for (const CellMap& map : probes_of(cell).corners) {
      ends.push_back(sample(just_inside(map(mesh_, cell).position, middle.position)));
      size_ = std::max(size_, ends.back().value);
    }
    for (int face = 0; face < face_count(mesh_.cells[cell].shape); ++face) {
      check_face(cell, face, middle.position);
    }
    for (const Sample& end : ends) seek_jump(middle, end, 24);
  }

 private:
  /// As a share of the weight in the cell.
  static constexpr double least_jump = 1e-4;

  struct Sample {
    Point position;
    double value;
  };
  struct CellProbes {
    Element element;
    std::vector<CellMap> corners = {};
    std::vector<std::vector<CellMap>> faces = {};
    std::map<int, std::vector<int>> matches = {};  ///< By orientation.
  };

  Sample sample(const Point& position) const {
    return {position, weight_inside(mesh_, weight_, position)};
  }

  CellProbes& probes_of(int cell) {
    const ElementKind kind{mesh_.cells[cell].shape, false, mesh_.cells[cell].geometry_order};
    if (const auto known = probes_.find(kind); known != probes_.end()) return known->second;
    CellProbes probes{Element(kind, 1, 3)};
    probes.corners = maps_at(kind, probes.element.basis.nodes());
    for (int face = 0; face < face_count(kind.shape); ++face) {
      probes.faces.push_back(maps_at(kind, probes.element.rule_on_face(face).points));
    }
    return probes_.emplace(kind, std::move(probes)).first->second;
  }

  void check_face(int cell, int face, const Point& middle) {
    CellProbes& probes = probes_of(cell);
    const FaceLink& link = mesh_.link(cell, face);
    if (link.neighbour < 0) {
      for (const CellMap& map : probes.faces[face]) {
        weight_on_boundary(mesh_, weight_, cell, map(mesh_, cell).position);
      }
      return;
    }
    std::vector<int>& match = probes.matches[link.orientation];
    if (match.empty()) match = probes.element.matching_points(link.orientation);
    const Point other_middle = middle_of(mesh_, link.neighbour);
    for (std::size_t i = 0; i < match.size(); ++i) {
      const Point here = probes.faces[face][i](mesh_, cell).position;
      const Point there =
          probes_of(link.neighbour).faces[link.face][match[i]](mesh_, link.neighbour).position;
      const double own = sample(just_inside(here, middle)).value;
      const double other = sample(just_inside(there, other_middle)).value;
      if (std::abs(own - other) > least_jump * std::max(size_, other)) {
        throw jump({here, own}, {there, other});
      }
      if (sample(here).value < 1e-12 * size_) throw unusable_weight(mesh_, weight_, here, 0);
    }
  }

  /// A continuous weight is soon straight on each half, and on their halves.
  void seek_jump(const Sample& from, const Sample& to, int halvings) const {
    const Point position = part_way(from.position, to.position, 0.5);
    // In a curved cell the line may leave the mesh, so the value itself is not judged.
    const Sample half{position, weight_.at(position)};
    if (!(std::abs(from.value + to.value - 2 * half.value) > least_jump * size_)) return;
    if (halvings == 0) throw jump({position, from.value}, {position, to.value});
    seek_jump(from, half, halvings - 1);
    seek_jump(half, to, halvings - 1);
  }

  InputError jump(const Sample& from, const Sample& to) const {
    const std::string here = describe_position(from.position, mesh_.dim);
    const std::string there = describe_position(to.position, mesh_.dim);
    return {weight_.place,
            here == there
                ? fmt::format("the weight jumps from {:.5g} to {:.5g} at {}; spread the change "
                              "over a few cells, as tanh does",
                              from.value, to.value, here)
                : fmt::format("the weight jumps from {:.5g} at {} to {:.5g} at {}, across one "
                              "face; give periodic sides the same weight, or conditions",
                              from.value, here, to.value, there)};
  }

  const Mesh& mesh_;
  const Weight& weight_;
  std::map<ElementKind, CellProbes> probes_;
  double size_ = 0;  ///< Of the weight in the present cell.
};

}  // namespace

double weight_inside(const Mesh& mesh, const Weight& weight, const Point& position) {
  const double value = weight.at(position);
  if (value > 0 && std::isfinite(value)) return value;
  throw unusable_weight(mesh, weight, position, value);
}

double weight_on_boundary(const Mesh& mesh, const Weight& weight, int cell, const Point& position) {
  const double value = weight.at(position);
  if (std::isinf(value)) throw unusable_weight(mesh, weight, position, value);
  if (value >= 0) return value;
  // Round-off may put the point beyond an axis, and a formula such as sin(x) / x has a limit.
  const double near = weight_inside(mesh, weight, just_inside(position, middle_of(mesh, cell)));
  return value < 0 ? 0 : near;
}

void check_weight(const Mesh& mesh, const Weight& weight, const std::function<bool(int)>& wanted) {
  if (!weight.at) return;
  WeightChecker checker(mesh, weight);
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    if (wanted(cell)) checker.check(cell);
  }
}

Point middle_of(const Mesh& mesh, int cell) {
  const double share = is_tensor(mesh.cells[cell].shape) ? 0.5 : 1.0 / (mesh.dim + 1);
  CellPoint middle{cell};
  std::fill_n(middle.reference.begin(), mesh.dim, share);
  return position_of(mesh, middle);
}

}  // namespace dgcc::runtime

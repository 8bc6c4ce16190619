#include "runtime/solver/weigher.h"

#include <algorithm>
#include <cmath>

#include "runtime/solver/geometry.h"
#include "runtime/solver/weight_check.h"

namespace dgcc::runtime {

Weigher::Weigher(const Mesh& mesh, const KernelPlan& plan, const Weight& weight)
    : mesh_(mesh), plan_(plan), weight_(weight) {
  if (!weight.at) return;
  matches_.resize(1 << 8);
  for (const ElementPlan& each : plan.elements) {
    const Element& element = each.element;
    Maps& maps = maps_.emplace_back(Maps{maps_at(element.kind, element.volume.points)});
    for (int face = 0; face < each.sizes.faces; ++face) {
      maps.faces.push_back(maps_at(element.kind, element.rule_on_face(face).points));
    }
  }
}

std::vector<double> Weigher::inside(int cell) const {
  const int index = plan_.index_of(mesh_.cells[cell]);
  std::vector<double> values;
  for (const CellMap& map : maps_[index].volume) {
    values.push_back(weight_inside(mesh_, weight_, map(mesh_, cell).position));
  }
  return values;
}

std::vector<double> Weigher::on_face(int cell, int face) const {
  const int index = plan_.index_of(mesh_.cells[cell]);
  const FaceLink& link = mesh_.link(cell, face);
  std::vector<int>& match = matches_[link.orientation];
  const bool is_matched = link.neighbour >= 0 && mesh_.joint(cell, face).mortar < 0;
  if (is_matched && match.empty()) {
    match = plan_.elements[index].element.matching_points(link.orientation);
  }
  std::vector<double> values;
  for (const CellMap& map : maps_[index].faces[face]) {
    const Point position = map(mesh_, cell).position;
    if (link.neighbour < 0) {
      values.push_back(weight_on_boundary(mesh_, weight_, cell, position));
      continue;
    }
    if (!is_matched) {
      values.push_back(weight_inside(mesh_, weight_, position));
      continue;
    }
    const CellMap& across =
        maps_[plan_.index_of(mesh_.cells[link.neighbour])].faces[link.face][match[values.size()]];
    const double other = weight_inside(mesh_, weight_, across(mesh_, link.neighbour).position);
    values.push_back((weight_inside(mesh_, weight_, position) + other) / 2);
  }
  return values;
}

double typical_weight(const Mesh& mesh, const Weight& weight) {
  if (!weight.at) return 1;
  double largest = 0;
  for (std::size_t cell = 0; cell < mesh.cells.size(); cell += 1 + mesh.cells.size() / 512) {
    largest = std::max(largest, weight.at(middle_of(mesh, static_cast<int>(cell))));
  }
  return std::ldexp(1, std::ilogb(largest));
}

}  // namespace dgcc::runtime

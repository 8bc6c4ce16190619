#include "runtime/solver/survey_weights.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "runtime/solver/geometry.h"
#include "runtime/solver/weigher.h"

namespace dgcc::runtime {
namespace {

/// The Jacobian at the solver's quadrature points, times their weights.
class PointVolumes {
 public:
  PointVolumes(const Element& element, bool weighted)
      : element_(element), maps_(maps_at(element.kind, element.volume.points)) {
    const int needed = element.order + element.kind.jacobian_degree();
    if (needed <= element.degree || weighted) return;
    finer_ = quadrature(element.kind.shape, needed);
    finer_maps_ = maps_at(element.kind, finer_.points);
    projection_ = element.basis.projection(element.volume);
    values_ = element.basis.values(element.volume.points);
    finer_values_ = element.basis.values(finer_.points);
  }

  std::vector<Wide> operator()(const Mesh& mesh, int cell) const {
    const auto row = [&](const Rule& rule, const std::vector<CellMap>& maps) {
      Matrix weights(1, rule.size());
      for (int point = 0; point < rule.size(); ++point) {
        weights(0, point) = rule.weights[point] * determinant(maps[point](mesh, cell).jacobian);
      }
      return weights;
    };
    if (element_.kind.affine) return {determinant(maps_[0](mesh, cell).jacobian)};
    Matrix weights = row(element_.volume, maps_);
    if (finer_maps_.empty()) return weights.entries;
    // Makes the state's own integral exact, so that what is conserved is seen to be.
    Matrix missing = row(finer_, finer_maps_) * finer_values_;
    const Matrix found = weights * values_;
    for (int node = 0; node < missing.columns; ++node) missing(0, node) -= found(0, node);
    const Matrix correction = missing * projection_;
    for (int point = 0; point < weights.columns; ++point) weights(0, point) += correction(0, point);
    return weights.entries;
  }

 private:
  const Element& element_;
  std::vector<CellMap> maps_;
  Rule finer_;
  std::vector<CellMap> finer_maps_;
  Matrix projection_, values_, finer_values_;
};

class SiteLister {
 public:
  SiteLister(const CellLayout& layout, double weight_unit)
      : layout_(layout),
        parts_(layout.parts),
        dim_(parts_.mesh->dim),
        weigher_(*parts_.mesh, parts_.plan, parts_.controls.weight),
        weight_unit_(weight_unit) {
    for (const ElementPlan& plan : parts_.plan.elements) {
      std::vector<Point>& references = points.elements.emplace_back().references;
      for (int face = 0; face < plan.sizes.faces; ++face) {
        std::ranges::copy(plan.element.rule_on_face(face).points, std::back_inserter(references));
      }
      face_maps_.push_back(maps_at(plan.element.kind, references));
    }
  }

  void add_gauge(const CellPoint& in_coarse) {
    const std::optional<CellPoint> found = parts_.find(in_coarse);
    if (!found) return;
    const CellPoint& gauge = *found;
    const CellLayout::Place place = layout_.place(gauge.cell);
    std::vector<Point>& references = points.elements[place.element].references;
    references.push_back(gauge.reference);
    put(place, static_cast<int>(references.size()) - 1, 1, {});
  }

  void add_face(int cell, int face) {
    if (!parts_.owns(cell)) return;
    const CellLayout::Place place = layout_.place(cell);
    const Element& element = parts_.plan.elements[place.element].element;
    const Point direction = element.face_direction(face);
    const double factor =
        reference_measure(element.kind.shape, dim_ - 1) / std::pow(parts_.units.length, dim_ - 1);
    const std::vector<double> weights =
        parts_.plan.weighted ? weigher_.on_face(cell, face) : std::vector(element.face.size(), 1.0);
    for (int point = 0; point < element.face.size(); ++point) {
      const int row = face * element.face.size() + point;
      const auto jacobian = face_maps_[place.element][row](*parts_.mesh, cell).jacobian;
      const auto metric = inverse(jacobian);
      Point normal{};
      for (int k = 0; k < 9; ++k) normal[k % 3] += direction[k / 3] * metric[k / 3][k % 3];
      const double length = std::hypot(normal[0], normal[1], normal[2]);
      for (double& entry : normal) entry /= length;
      const auto share =
          static_cast<double>(element.face.weights[point]) * weights[point] / weight_unit_;
      put(place, row, share * factor * determinant(jacobian) * length, normal);
    }
  }

  /// Gives the points added since the last call to one site.
  void finish_site(int formula, int first_reading, std::size_t first_term) {
    for (const auto& [key, number] : open_) {
      const auto [element, block, row] = key;
      points.elements[element].probes[number] = {block,         row,          formula,
                                                 first_reading, first_term++, open_.size()};
    }
    points.rows.push_back(open_.size());
    open_.clear();
  }

  SitePoints points;

 private:
  void put(const CellLayout::Place& place, int row, double weight, const Point& normal) {
    SitePoints::OfElement& own = points.elements[place.element];
    const std::size_t lanes = parts_.plan.lanes;
    const auto [entry, is_new] =
        open_.try_emplace({place.element, place.block, row}, own.probes.size());
    if (is_new) {
      own.probes.emplace_back();
      own.frames.resize(own.frames.size() + (1 + dim_) * lanes);
    }
    double* frame = &own.frames[entry->second * (1 + dim_) * lanes + place.lane];
    frame[0] = weight;
    for (int axis = 0; axis < dim_; ++axis) frame[(1 + axis) * lanes] = normal[axis];
  }

  const CellLayout& layout_;
  const SolverParts& parts_;
  int dim_;
  Weigher weigher_;
  double weight_unit_;
  std::vector<std::vector<CellMap>> face_maps_;     ///< [element][row]
  std::map<std::array<int, 3>, std::size_t> open_;  ///< The probe of each element, block and row.
};

}  // namespace

Scalars cell_volumes(const CellLayout& layout, int element, double weight_unit) {
  const SolverParts& parts = layout.parts;
  const ElementPlan& plan = parts.plan.elements[element];
  const std::size_t lanes = parts.plan.lanes;
  const std::size_t entries = plan.sizes.affine ? 1 : plan.sizes.points;
  const double factor = reference_measure(plan.element.kind.shape, plan.sizes.dim) /
                        std::pow(parts.units.length, plan.sizes.dim);
  const PointVolumes volumes_of(plan.element, parts.plan.weighted);
  const Weigher weigher(*parts.mesh, parts.plan, parts.controls.weight);
  Scalars volumes(parts.plan.precision, layout.ranges[element].blocks * entries * lanes);
  for (const int cell : layout.owned) {
    const CellLayout::Place place = layout.place(cell);
    if (place.element != element) continue;
    std::size_t next = place.block * entries * lanes + place.lane;
    std::vector<Wide> own = volumes_of(*parts.mesh, cell);
    if (parts.plan.weighted) {
      std::ranges::transform(
          own, weigher.inside(cell), own.begin(),
          [&](Wide volume, double weight) { return volume * weight / weight_unit; });
    }
    for (const Wide volume : own) {
      volumes.set(next, static_cast<double>(factor * volume));
      next += lanes;
    }
  }
  return volumes;
}

SitePoints site_points(const CellLayout& layout, std::size_t first_term, double weight_unit) {
  const SolverParts& parts = layout.parts;
  const MeasuringSummary& measuring = parts.law.measuring;
  SiteLister lister(layout, weight_unit);
  int first_reading = measuring.integrals + measuring.maxima;
  for (std::size_t number = 0; number < measuring.sites.size(); ++number) {
    const MeasuringSummary::Site& site = measuring.sites[number];
    if (site.is_gauge) lister.add_gauge(parts.controls.gauges[number]);
    for (const auto [cell, face] : parts.mesh->measured_faces[number]) lister.add_face(cell, face);
    lister.finish_site(site.formula, first_reading, first_term);
    first_reading += site.readings;
    first_term += site.readings * lister.points.rows.back();
  }
  return std::move(lister.points);
}

}  // namespace dgcc::runtime

#include "runtime/solver/geometry.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "runtime/element/weighted_mass.h"
#include "runtime/mesh/vectors.h"
#include "runtime/solver/conversions.h"
#include "runtime/solver/mean_rule.h"
#include "runtime/solver/stretch.h"
#include "runtime/solver/weigher.h"
#include "runtime/solver/weight_check.h"

namespace dgcc::runtime {
namespace {

/// The gradients of the reference coordinates at a point.
struct Metric {
  std::array<Point, 3> gradients{};
  double jacobian = 0;

  explicit Metric(const MappedPoint& point) : jacobian(determinant(point.jacobian)) {
    const auto& m = point.jacobian;
    for (int r = 0; r < 3; ++r) {
      for (int i = 0; i < 3; ++i) {
        gradients[r][i] = (m[(i + 1) % 3][(r + 1) % 3] * m[(i + 2) % 3][(r + 2) % 3] -
                           m[(i + 2) % 3][(r + 1) % 3] * m[(i + 1) % 3][(r + 2) % 3]) /
                          jacobian;
      }
    }
  }

  /// The outward normal of a face, over the cell's height there.
  Point normal(const Point& direction) const {
    Point sum{};
    for (int r = 0; r < 3; ++r) {
      for (int i = 0; i < 3; ++i) sum[i] += direction[r] * gradients[r][i];
    }
    return sum;
  }
};

double length(const Point& vector) { return std::hypot(vector[0], vector[1], vector[2]); }

}  // namespace

/// The points of one kind of element at which its geometry is needed; one, if it is affine.
struct GeometrySource::Probes {
  std::vector<CellMap> volume;
  std::vector<std::vector<CellMap>> faces;
  std::optional<MeanRule> mean;  ///< Not for an affine element.
  StretchFinder stretch;
  WeightedMass mass;

  Probes(const Element& element, bool weighted)
      : stretch(element.kind.shape, element.kind.geometry_order), mass(element) {
    const ElementKind& kind = element.kind;
    const auto maps = [&](const Rule& rule) {
      return maps_at(kind, std::span(rule.points).first(kind.affine ? 1 : rule.size()));
    };
    volume = maps(element.volume);
    for (int face = 0; face < face_count(kind.shape); ++face) {
      faces.push_back(maps(element.rule_on_face(face)));
    }
    if (!kind.affine) mean.emplace(element, weighted);
  }
};

namespace {

using Probes = GeometrySource::Probes;

class GeometryBuilder {
 public:
  GeometryBuilder(const SolverParts& parts, const Weight& weight, std::vector<Probes>& probes,
                  double size_unit)
      : kept_mesh_(mesh_for_kernels(parts)),
        mesh_(*kept_mesh_),
        plan_(parts.plan),
        weigher_(*parts.mesh, plan_, weight),
        probes_(probes),
        size_unit_(size_unit),
        inverse_heights_(mesh_.links.size()) {}

  void describe(int cell, std::vector<double>& entries) {
    const int index = plan_.index_of(mesh_.cells[cell]);
    const ElementPlan& element = plan_.elements[index];
    const kernels::GeometryLayout at(element.sizes);
    entries.resize(at.entries);
    describe_faces(cell, element, entries);
    if (plan_.weighted) weigh(cell, index, &entries[at.inverse_heights]);
    if (element.sizes.stretched) describe_stretch(cell, element, entries);
    const double mean_jacobian =
        element.sizes.affine ? determinant(probes_[index].volume[0](mesh_, cell).jacobian)
                             : describe_mean(cell, probes_[index], &entries[at.mean_weights]);
    if (element.sizes.has_mortars()) entries[at.size] = mean_jacobian / size_unit_;
    describe_metrics(cell, element, probes_[index], mean_jacobian, entries);
    if (element.sizes.dense_mass) describe_mass(index, entries);
    double* next = &entries[at.nodes];
    for (const int node : mesh_.nodes(cell)) {
      next = std::copy_n(mesh_.points[node].begin(), mesh_.dim, next);
    }
  }

 private:
  double inverse_height(int cell, int face) {
    double& largest = inverse_heights_[mesh_.cells[cell].first_face + face];
    if (largest > 0) return largest;
    const int index = plan_.index_of(mesh_.cells[cell]);
    const Point direction = plan_.elements[index].element.face_direction(face);
    for (const CellMap& map : probes_[index].faces[face]) {
      largest = std::max(largest, length(Metric(map(mesh_, cell)).normal(direction)));
    }
    return largest;
  }

  double penalty(int cell, int face) {
    return plan_.elements[plan_.index_of(mesh_.cells[cell])].stability.penalty *
           inverse_height(cell, face);
  }

  void describe_faces(int cell, const ElementPlan& element, std::vector<double>& entries) {
    const kernels::GeometryLayout at(element.sizes);
    const int faces = element.sizes.faces;
    for (int face = 0; face < faces; ++face) {
      const FaceLink& link = mesh_.link(cell, face);
      entries[at.inverse_heights + face] = inverse_height(cell, face);
      double& largest = entries[at.penalties + face] = penalty(cell, face);
      for (const FaceLink& other : mesh_.links_across(cell, face))
        largest = std::max(largest, penalty(other.neighbour, other.face));
      entries[at.conditions + face] = link.neighbour >= 0 ? 0 : link.condition + 1;
      if (!element.sizes.has_mortars()) continue;
      const Joint joint = mesh_.joint(cell, face);
      entries[at.joints + face] = joint.hangs() ? 1 : joint.is_split() ? -1 : 0;
    }
    const std::span<const double> inverse_heights(&entries[at.inverse_heights], faces);
    entries[at.width] = 1 / std::ranges::max(inverse_heights);
  }

  /// Finds the cell's weights, and shortens its heights as far as those shorten the step.
  void weigh(int cell, int index, double* inverse_heights) {
    weights_ = weigher_.inside(cell);
    std::vector<std::vector<double>> on_faces;
    for (int face = 0; face < plan_.elements[index].sizes.faces; ++face) {
      on_faces.push_back(weigher_.on_face(cell, face));
    }
    for (const double factor : probes_[index].mass.stiffenings(weights_, on_faces)) {
      *inverse_heights++ *= factor;
    }
    for (const auto& face : on_faces) weights_.insert(weights_.end(), face.begin(), face.end());
  }

  void describe_mass(int index, std::vector<double>& entries) {
    const kernels::Sizes& sizes = plan_.elements[index].sizes;
    const kernels::GeometryLayout at(sizes);
    std::vector<double> jacobians(sizes.points);
    for (int point = 0; point < sizes.points; ++point) {
      jacobians[point] = 1 / entries[at.inverse_jacobians + point];
    }
    std::ranges::copy(probes_[index].mass.relative_inverse(jacobians).entries,
                      &entries[at.inverse_mass]);
  }

  double weight_at(int point) const { return plan_.weighted ? weights_[point] : 1; }

  const Stretch& stretch_of(int cell) {
    stretches_.resize(mesh_.cells.size());
    std::optional<Stretch>& known = stretches_[cell];
    if (!known) known = probes_[plan_.index_of(mesh_.cells[cell])].stretch(mesh_, cell);
    return *known;
  }

  /// The two bounds on the viscosity across a face, as templates/shocks/stretch.h uses them.
  std::array<double, 2> stretch_across(int cell, int face) {
    const int index = plan_.index_of(mesh_.cells[cell]);
    const Stretch& stretch = stretch_of(cell);
    std::array<double, 2> bounds{};
    for (const CellMap& map : probes_[index].faces[face]) {
      const MappedPoint point = map(mesh_, cell);
      const Point normal = Metric(point).normal(plan_.elements[index].element.face_direction(face));
      const auto square = [&](double power) {
        const Point scaled = stretch.scaled(normal, point, power);
        return vectors::dot(scaled, scaled) / vectors::dot(normal, normal);
      };
      bounds = {std::max(bounds[0], square(1)),
                std::max(bounds[1], square(0.5) / stretch.axes[0].ratio)};
    }
    return bounds;
  }

  void describe_stretch(int cell, const ElementPlan& element, std::vector<double>& entries) {
    const kernels::GeometryLayout at(element.sizes);
    double* next = &entries[at.long_axes];
    for (const Stretch::Axis& axis : std::span(stretch_of(cell).axes).first(mesh_.dim - 1)) {
      const Point& direction = element.sizes.affine ? axis.direction : axis.reference;
      next = std::copy_n(direction.begin(), mesh_.dim, next);
      *next++ = axis.ratio;
    }
    for (int face = 0; face < element.sizes.faces; ++face) {
      std::array<double, 2> bounds = stretch_across(cell, face);
      for (const FaceLink& link : mesh_.links_across(cell, face)) {
        const std::array<double, 2> other = stretch_across(link.neighbour, link.face);
        bounds = {std::max(bounds[0], other[0]), std::max(bounds[1], other[1])};
      }
      std::ranges::copy(bounds, &entries[at.face_stretches + 2 * face]);
    }
  }

  /// Returns the mean Jacobian.
  double describe_mean(int cell, const Probes& probes, double* weights) const {
    const std::vector<Wide> sums =
        probes.mean->integrals(mesh_.points, mesh_.nodes(cell), weights_);
    const Wide mean = std::accumulate(sums.begin(), sums.end(), Wide{0});
    for (const Wide sum : sums) *weights++ = static_cast<double>(sum / mean);
    return static_cast<double>(mean);
  }

  void describe_metrics(int cell, const ElementPlan& element, const Probes& probes,
                        double mean_jacobian, std::vector<double>& entries) const {
    const kernels::GeometryLayout at(element.sizes);
    const bool affine = element.sizes.affine;
    const int dim = mesh_.dim;
    int point = 0;
    const auto weight = [&](const Metric& metric) {
      return affine ? 1 : weight_at(point) * metric.jacobian / mean_jacobian;
    };
    const auto put = [&](int& next, const Metric& metric, double factor) {
      for (int k = 0; k < dim * dim; ++k)
        entries[next++] = factor * metric.gradients[k / dim][k % dim];
    };
    int next_metric = at.metrics;
    int next_jacobian = at.inverse_jacobians;
    for (const CellMap& map : probes.volume) {
      const Metric metric(map(mesh_, cell));
      put(next_metric, metric, weight(metric));
      if (!affine) entries[next_jacobian++] = 1 / weight(metric);
      ++point;
    }
    int next_frame = at.frames;
    next_metric = at.face_metrics;
    for (int face = 0; face < element.sizes.faces; ++face) {
      for (const CellMap& map : probes.faces[face]) {
        const Metric metric(map(mesh_, cell));
        const Point normal = metric.normal(element.element.face_direction(face));
        const double size = length(normal);
        for (int axis = 0; axis < dim; ++axis) entries[next_frame++] = normal[axis] / size;
        entries[next_frame++] = size * weight(metric);
        if (!affine) put(next_metric, metric, 1);
        ++point;
      }
    }
  }

  std::shared_ptr<const Mesh> kept_mesh_;
  const Mesh& mesh_;
  const KernelPlan& plan_;
  Weigher weigher_;
  std::vector<double> weights_;  ///< The present cell's, at its volume's points and each face's.
  std::vector<Probes>& probes_;
  double size_unit_;
  std::vector<double> inverse_heights_;  ///< Like Mesh::links; 0 until asked for.
  std::vector<std::optional<Stretch>> stretches_;
};

}  // namespace

GeometrySource::GeometrySource(const SolverParts& parts, Weight weight)
    : weight_(std::move(weight)) {
  const Communicator& ranks = *parts.communicator;
  check_weight(*parts.coarse_mesh, weight_, [&](int cell) {
    return parts.adapts() ? cell % ranks.size() == ranks.rank() : parts.owns(cell);
  });
  for (const ElementPlan& element : parts.plan.elements)
    probes_.emplace_back(element.element, parts.plan.weighted);
  if (parts.plan.has_mortars()) size_unit_ = typical_weight(*parts.coarse_mesh, weight_);
}

GeometrySource::~GeometrySource() = default;

std::vector<Scalars> GeometrySource::build(const CellLayout& layout) {
  GeometryBuilder builder(layout.parts, weight_, probes_, size_unit_);
  return gather_into_blocks(
      layout, memo_,
      [](const kernels::Sizes& sizes) { return kernels::GeometryLayout(sizes).entries; },
      [&](int cell, std::vector<double>& entries) { builder.describe(cell, entries); });
}

std::vector<Scalars> gather_into_blocks(
    const CellLayout& layout, CellMemo& memo,
    const std::function<int(const kernels::Sizes&)>& entries_of,
    const std::function<void(int cell, std::vector<double>& entries)>& describe) {
  const KernelPlan& plan = layout.parts.plan;
  std::vector<Scalars> arrays;
  std::vector<double> unkept;
  if (layout.parts.adapts()) memo.follow(layout);
  for (std::size_t element = 0; element < plan.elements.size(); ++element) {
    const BlockRange& range = layout.ranges[element];
    const std::size_t count = entries_of(plan.elements[element].sizes);
    const int slots = range.blocks * plan.lanes;
    Scalars& array = arrays.emplace_back(plan.precision, count * slots);
    for (int slot = 0; slot < slots; ++slot) {
      const int cell = layout.cell_in_slot[range.first_slot + slot];
      unkept.clear();
      std::vector<double>& entries = layout.parts.adapts() ? memo[cell] : unkept;
      if (entries.empty()) describe(cell, entries);
      array.set_every(plan.lanes, first_of_slot(slot, count, plan.lanes), entries);
    }
  }
  return arrays;
}

std::vector<CellMap> maps_at(const ElementKind& kind, std::span<const Point> points) {
  std::vector<CellMap> maps;
  for (const Point& point : points) maps.emplace_back(kind.shape, kind.geometry_order, point);
  return maps;
}

Matrix position_weights(const ElementKind& kind, std::span<const Point> points) {
  if (kind.geometry_order == 1) return corner_weights(kind.shape, points);
  Matrix weights(static_cast<int>(points.size()), 0);
  for (const CellMap& map : maps_at(kind, points)) {
    weights.columns = static_cast<int>(map.values().size());
    weights.entries.insert(weights.entries.end(), map.values().begin(), map.values().end());
  }
  return weights;
}

Matrix position_slopes(const ElementKind& kind, std::span<const Point> points) {
  const int dim = dimension(kind.shape);
  Matrix slopes(static_cast<int>(points.size()), 0);
  for (const CellMap& map : maps_at(kind, points)) {
    slopes.columns = dim * static_cast<int>(map.derivatives().size());
    for (int axis = 0; axis < dim; ++axis) {
      for (const Point& derivative : map.derivatives()) slopes.entries.push_back(derivative[axis]);
    }
  }
  return slopes;
}

Matrix gradient_slopes(const Element& element, std::span<const Point> points) {
  std::vector<Matrix> parts{position_slopes(element.kind, points)};
  for (int axis = 0; axis < dimension(element.kind.shape); ++axis) {
    parts.push_back(element.basis.derivatives(points, axis));
  }
  return side_by_side(parts);
}

Point position_of(const Mesh& mesh, const CellPoint& point) {
  const Cell& cell = mesh.cells[point.cell];
  return CellMap(cell.shape, cell.geometry_order, point.reference)(mesh, point.cell).position;
}

}  // namespace dgcc::runtime

#include "runtime/solver/medium.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/solver/coefficient_fit.h"
#include "runtime/solver/geometry.h"

namespace dgcc::runtime {
namespace {

using kernels::CoefficientLayout;

/// Polynomials that fit a smooth function differ on their face by a few times their misfit.
constexpr double true_jump_in_misfits = 30;
constexpr double large_jump = 0.02;

std::vector<CoefficientLayout> coefficient_layouts(const MediumSummary& medium,
                                                   const kernels::Sizes& sizes) {
  int first = kernels::MediumLayout(sizes, medium.has_interfaces).first_coefficient;
  std::vector<CoefficientLayout> layouts;
  for (const CoefficientSummary& coefficient : medium.coefficients) {
    first = layouts.emplace_back(sizes, coefficient.kind, first).end;
  }
  return layouts;
}

class MediumBuilder {
 public:
  MediumBuilder(const SolverParts& parts, const CoefficientSource& source)
      : parts_(parts), mesh_(*parts.mesh), source_(source), fitter_(parts, source) {
    for (const ElementPlan& plan : parts.plan.elements) {
      const std::vector<Point> points = plan.element.checked_points();
      Tables& tables = tables_.emplace_back(coefficient_layouts(parts.law.medium, plan.sizes),
                                            maps_at(plan.element.kind, points));
      for (int axis = 0; axis < mesh_.dim; ++axis) {
        tables.derivatives.emplace_back(plan.element.basis.derivatives(points, axis));
      }
    }
  }

  void describe(int cell, std::vector<double>& entries) {
    const Tables& tables = tables_[kind_index(cell)];
    entries.assign(tables.layouts.back().end, 0);
    for (std::size_t k = 0; k < tables.layouts.size(); ++k) {
      const CoefficientLayout& at = tables.layouts[k];
      const std::vector<double> own = fitter_.at_checked_points(cell, fitter_.fits(cell)[k]);
      std::copy_n(own.begin(), at.outside - at.values, &entries[at.values]);
      for (int face = 0; face < face_count(mesh_.cells[cell].shape); ++face) {
        describe_face(cell, face, k, own, entries);
      }
      if (at.end > at.slopes) describe_slopes(cell, fitter_.fits(cell)[k], &entries[at.slopes]);
      for (int i = at.mean; i < at.end; ++i) entries[i] /= source_.units[k];
    }
  }

 private:
  struct Tables {
    Tables(std::vector<CoefficientLayout> given, std::vector<CellMap> at_checked)
        : layouts(std::move(given)), maps(std::move(at_checked)) {}

    std::vector<CoefficientLayout> layouts;
    std::vector<CellMap> maps;
    std::vector<PlainMatrix> derivatives;  ///< [reference axis]
  };

  int kind_index(int cell) const { return parts_.plan.index_of(mesh_.cells[cell]); }

  void describe_slopes(int cell, const Fit& fit, double* slopes) const {
    const Tables& tables = tables_[kind_index(cell)];
    std::vector<std::vector<double>> along;
    for (const PlainMatrix& derivative : tables.derivatives)
      along.push_back(derivative(fit.nodes, 0));
    std::array<Point, 3> metric{};
    for (std::size_t point = 0; point < tables.maps.size(); ++point) {
      if (point == 0 || !mesh_.cells[cell].affine) {
        metric = inverse(tables.maps[point](mesh_, cell).jacobian);
      }
      for (int axis = 0; axis < mesh_.dim; ++axis, ++slopes) {
        for (int r = 0; r < mesh_.dim; ++r) {
          *slopes += along[r][point] * metric[r][axis] * parts_.units.length;
        }
      }
    }
  }

  /// Which of a cell's checked points lie on this side's points of a face, and then on its nodes.
  const std::vector<int>& points_across(const FaceLink& link) {
    const int index = kind_index(link.neighbour);
    std::vector<int>& points = across_[{index, link.face, link.orientation}];
    if (!points.empty()) return points;
    const auto& [element, sizes, operators, stability] = parts_.plan.elements[index];
    for (const int i : element.matching_points(link.orientation)) {
      points.push_back(sizes.points + link.face * sizes.face_points + i);
    }
    for (const int i : element.matching_nodes(link.orientation)) {
      points.push_back(sizes.points + sizes.surface_points() + element.face_nodes[link.face][i]);
    }
    return points;
  }

  void describe_face(int cell, int face, std::size_t k, const std::vector<double>& own,
                     std::vector<double>& entries) {
    constexpr std::uint8_t unturned = 0b11100100;
    const kernels::Sizes& s = parts_.plan.elements[kind_index(cell)].sizes;
    const CoefficientLayout& at = tables_[kind_index(cell)].layouts[k];
    const CoefficientSummary& coefficient = parts_.law.medium.coefficients[k];
    FaceLink link = mesh_.link(cell, face);
    if (link.neighbour < 0) link = {cell, 0, static_cast<std::uint8_t>(face), unturned};
    const Fit& beyond = fitter_.fits(link.neighbour)[k];
    const std::vector<double> other = fitter_.at_checked_points(link.neighbour, beyond);
    const std::vector<int>& points = points_across(link);
    double jump = 0;
    double size = 0;
    for (int i = 0; i < s.face_points; ++i) {
      const double inside = own[s.points + face * s.face_points + i];
      jump = std::max(jump, std::abs(other[points[i]] - inside));
      size = std::max({size, std::abs(other[points[i]]), std::abs(inside)});
      entries[at.outside + (coefficient.kind.is_flat ? face : face * s.face_points + i)] =
          other[points[i]];
    }
    for (int i = 0; i < s.face_nodes && !coefficient.kind.is_flat; ++i) {
      entries[at.outside + s.surface_points() + face * s.face_nodes + i] =
          other[points[s.face_points + i]];
    }
    if (!parts_.law.medium.has_interfaces) return;
    const double misfit = fitter_.fits(cell)[k].misfit + beyond.misfit;
    const double spread = std::abs(std::ranges::max(own) - std::ranges::min(own)) +
                          std::abs(std::ranges::max(other) - std::ranges::min(other));
    const bool is_true = jump > true_jump_in_misfits * misfit + 1e-10 * (size + spread);
    const bool is_large = jump > large_jump * size + 1e-10 * spread;
    if (coefficient.shapes_waves ? is_true || is_large : coefficient.may_step && is_true) {
      entries[face] = 1;
    }
  }

  const SolverParts& parts_;
  const Mesh& mesh_;
  const CoefficientSource& source_;
  CoefficientFitter fitter_;
  std::vector<Tables> tables_;
  std::map<std::tuple<int, int, int>, std::vector<int>> across_;
};

}  // namespace

int medium_entries(const MediumSummary& medium, const kernels::Sizes& sizes) {
  return medium.coefficients.empty() ? 0 : coefficient_layouts(medium, sizes).back().end;
}

std::vector<Scalars> build_medium(const CellLayout& layout, const CoefficientSource& source) {
  MediumBuilder builder(layout.parts, source);
  return gather_into_blocks(
      layout,
      [&](const kernels::Sizes& sizes) { return medium_entries(layout.parts.law.medium, sizes); },
      [&](int cell, std::vector<double>& entries) { builder.describe(cell, entries); });
}

}  // namespace dgcc::runtime

#include "runtime/solver/medium.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/solver/adapting/mortar_values.h"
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

}  // namespace

class MediumSource::Builder {
 public:
  Builder(const SolverParts& parts, CoefficientFitter& fitter) : parts_(parts), fitter_(fitter) {
    if (parts.plan.has_mortars()) across_mortars_.emplace(parts.plan.elements[0].element);
    for (const ElementPlan& plan : parts.plan.elements) {
      const std::vector<Point> points = plan.element.checked_points();
      Tables& tables = tables_.emplace_back(coefficient_layouts(parts.law.medium, plan.sizes),
                                            maps_at(plan.element.kind, points));
      for (int axis = 0; axis < mesh().dim; ++axis) {
        tables.derivatives.emplace_back(plan.element.basis.derivatives(points, axis));
      }
    }
  }

  CellMemo memo;

  void describe(int cell, std::vector<double>& entries) {
    const Tables& tables = tables_[kind_index(cell)];
    entries.assign(tables.layouts.back().end, 0);
    for (std::size_t k = 0; k < tables.layouts.size(); ++k) {
      const CoefficientLayout& at = tables.layouts[k];
      const std::vector<double> own =
          fitter_.at_checked_points(kind_index(cell), fitter_.fits(cell)[k]);
      std::copy_n(own.begin(), at.outside - at.values, &entries[at.values]);
      for (int face = 0; face < face_count(mesh().cells[cell].shape); ++face) {
        describe_face(cell, face, k, own, entries);
      }
      if (at.end > at.slopes) describe_slopes(cell, fitter_.fits(cell)[k], &entries[at.slopes]);
      for (int i = at.mean; i < at.end; ++i) entries[i] /= fitter_.source().units[k];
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

  /// A coefficient across a face.
  struct Beyond {
    std::vector<double> values;  ///< At this side's points, and then at its nodes.
    double misfit = 0;
    double spread = 0;
  };

  const Mesh& mesh() const { return *parts_.mesh; }
  int kind_index(int cell) const { return parts_.plan.index_of(mesh().cells[cell]); }

  void describe_slopes(int cell, const Fit& fit, double* slopes) const {
    const Tables& tables = tables_[kind_index(cell)];
    std::vector<std::vector<double>> along;
    for (const PlainMatrix& derivative : tables.derivatives)
      along.push_back(derivative(fit.nodes, 0));
    std::array<Point, 3> metric{};
    for (std::size_t point = 0; point < tables.maps.size(); ++point) {
      if (point == 0 || !mesh().cells[cell].affine) {
        metric = inverse(tables.maps[point](mesh(), cell).jacobian);
      }
      for (int axis = 0; axis < mesh().dim; ++axis, ++slopes) {
        for (int r = 0; r < mesh().dim; ++r) {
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

  Beyond seen_through(const FaceLink& link, std::size_t k) {
    const Fit& fit = fitter_.fits(link.neighbour)[k];
    const std::vector<double> all = fitter_.at_checked_points(kind_index(link.neighbour), fit);
    Beyond beyond{{}, fit.misfit, std::ranges::max(all) - std::ranges::min(all)};
    for (const int point : points_across(link)) beyond.values.push_back(all[point]);
    return beyond;
  }

  /// Across a mortar it is carried as the state is, so that a state at rest stays so.
  Beyond beyond_face(int cell, int face, std::size_t k) {
    FaceLink link = mesh().link(cell, face);
    if (link.neighbour < 0) link = {cell, 0, static_cast<std::uint8_t>(face), same_orientation};
    const Joint joint = mesh().joint(cell, face);
    if (joint.mortar < 0) return seen_through(link, k);
    if (joint.hangs()) {
      Beyond whole = seen_through({link.neighbour, 0, link.face, same_orientation}, k);
      whole.values = across_mortars_->on_part(whole.values, joint.part, link.orientation);
      return whole;
    }
    Beyond joined;
    std::vector<std::vector<double>> parts;
    for (const FaceLink& part : mesh().links_across(cell, face)) {
      Beyond seen = seen_through(part, k);
      joined = {{}, std::max(joined.misfit, seen.misfit), std::max(joined.spread, seen.spread)};
      parts.push_back(std::move(seen.values));
    }
    joined.values = across_mortars_->on_whole(parts);
    return joined;
  }

  void describe_face(int cell, int face, std::size_t k, const std::vector<double>& own,
                     std::vector<double>& entries) {
    const kernels::Sizes& s = parts_.plan.elements[kind_index(cell)].sizes;
    const CoefficientLayout& at = tables_[kind_index(cell)].layouts[k];
    const CoefficientSummary& coefficient = parts_.law.medium.coefficients[k];
    const Beyond beyond = beyond_face(cell, face, k);
    const std::vector<double>& other = beyond.values;
    double jump = 0;
    double size = 0;
    for (int i = 0; i < s.face_points; ++i) {
      const double inside = own[s.points + face * s.face_points + i];
      jump = std::max(jump, std::abs(other[i] - inside));
      size = std::max({size, std::abs(other[i]), std::abs(inside)});
      entries[at.outside + (coefficient.kind.is_flat ? face : face * s.face_points + i)] = other[i];
    }
    for (int i = 0; i < s.face_nodes && !coefficient.kind.is_flat; ++i) {
      entries[at.outside + s.surface_points() + face * s.face_nodes + i] = other[s.face_points + i];
    }
    if (coefficient.kind.is_flat && mesh().joint(cell, face).is_split()) {
      double sum = 0;
      for (const FaceLink& part : mesh().links_across(cell, face))
        sum += fitter_.fits(part.neighbour)[k].nodes[0];
      entries[at.outside + face] = sum / s.face_parts();
    }
    if (!parts_.law.medium.has_interfaces) return;
    const double misfit = fitter_.fits(cell)[k].misfit + beyond.misfit;
    const double spread = std::ranges::max(own) - std::ranges::min(own) + beyond.spread;
    const bool is_true = jump > true_jump_in_misfits * misfit + 1e-10 * (size + spread);
    const bool is_large = jump > large_jump * size + 1e-10 * spread;
    if (coefficient.shapes_waves ? is_true || is_large : coefficient.may_step && is_true) {
      entries[face] = 1;
    }
  }

  const SolverParts& parts_;
  CoefficientFitter& fitter_;
  std::optional<MortarValues> across_mortars_;
  std::vector<Tables> tables_;
  std::map<std::tuple<int, int, int>, std::vector<int>> across_;
};

int medium_entries(const MediumSummary& medium, const kernels::Sizes& sizes) {
  return medium.coefficients.empty() ? 0 : coefficient_layouts(medium, sizes).back().end;
}

MediumSource::MediumSource(const SolverParts& parts, const Controls& controls)
    : fitter_(parts, controls), builder_(std::make_unique<Builder>(parts, fitter_)) {}

MediumSource::~MediumSource() = default;

std::vector<Scalars> MediumSource::build(const CellLayout& layout) {
  std::vector<Scalars> arrays = gather_into_blocks(
      layout, builder_->memo,
      [&](const kernels::Sizes& sizes) { return medium_entries(layout.parts.law.medium, sizes); },
      [&](int cell, std::vector<double>& entries) { builder_->describe(cell, entries); });
  fitter_.tidy();
  return arrays;
}

}  // namespace dgcc::runtime

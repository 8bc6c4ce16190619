#include "codegen/kernel_work.h"

#include <algorithm>

#include "codegen/flux_forms.h"
#include "codegen/law_source.h"
#include "codegen/point_function.h"
#include "runtime/solver/runge_kutta.h"

namespace dgcc::codegen {
namespace {

/// The stored fields that a stage's combinations read, on average.
double terms_per_stage(const runtime::Scheme& scheme) {
  const auto stored = [](const std::vector<double>& weights, std::size_t count) {
    return std::count_if(weights.begin(), weights.begin() + static_cast<int>(count),
                         [](double weight) { return weight != 0; });
  };
  const std::size_t stages = scheme.rows.size();
  auto terms = stored(scheme.error_weights, stages - 1) + 1;
  for (std::size_t row = 1; row < stages; ++row) terms += stored(scheme.rows[row].weights, row) + 1;
  return static_cast<double>(terms) / static_cast<double>(stages);
}

std::vector<KernelWork> work_for_one_cell(dsl::Law law, const runtime::ElementPlan& element,
                                          const runtime::Scheme& scheme, double scalar) {
  const kernels::Sizes& s = element.sizes;
  const double products = runtime::product_flops(element);
  const auto operations = [&](const std::vector<dsl::NodeId>& roots) {
    return operation_count(law.graph, roots);
  };
  const kernels::GeometryLayout geometry(s);
  const double values = s.field_entries();
  const double stages = static_cast<double>(scheme.rows.size());
  const double terms = terms_per_stage(scheme);
  const double bounds = law.positive.empty() ? 0 : 2 * values;
  const double pointwise =
      s.points * (operations(reference_fluxes(law)) + operations(law.weak.source)) +
      s.surface_points() * (operations(factored_riemann(law).roots) + s.components);
  const double face_links = 2.0 * s.faces * sizeof(unsigned);
  const double geometry_entries = s.affine ? geometry.constant_entries : geometry.face_metrics;
  const int face_nodes = s.faces * s.face_nodes;
  const double transform = 2.0 * s.nodes * (s.tensor ? s.dim * (s.order + 1) : s.nodes);
  const double sensing = (s.nodes + face_nodes) * operations(values_of(law.sensors)) +
                         s.sensors * (transform + 5 * s.nodes + 4 * face_nodes);
  const double corners = s.corners * static_cast<double>(sizeof(unsigned));
  return {{"first_stage", 4 * values + bounds, 3 * values * scalar},
          {"stage", products + pointwise + values * (2 * terms + 3) + bounds,
           (values * (terms + 3 - 1 / stages) + geometry_entries) * scalar + face_links},
          {"detect", sensing, values * scalar + face_links},
          {"smooth", static_cast<double>(s.corners), corners + scalar},
          {"traces", 0, corners}};
}

}  // namespace

std::vector<KernelWork> count_work(const dsl::Law& law, const runtime::SolverParts& parts) {
  const runtime::KernelPlan& plan = parts.plan;
  std::vector<double> cells(plan.elements.size());
  for (int cell = 0; cell < static_cast<int>(parts.mesh->cells.size()); ++cell) {
    if (parts.owns(cell)) ++cells[plan.index_of(parts.mesh->cells[cell])];
  }
  std::vector<KernelWork> total;
  for (std::size_t element = 0; element < cells.size(); ++element) {
    const std::vector<KernelWork> each =
        work_for_one_cell(law, plan.elements[element], scheme_of(parts.controls.integrator),
                          static_cast<double>(plan.scalar_bytes()));
    total.resize(each.size());
    for (std::size_t kernel = 0; kernel < each.size(); ++kernel) {
      total[kernel].name = each[kernel].name;
      total[kernel].flops += cells[element] * each[kernel].flops;
      total[kernel].bytes += cells[element] * each[kernel].bytes;
    }
  }
  return total;
}

}  // namespace dgcc::codegen

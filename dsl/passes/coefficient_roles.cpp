#include "dsl/passes/coefficient_roles.h"

#include <algorithm>
#include <set>

#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/products.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

constexpr Inputs of_place = bit(Input::Position) | bit(Input::Datum);

bool is_step_function(Op op) { return is_condition(op) || op == Op::Sign || op == Op::Floor; }

bool changes_only_by_steps(const Graph& graph, NodeId root) {
  std::set<NodeId> sloping;
  for (const NodeId id : graph.dependents({root}, of_place)) {
    const Node& node = graph[id];
    const auto slopes = [&](NodeId operand) { return sloping.contains(operand); };
    if (is_step_function(node.op)) continue;
    if (node.op == Op::Input || std::ranges::any_of(node.operands, slopes)) sloping.insert(id);
  }
  return !sloping.contains(root);
}

/// The diagonal of the wave matrix.
std::vector<NodeId> own_speeds(Law& law) {
  try {
    const std::vector<NodeId> matrix = wave_matrix(
        law.graph, rows_dot_normal(law.graph, law.flux, law.dim), law.products, law.dim);
    std::vector<NodeId> diagonal;
    for (int c = 0; c < law.components; ++c) diagonal.push_back(matrix[c * (law.components + 1)]);
    return diagonal;
  } catch (const NoDerivative&) {
    return law.flux;
  }
}

void append_addresses(std::vector<NodeId*>& all, std::vector<NodeId>& roots) {
  for (NodeId& root : roots) all.push_back(&root);
}

std::vector<NodeId*> kernel_roots(Law& law) {
  std::vector<NodeId*> all{&law.wavespeed};
  Measuring& measuring = law.measuring;
  for (auto* roots : {&law.flux,
                      &law.source,
                      &law.products,
                      &law.forcing,
                      &law.viscous,
                      &law.initial,
                      &law.exact,
                      &law.exact_gradient,
                      &law.equilibrium,
                      &law.output_values,
                      &law.weak.flux,
                      &law.weak.source,
                      &law.diffusion.carriers,
                      &law.diffusion.carried,
                      &law.adapt_limits,
                      &measuring.integrals,
                      &measuring.maxima,
                      &law.stiff.source,
                      &law.stiff.rest,
                      &law.stiff.at_exact,
                      &law.stiff.forcing,
                      &law.weak.stiff_source}) {
    append_addresses(all, *roots);
  }
  for (auto& formula : measuring.formulas) append_addresses(all, formula);
  for (Measuring::Statistic& statistic : measuring.statistics) all.push_back(&statistic.value);
  for (Boundary& boundary : law.boundaries) {
    for (auto* roots : {&boundary.outside, &boundary.has_inflow, &boundary.inflow}) {
      append_addresses(all, *roots);
    }
  }
  for (Quantity& quantity : law.positive) all.push_back(&quantity.value);
  for (Quantity& sensor : law.sensors) all.push_back(&sensor.value);
  if (law.weight) all.push_back(&*law.weight);
  if (law.floor) all.push_back(&law.floor->height);
  return all;
}

}  // namespace

bool may_jump(const Graph& graph, NodeId root) {
  return std::ranges::any_of(graph.dependents({root}, of_place), [&](NodeId id) {
    const Op op = graph[id].op;
    return is_step_function(op) || op == Op::Mod || op == Op::Call || op == Op::Table ||
           op == Op::Scramble;
  });
}

void assign_roles(Law& law) {
  const Graph& graph = law.graph;
  std::vector<Coefficient>& all = law.medium.coefficients;
  if (all.empty()) return;
  for (const int index : indices_in(graph, values_at(kernel_roots(law)), Input::FieldGradient)) {
    all[index / law.dim].role.is_differentiated = true;
  }
  for (const int k : indices_in(graph, own_speeds(law), Input::Field)) {
    all[k].role.is_sampled = !all[k].role.is_differentiated;
  }
  for (Coefficient& each : all) {
    each.role.may_cut_cells = each.role.is_sampled &&
                              graph.depends_on({each.value}, Input::Position) &&
                              may_jump(graph, each.value);
    each.role.is_piecewise_constant = !each.is_equilibrium &&
                                      changes_only_by_steps(graph, each.value) &&
                                      !each.role.may_cut_cells;
  }
  for (const auto* terms : {&law.flux, &law.products}) {
    for (const int k : indices_in(graph, *terms, Input::Field)) all[k].role.shapes_waves = true;
  }
  for (const int index : indices_in(graph, law.products, Input::FieldGradient)) {
    Coefficient& sloping = all[index / law.dim];
    sloping.role.may_step = may_jump(graph, sloping.value);
  }
}

std::vector<NodeId> written_equilibrium(const Law& law) {
  std::vector<NodeId> state = law.equilibrium;
  for (NodeId& entry : state) {
    const Node& node = law.graph[entry];
    if (node.op != Op::Input || node.input != Input::Field) continue;
    const Coefficient& held = law.medium.coefficients[node.index];
    if (held.is_equilibrium) entry = held.value;
  }
  return state;
}

std::vector<NodeId*> point_roots(Law& law) {
  std::vector<NodeId*> all = kernel_roots(law);
  append_addresses(all, law.diffusion.flux);
  append_addresses(all, law.diffusion.resting);
  return all;
}

std::vector<NodeId*> two_sided_roots(Law& law) {
  std::vector<NodeId*> all{&law.face_speed};
  WeakForm& weak = law.weak;
  for (auto* roots :
       {&law.riemann, &law.penalty, &weak.face, &weak.path, &weak.uneven_face, &weak.interface}) {
    append_addresses(all, *roots);
  }
  if (weak.is_uneven) all.push_back(&*weak.is_uneven);
  return all;
}

std::vector<NodeId> values_at(const std::vector<NodeId*>& roots) {
  std::vector<NodeId> values;
  for (const NodeId* root : roots) values.push_back(*root);
  return values;
}

}  // namespace dgcc::dsl

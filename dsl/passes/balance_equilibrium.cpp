#include "dsl/passes/balance.h"
#include "dsl/passes/coefficient_roles.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/products.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

/// A boundary's condition is put to the departure from the equilibrium as it was written, and not
/// as the cell holds it.
void shift_boundaries(Law& law) {
  Graph& graph = law.graph;
  Entrywise algebra(graph);
  const Nodes exact = written_equilibrium(law);
  const Nodes error = algebra.difference(law.equilibrium, exact);
  const Nodes mean_error = algebra.difference(mean_over_cell(graph, law.equilibrium), exact);
  const Substitution shifted{
      {Input::State, algebra.difference(graph.inputs(Input::State, law.components), error)},
      {Input::Mean, algebra.difference(graph.inputs(Input::Mean, law.components), mean_error)}};
  for (Boundary& boundary : law.boundaries) {
    boundary.outside = algebra.sum(substitute(graph, boundary.outside, shifted), error);
    boundary.has_inflow = substitute(graph, boundary.has_inflow, shifted);
    boundary.inflow = substitute(graph, boundary.inflow, shifted);
  }
}

}  // namespace

void balance_equilibrium(Law& law) {
  Graph& graph = law.graph;
  Entrywise algebra(graph);
  const Substitution resting{{Input::State, law.equilibrium},
                             {Input::Outside, at_outside(graph, law.equilibrium)},
                             {Input::Gradient, gradient_of(graph, law.equilibrium, law.dim)}};
  const auto departure = [&](Nodes& roots, std::size_t entries_kept = 0) {
    if (roots.empty()) return;
    const Nodes terms(roots.begin(), roots.end() - static_cast<int>(entries_kept));
    roots = algebra.difference(roots, substitute(graph, terms, resting));
  };
  WeakForm& weak = law.weak;
  for (Nodes* roots : {&weak.flux, &weak.source, &law.viscous, &law.penalty}) departure(*roots);
  weak.source = algebra.sum(weak.source, law.stiff.is_present() ? law.stiff.forcing : law.forcing);
  weak.stiff_source = law.stiff.source;
  departure(weak.stiff_source);
  weak.stiff_source = algebra.difference(weak.stiff_source, law.stiff.at_exact);
  departure(weak.face, 1);
  departure(weak.interface, 1);
  balance_diffusion(law);
  shift_boundaries(law);
}

}  // namespace dgcc::dsl

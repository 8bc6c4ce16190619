#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/lower.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/products.h"
#include "dsl/passes/roles.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

constexpr Inputs of_place = bit(Input::Position) | bit(Input::Field);

/// `roots`, with the slope of each subject worked out if it reads none of `varying`.
Nodes with_known_slopes(const Lowering& lowering, const Nodes& roots, Inputs varying) {
  Graph& graph = lowering.law.graph;
  Nodes slopes;
  for (const GradientSubject& subject : lowering.elaborator.gradient_subjects()) {
    const bool varies = (graph.inputs_of({subject.value}) & varying) != 0;
    for (const NodeId known : subject.gradient) {
      slopes.push_back(varies ? graph.input(Input::Gradient, static_cast<int>(slopes.size()))
                              : known);
    }
  }
  return substitute(graph, roots, {{Input::Gradient, slopes}}, Zeros::Absorb);
}

/// [entry * dim + axis], with the elaborator's stand-ins for the gradients.
Nodes written_diffusion(const Lowering& lowering, const StateVariable& variable,
                        const Statement& given) {
  Graph& graph = lowering.law.graph;
  Entrywise algebra(graph);
  const std::string& name = given.name.text;
  const Context context{fmt::format("the diffusion of '{}'", name), reads::cell};
  Nodes sum(variable.shape.size() * lowering.law.dim, graph.constant(0));
  for (const Expression& part : given.value().parts()) {
    const Nodes written = lowering.elaborator.evaluate_flux(part, context, variable);
    Nodes flux = with_known_slopes(lowering, written, bit(Input::State) | of_place);
    // The slope of a formula of position may be a factor, as the direction of fibres is.
    if (!is_affine_in_derivatives(graph, flux)) {
      flux = with_known_slopes(lowering, written, bit(Input::State) | bit(Input::Field));
    }
    if (!is_affine_in_derivatives(graph, flux)) {
      throw Problem(part.span,
                    context.name +
                        " must be linear in the derivatives, as 'k * grad(a)' is; the factor may "
                        "depend on the state, fields and the time, but not on a derivative");
    }
    if (!algebra.are_zero(without_derivatives(graph, flux))) {
      throw Problem(part.span,
                    fmt::format("{} must be linear in the derivatives, but a part of it has none; "
                                "move that part to 'flux {}', with the opposite sign",
                                context.name, name));
    }
    sum = algebra.sum(flux, sum);
  }
  return lowering.elaborator.coefficients.hold_jumps(sum, given.head().place());
}

/// Fills in the carriers, and the flux in terms of their slopes.
void choose_carriers(Law& law, const Nodes& flux, const std::vector<GradientSubject>& subjects) {
  Graph& graph = law.graph;
  const int dim = law.dim;
  Nodes candidates = graph.inputs(Input::State, law.components);
  const Substitution of_state{{Input::Gradient, graph.inputs(Input::Slope, law.components * dim)}};
  Nodes slopes(subjects.size() * dim);
  for (const int index : indices_in(graph, flux, Input::Gradient)) {
    const GradientSubject& subject = subjects[index / dim];
    // A velocity or a temperature stays whole, as the penalty on a face takes its very jump.
    if (!stays_whole(graph, subject.value) &&
        indices_in(graph, {subject.value}, Input::State).size() <= 1) {
      slopes[index] = substitute(graph, {subject.gradient[index % dim]}, of_state)[0];
      continue;
    }
    const auto number = std::ranges::find(candidates, subject.value) - candidates.begin();
    if (number == std::ssize(candidates)) candidates.push_back(subject.value);
    slopes[index] = graph.input(Input::Slope, static_cast<int>(number) * dim + index % dim);
  }
  const Nodes carried = substitute(graph, flux, {{Input::Gradient, slopes}}, Zeros::Absorb);

  Nodes& carriers = law.diffusion.carriers;
  Nodes renumbered(candidates.size() * dim);
  for (const int index : indices_in(graph, carried, Input::Slope)) {
    const NodeId carrier = candidates[index / dim];
    if (carriers.empty() || carriers.back() != carrier) carriers.push_back(carrier);
    const int number = static_cast<int>(carriers.size()) - 1;
    renumbered[index] = graph.input(Input::Slope, number * dim + index % dim);
  }
  if (carriers.empty()) return;
  law.diffusion.carried = substitute(graph, carried, {{Input::Slope, renumbered}});
}

}  // namespace

void lower_diffusion(const Lowering& lowering) {
  const Statement* nearest = lowering.definitions.nearest(Statement::Kind::Diffusion);
  if (!nearest) return;
  Law& law = lowering.law;
  Nodes flux(law.components * law.dim, law.graph.constant(0));
  for (const StateVariable& variable : lowering.elaborator.variables()) {
    const Statement* given =
        lowering.definitions.equation(Statement::Kind::Diffusion, variable.statement->name.text);
    if (!given) continue;
    lowering.attempt(*given, [&] {
      std::ranges::copy(written_diffusion(lowering, variable, *given),
                        flux.begin() + variable.first * law.dim);
    });
  }
  lowering.attempt(*nearest, [&] {
    choose_carriers(law, flux, lowering.elaborator.gradient_subjects());
    if (!law.diffusion.is_present()) return;
    law.diffusion.flux = lowering.elaborator.by_chain_rule(flux);
    law.diffusion.place = nearest->head().place();
  });
}

}  // namespace dgcc::dsl

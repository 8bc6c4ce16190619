#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/lower.h"
#include "dsl/passes/roles.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// Keeps the given fluxes of the components that diffuse. That of another must be 0.
void fit_to_diffusion(const Lowering& lowering, Span span, Boundary& boundary) {
  Law& law = lowering.law;
  if (!lowering.definitions.nearest(Kind::Diffusion)) {
    throw Problem(span,
                  "'diffusive' gives a diffusive flux, but the law has none; add a line such as "
                  "'diffusion u = k * grad(u)', or give the outside state alone");
  }
  // A diffusion that is at fault has left its variable without one.
  if (!lowering.report.empty()) return;
  for (const StateVariable& variable : lowering.elaborator.variables()) {
    for (int c = variable.first; c < variable.first + variable.shape.size(); ++c) {
      if (diffuses(law, c)) continue;
      boundary.has_inflow[c] = law.graph.boolean(false);
      if (law.graph.is_constant(boundary.inflow[c], 0)) continue;
      throw Problem(span, fmt::format("'{0}' is given a diffusive flux where it has no diffusion; "
                                      "give it 0, or add 'diffusion {0} = ...'",
                                      variable.statement->name.text));
    }
  }
  if (std::ranges::count(boundary.has_inflow, law.graph.boolean(false)) < law.components) return;
  boundary.has_inflow.clear();
  boundary.inflow.clear();
}

Boundary lower_boundary(const Lowering& lowering, const Condition& condition) {
  const Expression& value = condition.statement->value();
  Boundary boundary = lowering.elaborator.evaluate_condition(
      value, {"a boundary's outside state", reads::boundary});
  if (!boundary.inflow.empty()) fit_to_diffusion(lowering, value.span, boundary);
  boundary.place = condition.statement->keyword.place();
  for (const Expression* label : condition.labels) {
    if (label->is_name("default")) {
      boundary.is_default = true;
    } else {
      boundary.names.push_back(boundary_name(*label));
    }
  }
  return boundary;
}

}  // namespace

BoundaryName boundary_name(const Expression& label) {
  if (label.kind != Expression::Kind::Number)
    return {label.words[0].text, false, label.span.place()};
  return {std::to_string(*parse_integer(label.span.text())), true, label.span.place()};
}

void lower_data(const Lowering& lowering) {
  Law& law = lowering.law;
  const Statement* exact = lowering.definitions.setting("exact");
  const Statement* initial = lowering.definitions.setting("initial");
  if (exact) {
    law.exact_place = exact->head().place();
    lowering.attempt(*exact, [&] { law.exact = lowering.elaborator.exact(exact->head()).entries; });
  }
  if (const Statement* start = initial ? initial : exact) {
    law.initial_place = start->head().place();
    lowering.attempt(*start,
                     [&] { law.initial = lowering.elaborator.initial(start->head()).entries; });
  }
  for (const Condition& condition : lowering.definitions.conditions()) {
    if (condition.statement->kind == Kind::Periodic) {
      law.periodic.push_back(
          {boundary_name(*condition.labels[0]), boundary_name(*condition.labels[1])});
      continue;
    }
    lowering.attempt(*condition.statement,
                     [&] { law.boundaries.push_back(lower_boundary(lowering, condition)); });
  }
}

}  // namespace dgcc::dsl

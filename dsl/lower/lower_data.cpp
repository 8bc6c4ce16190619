#include "dsl/lower/lower.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

Boundary lower_boundary(Elaborator& elaborator, const Condition& condition) {
  Boundary boundary;
  boundary.place = condition.statement->keyword.place();
  for (const Expression* label : condition.labels) {
    if (label->is_name("default")) {
      boundary.is_default = true;
    } else {
      boundary.names.push_back(boundary_name(*label));
    }
  }
  boundary.outside = elaborator.evaluate_state(condition.statement->value(),
                                               {"a boundary's outside state", reads::boundary});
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
    lowering.attempt(*condition.statement, [&] {
      law.boundaries.push_back(lower_boundary(lowering.elaborator, condition));
    });
  }
}

}  // namespace dgcc::dsl

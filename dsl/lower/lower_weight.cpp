#include "dsl/lower/lower.h"

namespace dgcc::dsl {

const Value& Elaborator::weight(Span use) {
  const Statement* given = definitions_.setting("weight");
  if (!given) throw Problem(use, "'weight' is used here, but not given; add 'weight = ...'");
  return once(given, "weight", use, [&] {
    const Context context{"'weight'", reads::position, "; give it by the position and params"};
    const Value value = evaluate(given->value(), context, Shape());
    // It is continuous, so its own formula gives its slope, unless that reads a grid.
    const NodeId formula = coefficients.formula_of(value.entries[0]);
    return graph_.depends_on({formula}, Input::Datum) ? value : Value::real(formula);
  });
}

void lower_weight(const Lowering& lowering) {
  const Statement* given = lowering.definitions.setting("weight");
  if (!given) return;
  lowering.attempt(*given, [&] {
    const Statement* own = lowering.definitions.named("weight");
    if (own && own->kind != Statement::Kind::Function) {
      throw Problem(given->name.span,
                    own->kind == Statement::Kind::Param
                        ? "this sets the factor in every integral, but 'weight' is also a param; "
                          "write 'param' to give that a new value, or rename it"
                        : "this sets the factor in every integral, but 'weight' is also a name of "
                          "yours; rename that",
                    {{own->name.span, "it is defined here"}});
    }
    lowering.law.weight = lowering.elaborator.weight(given->head()).entries[0];
    lowering.law.weight_place = given->head().place();
  });
}

}  // namespace dgcc::dsl

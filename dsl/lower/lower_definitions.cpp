#include "dsl/lower/fields.h"
#include "dsl/lower/lower.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

Value as_inputs(Law& law, const std::string& name, Value value,
                const std::vector<double>& numbers) {
  const Field field = field_of(name, value.shape);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    NodeId node = law.graph.input(Input::Param, static_cast<int>(law.param_values.size()));
    law.graph.suggest_name(node, field.columns[i]);
    law.param_values.push_back(numbers[i]);
    law.param_names.push_back(field.columns[i]);
    if (value.is(Shape::Kind::Boolean))
      node = law.graph.apply(Op::NotEqual, {node, law.graph.constant(0)});
    value.entries[i] = node;
  }
  return value;
}

std::vector<double> numbers_or_zeros(Elaborator& constants, const Value& value) {
  try {
    return constants.numbers(value);
  } catch (const NotMeasured&) {
    return std::vector<double>(value.entries.size());
  }
}

}  // namespace

void lower_params(const Lowering& lowering, Elaborator& constants) {
  for (const Statement* param : lowering.definitions.all(Kind::Param)) {
    std::optional<Value> inputs;
    lowering.attempt(*param, [&] {
      const Value& value = constants.definition(*param, param->name.span);
      inputs = as_inputs(lowering.law, param->name.text, value, numbers_or_zeros(constants, value));
    });
    lowering.elaborator.bind(*param, std::move(inputs));
  }
}

bool lower_state(const Lowering& lowering) {
  Law& law = lowering.law;
  attempt(lowering.report, lowering.definitions.file(), [&] {
    for (const StateVariable& variable : lowering.elaborator.variables()) {
      law.state.push_back(field_of(variable.statement->name.text, variable.shape));
      for (const std::string& column : law.state.back().columns) {
        law.graph.suggest_name(law.graph.input(Input::State, law.components++), column);
      }
    }
  });
  return law.components > 0;
}

void lower_lets(const Lowering& lowering, const References& references) {
  const std::set<const Statement*> guarded = guarded_definitions(references);
  // All are expanded in their order, so that a long chain of lets is not a deep one.
  for (const Statement* let : lowering.definitions.all()) {
    if ((let->kind != Kind::Let && let->kind != Kind::Field) || let->keyword.in_library()) continue;
    lowering.attempt(*let, [&] {
      try {
        lowering.elaborator.definition(*let, let->name.span);
      } catch (const Problem&) {
        if (!guarded.contains(let)) throw;
      }
    });
  }
}

}  // namespace dgcc::dsl

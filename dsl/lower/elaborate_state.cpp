// The calls that make a state: `state` and `with`.
#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/call_advice.h"
#include "dsl/lower/elaborator.h"
#include "support/text.h"

namespace dgcc::dsl {

void Elaborator::assign(std::vector<NodeId>& state, const StateVariable& variable,
                        const Expression& expression, Frame& frame) {
  const Value value = require(visit(expression, frame), expression, variable.shape,
                              "'" + variable.statement->name.text + "'");
  std::ranges::copy(value.entries, state.begin() + variable.first);
}

Value Elaborator::build_state(const Expression& call, Frame& frame) {
  std::vector<StateVariable> given = variables();
  if (has_named_argument(call)) throw Problem::known();
  if (call.children.size() != given.size()) {
    // A used file cannot know of the variables that are added to its law.
    std::vector<StateVariable> known = given;
    std::erase_if(known, [&](const StateVariable& each) {
      return definitions_.is_later(*each.statement, call.span) ||
             (call.span.in_library() && !each.statement->keyword.in_library());
    });
    if (!known.empty()) given = known;
  }
  if (call.children.size() != given.size()) {
    std::vector<std::string> names;
    for (const StateVariable& each : given) names.push_back(each.statement->name.text);
    throw wrong_argument_count(
        call, static_cast<int>(given.size()),
        fmt::format("{}, a value for each variable ({})", given.size(), join(names)));
  }
  std::vector<NodeId> state(components(), graph_.constant(0));
  for (std::size_t i = 0; i < given.size(); ++i) assign(state, given[i], call.children[i], frame);
  return Value::state(state);
}

const StateVariable& Elaborator::named_variable(const Expression& argument) {
  if (argument.kind != Expression::Kind::Named) throw Problem::known();
  const auto variable = std::ranges::find(variables(), definitions_.value(argument.words[0]),
                                          &StateVariable::statement);
  if (variable == variables().end()) throw Problem::known();
  return *variable;
}

/// `check_names` reports arguments of another form.
Value Elaborator::call_with(const Expression& call, Frame& frame) {
  const Expression& start = call.children[0];
  std::vector<NodeId> state = as_state(visit(start, frame), start.span, "what 'with' starts from");
  for (const Expression& change : std::span(call.children).subspan(1)) {
    const StateVariable& variable = named_variable(change);
    assign(state, variable, change.children[0], frame);
  }
  return Value::state(state);
}

}  // namespace dgcc::dsl

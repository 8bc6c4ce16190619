#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/fields.h"
#include "dsl/lower/lower.h"
#include "dsl/passes/differentiate.h"
#include "support/text.h"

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

/// The function that `riemann` names, or else `rusanov`: the user's, if it has the right form.
const Statement& riemann_function(const Definitions& definitions) {
  const Statement* setting = definitions.setting("riemann");
  if (!setting) {
    const Statement* own = definitions.function({"rusanov"});
    return own && own->parameters.size() == 2 ? *own : *definitions.library_function("rusanov");
  }
  const Expression& value = setting->value();
  if (value.kind != Expression::Kind::Name) {
    throw Problem(value.span,
                  "'riemann' takes the name of a function of two states, as in "
                  "'riemann = hll' or, after 'fn f(L, R) = ...', 'riemann = f'");
  }
  const Word& name = value.words[0];
  const Statement* function = definitions.function(name);
  if (function && function->parameters.size() == 2) return *function;
  if (function) {
    throw Problem(name.span,
                  fmt::format("a numerical flux takes two states, but '{}' takes {}", name.text,
                              function->parameters.size()),
                  {{function->name.span, "it is defined here"}});
  }
  std::vector<std::string> names;
  for (const Statement* each : definitions.all(Kind::Function)) {
    if (each->parameters.size() == 2 && !std::ranges::count(names, each->name.text)) {
      names.push_back(each->name.text);
    }
  }
  const std::string hint = did_you_mean(name.text, names);
  throw Problem(name.span, fmt::format("unknown numerical flux '{}'{}", name.text,
                                       hint.empty() ? "; there are " + join(names) : hint));
}

/// The user's last `flux` statement, or else the library's.
const Statement* nearest_flux(const Definitions& definitions) {
  const Statement* nearest = nullptr;
  for (const Statement* flux : definitions.all(Kind::Flux)) {
    if (!nearest || nearest->keyword.in_library() || !flux->keyword.in_library()) nearest = flux;
  }
  return nearest;
}

/// d/dt U + div flux(U) - source(U), for the state U(x, t) that is to be exact.
std::vector<NodeId> residual_of(Law& law, const std::vector<NodeId>& state) {
  Graph& graph = law.graph;
  std::vector<NodeId> residual = differentiate(graph, state, Input::Time);
  const std::vector<NodeId> source = at_state(graph, law.source, state);
  const std::vector<NodeId> flux = at_state(graph, law.flux, state);
  for (int axis = 0; axis < law.dim; ++axis) {
    std::vector<NodeId> column;
    for (int i = 0; i < law.components; ++i) column.push_back(flux[i * law.dim + axis]);
    const std::vector<NodeId> slopes = differentiate(graph, column, Input::Position, axis);
    for (int i = 0; i < law.components; ++i) residual[i] = graph.add(residual[i], slopes[i]);
  }
  for (int i = 0; i < law.components; ++i) residual[i] = graph.sub(residual[i], source[i]);
  return residual;
}

void manufacture_source(const Lowering& lowering, const Statement& statement) {
  Law& law = lowering.law;
  try {
    const auto residual = residual_of(law, lowering.elaborator.exact(statement.head()).entries);
    for (int i = 0; i < law.components; ++i)
      law.source[i] = law.graph.add(law.source[i], residual[i]);
  } catch (const NoDerivative& missing) {
    throw lowering.elaborator.no_derivative(missing.function, statement.head(), "'manufactured'",
                                            "give 'exact' and its 'source' yourself");
  }
}

BoundaryName boundary_name(const Expression& label) {
  const bool is_number = label.kind == Expression::Kind::Number;
  const std::string& text = label.words[0].text;
  return {is_number ? std::to_string(*parse_integer(text)) : text, is_number, label.span.place()};
}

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
                                               {"a boundary's outside state", reads::face});
  return boundary;
}

}  // namespace

void lower_params(const Lowering& lowering, Elaborator& constants) {
  for (const Statement* param : lowering.definitions.all(Kind::Param)) {
    std::optional<Value> inputs;
    lowering.attempt(*param, [&] {
      const Value& value = constants.definition(*param, param->name.span);
      inputs = as_inputs(lowering.law, param->name.text, value, constants.numbers(value));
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

void lower_unused_lets(const Lowering& lowering, const std::set<const Statement*>& used) {
  // All are expanded in their order, so that a long chain of lets is not a deep one.
  for (const Statement* let : lowering.definitions.all(Kind::Let)) {
    if (let->keyword.in_library()) continue;
    lowering.attempt(*let, [&] {
      try {
        lowering.elaborator.definition(*let, let->name.span);
      } catch (const Problem&) {
        if (!used.contains(let)) throw;
      }
    });
  }
}

void lower_fluxes(const Lowering& lowering) {
  const Definitions& definitions = lowering.definitions;
  Elaborator& elaborator = lowering.elaborator;
  Law& law = lowering.law;
  for (const StateVariable& variable : elaborator.variables()) {
    const Statement* own = definitions.equation(Kind::Flux, variable.statement->name.text);
    const Statement& statement = own ? *own : *variable.statement;
    lowering.attempt(statement, [&] { elaborator.variable_flux(variable, statement.head()); });
  }
  const Statement* flux = nearest_flux(definitions);
  if (!flux) return;
  const auto or_flux = [&](const char* setting) {
    const Statement* given = definitions.setting(setting);
    return given && (!given->keyword.in_library() || flux->keyword.in_library()) ? given : flux;
  };
  const Statement* speed = or_flux("wavespeed");
  const Statement* riemann = or_flux("riemann");
  law.flux_place = flux->head().place();
  law.wavespeed_place = speed->head().place();
  law.riemann_place = riemann->head().place();
  lowering.attempt(*flux, [&] { law.flux = elaborator.flux(flux->head()); });
  lowering.attempt(*speed, [&] {
    law.wavespeed = elaborator.wavespeed(speed->head());
    law.face_speed = elaborator.face_speed(speed->head());
  });
  lowering.attempt(*riemann, [&] {
    const Statement& function = riemann_function(definitions);
    law.riemann = elaborator.numerical_flux(function, riemann->head());
  });
}

void lower_sources(const Lowering& lowering) {
  Law& law = lowering.law;
  law.source.assign(law.components, law.graph.constant(0));
  for (const StateVariable& variable : lowering.elaborator.variables()) {
    const std::string& name = variable.statement->name.text;
    const Statement* source = lowering.definitions.equation(Kind::Source, name);
    if (!source) continue;
    lowering.attempt(*source, [&] {
      const Context context{fmt::format("the source of '{}'", name), reads::state};
      const Value value = lowering.elaborator.evaluate(source->value(), context, variable.shape);
      std::ranges::copy(value.entries, law.source.begin() + variable.first);
    });
  }
  const Statement* exact = lowering.definitions.setting("exact");
  if (exact && exact->name.text == "manufactured" && !law.flux.empty()) {
    lowering.attempt(*exact, [&] { manufacture_source(lowering, *exact); });
  }
  if (std::ranges::all_of(law.source, [&](NodeId id) { return law.graph.is_constant(id, 0); })) {
    law.source.clear();
  }
}

void lower_data(const Lowering& lowering) {
  Law& law = lowering.law;
  const Statement* exact = lowering.definitions.setting("exact");
  const Statement* initial = lowering.definitions.setting("initial");
  if (exact)
    lowering.attempt(*exact, [&] { law.exact = lowering.elaborator.exact(exact->head()).entries; });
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

#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/elaborator.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/products.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {

std::vector<NodeId> Elaborator::by_held_chain_rule(const std::vector<NodeId>& roots,
                                                   const Place& place) {
  const int dim = algebra.dim;
  Nodes slopes(subjects_.size() * dim);
  for (const int index : indices_in(graph_, roots, Input::Gradient)) {
    NodeId subject = subjects_[index / dim].value;
    // A weight's slope balances the geometry, which has the formula itself.
    if (!law_.weight) subject = coefficients.hold_all({subject}, place)[0];
    slopes[index] = total_slopes(graph_, {subject}, index % dim, dim)[0];
  }
  // The slope of what is the same everywhere takes its whole term with it.
  return substitute(graph_, roots, {{Input::Gradient, slopes}}, Zeros::Absorb);
}

const std::vector<NodeId>& Elaborator::variable_source(const StateVariable& variable, Span use) {
  const std::string& name = variable.statement->name.text;
  const Statement* statement = definitions_.equation(Statement::Kind::Source, name);
  const auto compute = [&] {
    const Context context{fmt::format("the source of '{}'", name), reads::cell};
    const Value value = evaluate(statement->value(), context, variable.shape);
    const Nodes entries = by_held_chain_rule(value.entries, statement->head().place());
    if (is_affine_in_derivatives(graph_, entries)) return Value::state(entries);
    throw Problem(statement->value().span,
                  context.name +
                      " must be linear in the derivatives of the state and the fields, "
                      "as 'dot(u, grad(a))' is; a slope that enters otherwise has to "
                      "be given as a field of its own");
  };
  return once(statement, "source " + name, use, compute).entries;
}

std::vector<NodeId> Elaborator::terms_of_source(
    const StateVariable& variable, const std::function<bool(const Expression&)>& is_wanted) {
  const std::string& name = variable.statement->name.text;
  const Statement& statement = *definitions_.equation(Statement::Kind::Source, name);
  Nodes sum(variable_source(variable, statement.head()).size(), graph_.constant(0));
  const Context context{fmt::format("the source of '{}'", name), reads::cell};
  for (const Expression& term : statement.value().parts()) {
    if (!is_wanted(term)) continue;
    sum = Entrywise(graph_).sum(sum, evaluate(term, context, variable.shape).entries);
  }
  return by_held_chain_rule(sum, statement.head().place());
}

const std::vector<NodeId>& Elaborator::products(Span use) {
  const auto compute = [&] {
    Nodes all(components(), graph_.constant(0));
    for (const StateVariable& variable : variables()) {
      const Statement* source =
          definitions_.equation(Statement::Kind::Source, variable.statement->name.text);
      if (!source) continue;
      try {
        const Nodes own = derivative_part(graph_, variable_source(variable, use));
        std::ranges::copy(coefficients.hold_jumps(own, source->head().place()),
                          all.begin() + variable.first);
      } catch (const Problem&) {
        // It is reported with the sources. A variable without a flux needs no second message.
        if (!definitions_.equation(Statement::Kind::Flux, variable.statement->name.text)) throw;
      }
    }
    return Value::state(Entrywise(graph_).are_zero(all) ? Nodes{} : all);
  };
  return once(nullptr, "products", use, compute).entries;
}

}  // namespace dgcc::dsl

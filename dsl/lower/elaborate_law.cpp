#include <fmt/core.h>

#include <cmath>

#include "dsl/limits.h"
#include "dsl/lower/call_advice.h"
#include "dsl/lower/elaborator.h"
#include "dsl/lower/shape_advice.h"
#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/products.h"
#include "dsl/passes/wave_speed.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

}  // namespace

void Elaborator::lay_out_state() {
  int count = 0;
  for (const Statement* statement : definitions_.all(Kind::State)) {
    std::vector<int> sizes;
    for (const Expression& extent : statement->values) {
      const double size = numbers(evaluate(extent, {"a state variable's size"}, Shape()))[0];
      if (!(size >= 1) || size != std::floor(size)) {
        throw Problem(extent.span, "a state variable's size is 'dim' or a whole number, such as 3");
      }
      sizes.push_back(static_cast<int>(std::min<double>(size, limits::state_components + 1)));
    }
    const Shape shape = sizes.empty()       ? Shape()
                        : sizes.size() == 1 ? Shape::vector(sizes[0])
                                            : Shape::matrix(sizes[0], sizes[1]);
    variables_.push_back({statement, shape, count});
    count += shape.size();
    if (count > limits::state_components) {
      throw Problem(statement->name.span, fmt::format("the state is too large: the limit is {} "
                                                      "components",
                                                      limits::state_components));
    }
  }
  if (variables_.empty()) {
    throw Problem({definitions_.file().source},
                  "the program has no state; declare one, as in "
                  "'state u', or take in a law, as in 'use euler'");
  }
}

Value Elaborator::self() {
  return once(nullptr, "state", definitions_.file(), [&] {
    lay_out_state();
    const StateVariable& last = variables_.back();
    return Value::state(graph_.inputs(Input::State, last.first + last.shape.size()));
  });
}

int Elaborator::components() { return self().shape.rows; }

const std::vector<StateVariable>& Elaborator::variables() {
  self();
  return variables_;
}

Value Elaborator::variable(const Statement& statement) {
  const std::vector<NodeId> state = self().entries;
  for (const StateVariable& each : variables_) {
    const auto first = state.begin() + each.first;
    if (each.statement == &statement) return {each.shape, {first, first + each.shape.size()}};
  }
  throw Problem::known();
}

std::vector<NodeId> Elaborator::as_state(const Value& value, Span span, const std::string& what) {
  auto state = algebra.fit(value, self().shape);
  if (!state && variables_.size() == 1) state = algebra.fit(value, variables_[0].shape);
  if (state) return state->entries;
  std::vector<std::string> names;
  for (const StateVariable& each : variables_) names.push_back(each.statement->name.text);
  const std::string wanted = variables_.size() == 1 ? algebra.describe(variables_[0].shape)
                                                    : fmt::format("a state({})", join(names));
  throw Problem(span, fmt::format("{} must be {}, but this is {}", what, wanted,
                                  algebra.describe(value.shape)));
}

std::vector<NodeId> Elaborator::evaluate_state(const Expression& expression,
                                               const Context& context) {
  return advised_state(evaluate(expression, context), expression, context.name);
}

std::vector<NodeId> Elaborator::advised_state(const Value& value, const Expression& expression,
                                              const std::string& what) {
  try {
    return as_state(value, expression.span, what);
  } catch (Problem& problem) {
    if (variables_.size() == 1) {
      problem.message += reshaping(algebra, expression, value, variables_[0].shape);
    } else if (expression.kind == Expression::Kind::List &&
               expression.children.size() == variables_.size()) {
      problem.message +=
          remedy({expression.span, "state(" + join(argument_texts(expression)) + ")"});
    }
    throw;
  }
}

std::vector<NodeId> Elaborator::evaluate_flux(const Expression& expression, const Context& context,
                                              const StateVariable& variable) {
  std::vector<NodeId> sum(variable.shape.size() * algebra.dim, graph_.constant(0));
  for (const Expression& part : expression.parts()) {
    const std::vector<NodeId> entries = flux_of_shape(part, context, variable.shape);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = graph_.add(entries[i], sum[i]);
  }
  return sum;
}

std::vector<NodeId> Elaborator::flux_of_shape(const Expression& expression, const Context& context,
                                              const Shape& shape) {
  const bool is_matrix = shape.kind == Shape::Kind::Matrix;
  if (is_matrix && expression.kind == Expression::Kind::List &&
      std::ssize(expression.children) == shape.rows) {
    Context of_row = context;
    of_row.name = "each row's part of " + context.name;
    std::vector<NodeId> all;
    for (const Expression& row : expression.children) {
      std::ranges::copy(flux_of_shape(row, of_row, Shape::vector(shape.columns)),
                        std::back_inserter(all));
    }
    return all;
  }
  const Value value = evaluate(expression, context);
  const int dim = algebra.dim;
  const int rows = shape.size();
  const bool is_real = shape.kind == Shape::Kind::Real;
  for (const int columns : {dim, 3}) {
    auto fitted = is_real ? std::nullopt : algebra.fit(value, Shape::matrix(rows, columns));
    if (!fitted && rows == 1) fitted = algebra.fit(value, Shape::vector(columns));
    if (!fitted) continue;
    std::vector<NodeId> kept;
    for (int i = 0; i < rows * columns; ++i) {
      if (i % columns < dim) kept.push_back(fitted->entries[i]);
    }
    return kept;
  }
  const Shape wanted = !is_real ? Shape::matrix(rows, dim) : dim > 1 ? Shape::vector(dim) : Shape();
  const bool has_slopes = (context.allowed & bit(Input::Gradient)) != 0;
  const std::string hint =
      is_matrix    ? "; give a row for each entry, as outer(S, u) does, or list the rows' fluxes"
      : has_slopes ? ""
                   : reshaping(algebra, expression, value, wanted);
  throw Problem(expression.span,
                fmt::format("{} must be {} in {}D, but this is {}{}", context.name,
                            algebra.describe(wanted), dim, algebra.describe(value.shape), hint));
}

const std::vector<NodeId>& Elaborator::flux(Span use) {
  return once(nullptr, "flux", use,
              [&] {
                std::vector<NodeId> rows;
                for (const StateVariable& each : variables()) {
                  const std::vector<NodeId>& own = variable_flux(each, use);
                  rows.insert(rows.end(), own.begin(), own.end());
                }
                return Value::state(rows);
              })
      .entries;
}

const std::vector<NodeId>& Elaborator::variable_flux(const StateVariable& variable, Span use) {
  const Word& name = variable.statement->name;
  const Statement* statement = definitions_.equation(Kind::Flux, name.text);
  if (!statement) {
    const std::vector<NodeId>& all = products(use);
    const int size = variable.shape.size();
    const bool has_product =
        !all.empty() && graph_.inputs_of({&all[variable.first], &all[variable.first] + size}) != 0;
    // Where nothing flows, as in reaction and diffusion, a missing flux is no oversight.
    const bool nothing_flows =
        definitions_.nearest(Kind::Diffusion) && !definitions_.nearest(Kind::Flux);
    if (has_product || nothing_flows || definitions_.equation(Kind::Diffusion, name.text)) {
      const std::vector<NodeId> zeros(size * algebra.dim, graph_.constant(0));
      return once(variable.statement, "no flux", use, [&] { return Value::state(zeros); }).entries;
    }
    throw Problem(name.span, fmt::format("'{0}' has no flux; add 'flux {0} = ...'", name.text));
  }
  return once(statement, "flux " + name.text, use,
              [&] {
                const Context context{fmt::format("the flux of '{}'", name.text), reads::state};
                return Value::state(
                    coefficients.hold_jumps(evaluate_flux(statement->value(), context, variable),
                                            statement->head().place()));
              })
      .entries;
}

const std::vector<NodeId>& Elaborator::normal_flux(Span use) {
  const std::vector<NodeId>& rows = flux(use);
  return once(nullptr, "flux(S)", use,
              [&] { return Value::state(rows_dot_normal(graph_, rows, algebra.dim)); })
      .entries;
}

const std::vector<NodeId>& Elaborator::derived_speeds(Span use) {
  const std::vector<NodeId>& rows = normal_flux(use);
  return once(nullptr, "speeds", use,
              [&] {
                try {
                  const SpeedBounds bounds = derive_speeds(
                      graph_, wave_matrix(graph_, rows, products(use), algebra.dim), components());
                  return Value::state({bounds.slowest, bounds.fastest, bounds.largest});
                } catch (const NoDerivative& missing) {
                  const bool is_given = definitions_.setting("wavespeed") != nullptr;
                  const Span span = is_given ? use : definitions_.all(Kind::Flux).back()->head();
                  throw no_derivative(
                      missing.function, span, "deriving the wave speeds",
                      is_given ? "use 'riemann = rusanov'" : "add 'wavespeed = ...'");
                }
              })
      .entries;
}

NodeId Elaborator::wavespeed(Span use) {
  const Statement* given = definitions_.setting("wavespeed");
  if (!given) return derived_speeds(use)[2];
  return once(
             given, "wavespeed", use,
             [&] {
               const Value speed = evaluate(given->value(), {"'wavespeed'", reads::face}, Shape());
               return Value::real(coefficients.hold_jumps(speed.entries, given->head().place())[0]);
             })
      .entries[0];
}

NodeId Elaborator::face_speed(Span use) {
  const NodeId speed = wavespeed(use);
  const std::vector<NodeId>& rows = normal_flux(use);
  return once(nullptr, "wavespeed(L, R)", use,
              [&] {
                return Value::real(
                    speed_between(graph_, speed, rows, !definitions_.setting("wavespeed")));
              })
      .entries[0];
}

const Value& Elaborator::exact(Span use) {
  const Statement* given = definitions_.setting("exact");
  if (!given) throw Problem(use, "'exact' is used here, but not given; add 'exact = ...'");
  return once(given, "exact", use, [&] {
    return Value::state(
        evaluate_state(given->value(), {"'" + given->name.text + "'", reads::place}));
  });
}

const Value& Elaborator::initial(Span use) {
  const Statement* given = definitions_.setting("initial");
  if (!given && !definitions_.setting("exact")) {
    throw Problem(use, "'initial' is used here, but not given; add 'initial = ...'");
  }
  return once(given, "initial", use, [&] {
    const std::vector<NodeId> state =
        given ? evaluate_state(given->value(), {"'initial'", reads::place}) : exact(use).entries;
    return Value::state(substitute(graph_, state, {{Input::Time, {graph_.constant(0)}}}));
  });
}

std::vector<NodeId> Elaborator::numerical_flux(const Statement& function, Span use) {
  const Context context{"a numerical flux", (reads::face & ~bit(Input::State)) |
                                                bit(Input::Outside) | bit(Input::OutsideField)};
  const std::vector<Value> sides{self(), Value::state(graph_.inputs(Input::Outside, components()))};
  const Value value = expand(function, sides, use, context);
  return as_state(value, function.keyword.in_library() ? use : function.value().span, context.name);
}

}  // namespace dgcc::dsl

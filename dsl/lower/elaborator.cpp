#include "dsl/lower/elaborator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsl/evaluate.h"
#include "dsl/limits.h"
#include "dsl/lower/fields.h"
#include "dsl/lower/shape_advice.h"

namespace dgcc::dsl {

Elaborator::Elaborator(const Definitions& definitions, Law& law)
    : algebra(law.graph, law.dim),
      coefficients(law),
      definitions_(definitions),
      law_(law),
      graph_(law.graph) {}

Value Elaborator::evaluate(const Expression& expression, const Context& context) {
  Frame frame{context};
  return visit(expression, frame);
}

Value Elaborator::evaluate(const Expression& expression, const Context& context,
                           const Shape& shape) {
  Value sum = algebra.number(0);
  for (const Expression& part : expression.parts()) {
    const Value value = require(evaluate(part, context), part, shape, context.name);
    sum = sum.is_zero ? value : algebra.binary("+", sum, value);
    sum.shape = value.shape;
  }
  return sum;
}

Value Elaborator::require(const Value& value, const Expression& expression, const Shape& shape,
                          const std::string& what) const {
  try {
    return algebra.require(value, shape, what);
  } catch (const Mismatch& mismatch) {
    throw Problem(expression.span, mismatch.what() + reshaping(algebra, expression, value, shape));
  }
}

std::vector<double> Elaborator::numbers(const Value& value) {
  if (graph_.depends_on(value.entries, Input::Param)) {
    lacks_measurement_ = true;
    throw NotMeasured();
  }
  return Evaluator(law_, value.entries)({});
}

void Elaborator::measure_with(const Measurements& measurements, Measured form) {
  measurements_ = measurements;
  measured_ = form;
  coefficients.has_seam = measurements.has_seam;
}

Value Elaborator::measurement(const Word& name) {
  if (!measurements_) {
    throw Problem(name.span, fmt::format("the mesh cannot depend on '{}', which is measured on it; "
                                         "give the mesh's numbers by other params",
                                         name.text));
  }
  const std::optional<double> value =
      name.text == "domain_size" ? measurements_->domain_size : measurements_->initial_wavespeed;
  if (measured_ == Measured::AsConstants) {
    // Among constants, the one input marks all that has to wait for a measurement.
    return Value::real(value ? graph_.constant(*value) : graph_.input(Input::Param));
  }
  return once(nullptr, name.text, name.span, [&] {
    lacks_measurement_ |= !value;
    law_.param_names.push_back(name.text);
    law_.param_values.push_back(value.value_or(0));
    return Value::real(graph_.input(Input::Param, static_cast<int>(law_.param_values.size()) - 1));
  });
}

const Value& Elaborator::once(const Statement* statement, const std::string& name, Span use,
                              const std::function<Value()>& compute) {
  const auto [entry, is_new] = slots_.try_emplace({statement, name});
  Slot& slot = entry->second;
  if (is_new) {
    // A function that is reached again through a let is no recursion; a cycle of lets shows below.
    auto outer_calls = std::exchange(open_calls_, {});
    try {
      slot.value = compute();
    } catch (const Problem& problem) {
      slot.problem = problem;
      slot.problem->is_settled = true;
    }
    open_calls_ = std::move(outer_calls);
  }
  if (slot.value) return *slot.value;
  if (slot.problem) throw Problem(*slot.problem);
  Problem cycle(use, fmt::format("'{}' is defined in terms of itself", name));
  if (statement) cycle.notes.push_back({statement->name.span, "it is defined here"});
  throw cycle;
}

const Value& Elaborator::definition(const Statement& statement, Span use) {
  const std::string& name = statement.name.text;
  return once(&statement, name, use, [&] {
    if (statement.kind == Statement::Kind::Param) return param_value(statement);
    if (statement.kind == Statement::Kind::Field) return field_value(statement);
    if (statement.kind == Statement::Kind::Monitor) return monitor_value(statement);
    const Context context{"a 'let'", reads::anything};
    Frame frame{context};
    const Value value = visit_any(statement.value(), frame);
    name_entries(algebra, value, name);
    return value;
  });
}

/// A shape that the library's law cannot take is best reported here, in the user's file.
Value Elaborator::shaped_as_in_library(const Statement& statement, const Value& value,
                                       const Context& context) {
  const Statement* original = definitions_.library_param(statement);
  if (!original) return value;
  Shape shape = evaluate(original->value(), context).shape;
  // As in a flux, three entries serve every dimension.
  if (shape.kind == Shape::Kind::Vector && algebra.settled(value.shape).rows == 3) shape.rows = 3;
  return require(value, statement.value(), shape, "'" + statement.name.text + "'");
}

Value Elaborator::param_value(const Statement& param) {
  const bool is_own =
      param.keyword.source->kind == Source::Kind::File && !definitions_.library_param(param);
  const Context context{
      "a param", reads::params,
      is_own ? remedy({param.keyword, "let"}) : definitions_.advice_to_vary(param.name.text)};
  Value value = shaped_as_in_library(param, evaluate(param.value(), context), context);
  value.is_zero = false;
  if (graph_.depends_on(value.entries, Input::Param)) return value;
  const std::vector<double> entries = numbers(value);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!std::isfinite(entries[i])) {
      throw Problem(param.value().span, fmt::format("the param '{}' must be finite, but this is {}",
                                                    param.name.text, std::abs(entries[i])));
    }
    const bool is_boolean = value.is(Shape::Kind::Boolean);
    value.entries[i] = is_boolean ? graph_.boolean(entries[i] != 0) : graph_.constant(entries[i]);
  }
  return value;
}

void Elaborator::bind(const Statement& param, std::optional<Value> value) {
  slots_[{&param, param.name.text}] = {std::move(value), Problem::known()};
}

Problem Elaborator::no_derivative(int function, Span use, const std::string& purpose,
                                  const std::string& remedy) const {
  const auto& [name, found] =
      *std::ranges::find_if(definitions_.cpp.functions, [&](const auto& entry) {
        return entry.second.unfit.empty() && entry.second.index == function;
      });
  return {use,
          fmt::format("{} needs the derivative of '{}', and a 'cpp' function has none; {}, or "
                      "write '{}' as a 'fn'",
                      purpose, name, remedy, name),
          {{found.name, "it is defined here"}}};
}

void attempt(Report& report, Span statement, const std::function<void()>& action) {
  try {
    report.attempt(action);
  } catch (const GraphTooLarge&) {
    report.add(statement, fmt::format("the program is too large once its functions are expanded: "
                                      "the limit is {} operations, reached in at most {} steps; "
                                      "name a result that is used twice with 'let'",
                                      limits::graph_nodes, limits::expansion_steps));
    report.finish();
  }
}

}  // namespace dgcc::dsl

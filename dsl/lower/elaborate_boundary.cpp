// A boundary's condition: an outside state, and with `diffusive` a flux too.
#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/elaborator.h"

namespace dgcc::dsl {
namespace {

Value as_value(const Boundary& condition) {
  Value value{{Shape::Kind::Diffusive}, condition.outside};
  std::ranges::copy(condition.has_inflow, std::back_inserter(value.entries));
  std::ranges::copy(condition.inflow, std::back_inserter(value.entries));
  value.shape.rows = static_cast<int>(value.entries.size());
  return value;
}

Boundary parts_of(const Value& diffusive) {
  const auto part = [&](int number) {
    const int size = diffusive.shape.rows / 3;
    const auto first = diffusive.entries.begin() + number * size;
    return std::vector<NodeId>(first, first + size);
  };
  return {.outside = part(0), .has_inflow = part(1), .inflow = part(2)};
}

}  // namespace

Boundary Elaborator::as_condition(const Value& value, Span span, const std::string& what) {
  if (value.is(Shape::Kind::Diffusive)) return parts_of(value);
  return {.outside = as_state(value, span, what),
          .has_inflow = std::vector(components(), graph_.boolean(false)),
          .inflow = std::vector(components(), graph_.constant(0))};
}

Boundary Elaborator::evaluate_condition(const Expression& expression, const Context& context) {
  Frame frame{context};
  const Value value = visit_any(expression, frame);
  if (value.is(Shape::Kind::Diffusive)) return parts_of(value);
  return {.outside = advised_state(value, expression, context.name)};
}

/// `check_names` reports arguments of another form.
Value Elaborator::call_diffusive(const Expression& call, Frame& frame) {
  const Expression& start = call.children[0];
  Boundary condition =
      as_condition(visit_any(start, frame), start.span, "the first argument of 'diffusive'");
  for (const Expression& flux : std::span(call.children).subspan(1)) {
    if (flux.kind != Expression::Kind::Named) {
      if (call.children.size() != 2) throw Problem::known();
      try {
        condition.inflow = as_state(visit(flux, frame), flux.span, "the flux into the domain");
      } catch (Problem& problem) {
        if (problem.span == flux.span && variables_.size() > 1) {
          problem.message += fmt::format("; for one variable's, write diffusive(S, {} = ...)",
                                         variables_.back().statement->name.text);
        }
        throw;
      }
      std::ranges::fill(condition.has_inflow, graph_.boolean(true));
      continue;
    }
    const StateVariable& variable = named_variable(flux);
    assign(condition.inflow, variable, flux.children[0], frame);
    std::fill_n(&condition.has_inflow[variable.first], variable.shape.size(), graph_.boolean(true));
  }
  return as_value(condition);
}

Value Elaborator::select_condition(NodeId test, const Value& a, const Value& b, Span span) {
  const char* what = "a branch beside 'diffusive'";
  Boundary chosen = as_condition(a, span, what);
  const Boundary other = as_condition(b, span, what);
  for (int c = 0; c < components(); ++c) {
    chosen.outside[c] = graph_.apply(Op::Select, {test, chosen.outside[c], other.outside[c]});
    chosen.has_inflow[c] = graph_.choose_condition(test, chosen.has_inflow[c], other.has_inflow[c]);
    chosen.inflow[c] = graph_.apply(Op::Select, {test, chosen.inflow[c], other.inflow[c]});
  }
  return as_value(chosen);
}

}  // namespace dgcc::dsl

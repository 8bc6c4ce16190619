#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/call_advice.h"
#include "dsl/lower/elaborator.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/products.h"

namespace dgcc::dsl {
namespace {

/// Gives the derivative of one of a value's entries along an axis, up to the third.
using Slope = std::function<NodeId(int entry, int axis)>;

Value divergence_of(Algebra& algebra, const Shape& shape, const Slope& slope) {
  const bool is_matrix = shape.kind == Shape::Kind::Matrix;
  const int length = is_matrix ? shape.columns : shape.rows;
  const bool has_axes = is_matrix || shape.kind == Shape::Kind::Vector || algebra.is_scalar(shape);
  if (!has_axes || (length != algebra.dim && length != 3)) {
    throw Mismatch(fmt::format(
        "'div' takes a vector of {0} or 3 entries, or a matrix with such rows, but this is {1}",
        algebra.dim, algebra.describe(shape)));
  }
  Value result{is_matrix ? Shape::vector(shape.rows) : Shape()};
  for (int first = 0; first < shape.size(); first += length) {
    NodeId sum = slope(first, 0);
    for (int axis = 1; axis < algebra.dim; ++axis) {
      sum = algebra.graph.add(sum, slope(first + axis, axis));
    }
    result.entries.push_back(sum);
  }
  return result;
}

Value curl_of(Algebra& algebra, const Shape& shape, const Slope& slope) {
  const int least = std::max(algebra.dim, 2);
  if (shape.kind != Shape::Kind::Vector || shape.rows < least || shape.rows > 3) {
    throw Mismatch(fmt::format("'curl' takes a vector of {} entries, but this is {}",
                               least == 2 ? "2 or 3" : "3", algebra.describe(shape)));
  }
  const auto turn = [&](int a, int b) { return algebra.graph.sub(slope(b, a), slope(a, b)); };
  if (shape.rows == 2) return Value::real(turn(0, 1));
  return {Shape::vector(3), {turn(1, 2), turn(2, 0), turn(0, 1)}};
}

}  // namespace

Value Elaborator::call_derivative(const Expression& call, Frame& frame) {
  const Word& name = call.words[0];
  const Span span = call.children[0].span;
  const Value argument = visit(call.children[0], frame);
  if (const Inputs refused = graph_.inputs_of(argument.entries) & ~reads::state) {
    const std::string advice =
        refused & derivatives ? fmt::format("; {}", second_derivative_advice) : "";
    throw Problem(span, fmt::format("'{}' takes an expression of the state and the position, "
                                    "without 'nu', 'normal', a measurement or another 'grad'{}",
                                    name.text, advice));
  }
  Value result;
  if (name.text == "grad") {
    result = gradient(argument, span);
  } else {
    const Value field = algebra.settled(argument);
    const Value slopes = gradient({Shape::vector(field.shape.size()), field.entries}, span);
    const Slope slope = [&](int entry, int axis) { return slopes.entries[3 * entry + axis]; };
    result = placed(span, [&] {
      return (name.text == "div" ? divergence_of : curl_of)(algebra, field.shape, slope);
    });
  }
  // That of the position alone is known anywhere.
  if (!(frame.context.allowed & bit(Input::Gradient)))
    result.entries = by_chain_rule(result.entries);
  check_reads(result, name, frame.context);
  return result;
}

Value Elaborator::gradient(const Value& value, Span span) {
  const bool is_scalar = algebra.is_scalar(value.shape) && value.entries.size() == 1;
  if (!is_scalar && !value.is(Shape::Kind::Vector)) {
    throw Problem(span, fmt::format("'grad' takes a real or a vector, but this is {}",
                                    algebra.describe(value.shape)));
  }
  const int dim = algebra.dim;
  const int first = static_cast<int>(subjects_.size());
  const bool is_weight = value.entries[0] == law_.weight;
  const std::vector<NodeId> entries =
      is_weight ? value.entries : coefficients.hold_jumps(value.entries, span.place());
  for (const NodeId entry : entries) subjects_.push_back({entry});
  for (int axis = 0; axis < dim; ++axis) {
    try {
      int subject = first;
      for (const NodeId rate : total_slopes(graph_, entries, axis, dim)) {
        subjects_[subject++].gradient.push_back(rate);
      }
    } catch (const NoDerivative& missing) {
      subjects_.resize(first);
      throw no_derivative(missing.function, span, "'grad'", "take the gradient of its arguments");
    }
  }

  Value result{is_scalar
                   ? Shape{Shape::Kind::Vector, 3, 1, true}
                   : Shape{Shape::Kind::Matrix, value.shape.rows, 3, value.shape.free_rows, true}};
  for (int subject = first; subject < subjects_.size(); ++subject) {
    for (int axis = 0; axis < 3; ++axis) {
      result.entries.push_back(axis < dim ? graph_.input(Input::Gradient, subject * dim + axis)
                                          : graph_.constant(0));
    }
  }
  return result;
}

std::vector<NodeId> Elaborator::by_chain_rule(const std::vector<NodeId>& roots) {
  if (!graph_.depends_on(roots, Input::Gradient)) return roots;
  Substitution chain_rule;
  for (const GradientSubject& subject : subjects_) {
    for (const NodeId entry : subject.gradient) chain_rule[Input::Gradient].push_back(entry);
  }
  return substitute(graph_, roots, chain_rule);
}

}  // namespace dgcc::dsl

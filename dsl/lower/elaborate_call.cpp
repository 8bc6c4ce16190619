#include <fmt/core.h>

#include "dsl/lower/built_ins.h"
#include "dsl/lower/call_advice.h"
#include "dsl/lower/elaborator.h"
#include "dsl/lower/shape_advice.h"
#include "dsl/passes/sides.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

/// Says which call led to a problem in a function. A problem inside the library moves out to the
/// user's call, as that is where it can be mended.
void trace_call(Problem& problem, const Statement& function, Span call) {
  constexpr std::size_t most_notes = 5;
  if (problem.is_settled || problem.message.empty()) return;
  const std::string& name = function.name.text;
  if (problem.span.in_library() && !call.in_library()) {
    problem.notes = {{problem.span, "the library finds it here"}};
    problem.message = fmt::format("in '{}': {}", name, problem.message);
    problem.span = call;
    return;
  }
  if (problem.notes.size() == most_notes) problem.notes.pop_back();
  problem.notes.push_back({call, fmt::format("in this call of '{}'", name)});
}

}  // namespace

Value Elaborator::visit_call(const Expression& call, Frame& frame) {
  const Word& name = call.words[0];
  const int count = static_cast<int>(call.children.size());
  if (const Statement* function = definitions_.function(name)) {
    if (count != function->parameters.size()) throw Problem::known();
    std::vector<Value> arguments;
    for (const Expression& child : call.children) arguments.push_back(visit_any(child, frame));
    try {
      return expand(*function, arguments, call.span, frame.context);
    } catch (Problem& problem) {
      blame_arguments(problem, *function, call, arguments, frame.context);
      throw;
    }
  }
  if (const CppFunction* function = definitions_.cpp_function(name)) {
    if (count != function->arity || !function->unfit.empty()) throw Problem::known();
    return call_cpp(*function, call, frame);
  }
  const BuiltIn* built_in = find_built_in(name.text);
  if (!built_in || count < built_in->fewest || count > built_in->most) throw Problem::known();
  if (built_in->apply) return built_in->apply(algebra, name.text, visit_children(call, frame));
  if (name.text == "region" || name.text == "grid") return call_datum(call, frame);
  if (built_in->measures) return call_measure(call, frame);
  if (name.text == "table") return call_table(call, frame);
  if (name.text == "grad" || name.text == "div" || name.text == "curl")
    return call_derivative(call, frame);
  if (name.text == "with") return call_with(call, frame);
  if (name.text == "diffusive") return call_diffusive(call, frame);
  if (name.text == "random") return call_random(call, frame);
  return name.text == "state" ? build_state(call, frame) : call_law(call, frame);
}

Value Elaborator::expand(const Statement& function, std::vector<Value> arguments, Span call,
                         const Context& context) {
  // `check_names` reports recursion.
  if (!open_calls_.insert(&function).second) throw Problem::known();
  Frame frame{context};
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    frame.locals[function.parameters[i].text].push_back(std::move(arguments[i]));
  }
  try {
    Value result = visit_any(function.value(), frame);
    open_calls_.erase(&function);
    return result;
  } catch (Problem& problem) {
    open_calls_.erase(&function);
    trace_call(problem, function, call);
    throw;
  }
}

void Elaborator::blame_arguments(Problem& problem, const Statement& function,
                                 const Expression& call, const std::vector<Value>& arguments,
                                 const Context& context) {
  constexpr std::size_t most_arguments = 8;
  // Only where a state is made is it plain that the function is right.
  if (problem.is_settled || problem.message.empty() || !function.value().is_call("state") ||
      call.span.in_library() || !open_calls_.empty() || arguments.size() > most_arguments) {
    return;
  }
  const auto changes = find_reshaping(algebra, arguments, [&](const std::vector<Value>& tried) {
    try {
      expand(function, tried, call.span, context);
    } catch (const Problem&) {
      return false;
    }
    return true;
  });
  if (changes.empty()) return;
  std::vector<std::string> faults;
  std::vector<Edit> edits;
  for (const auto& [i, shape] : changes) {
    faults.push_back(fmt::format("'{}' must be {} in {}D, but this is {}",
                                 function.parameters[i].text, algebra.describe(shape), algebra.dim,
                                 algebra.describe(arguments[i].shape)));
    const auto text = reshaped_text(algebra, call.children[i], arguments[i], shape);
    if (text) edits.push_back({call.children[i].span, *text});
  }
  problem = {call.children[changes[0].first].span,
             fmt::format("in '{}': {}{}", function.name.text, join(faults, ", and "),
                         edits.size() == changes.size() ? remedy(call.span, edits) : "")};
}

Value Elaborator::call_cpp(const CppFunction& function, const Expression& call, Frame& frame) {
  std::vector<NodeId> arguments;
  for (const Expression& argument : call.children) {
    const Value value = visit(argument, frame);
    arguments.push_back(placed(argument.span, [&] {
      return algebra.require_real(value, "an argument of a 'cpp' function");
    }));
  }
  return Value::real(graph_.call(function.index, std::move(arguments)));
}

/// Positions are rounded to a fine lattice, as their last bits differ from one target to another.
Value Elaborator::call_random(const Expression& call, Frame& frame) {
  constexpr double places = 1 << 20;
  constexpr double shift = 0.381966011250105;  // No simple fraction of the domain lies on an edge.
  const Word& name = call.words[0];
  check_reads(algebra.spatial(Input::Position), name, frame.context);
  const Expression& seed = call.children[0];
  NodeId number = require(visit(seed, frame), seed, Shape(), "the seed of 'random'").entries[0];
  const NodeId size = measurement({"domain_size", name.span}).entries[0];
  for (const NodeId x : graph_.inputs(Input::Position, algebra.dim)) {
    const NodeId turns = graph_.div(x, graph_.add(size, size));
    const NodeId shifted = graph_.add(turns, graph_.constant(shift / places));
    const NodeId share = graph_.apply(Op::Mod, {shifted, graph_.constant(1)});
    const NodeId place = graph_.apply(Op::Floor, {graph_.mul(share, graph_.constant(places))});
    number = graph_.apply(Op::Scramble, {number, place});
  }
  return Value::real(number);
}

/// The functions that take a part of the law at other states.
Value Elaborator::call_law(const Expression& call, Frame& frame) {
  const Word& name = call.words[0];
  const std::vector<Value> arguments = visit_children(call, frame);
  Substitution states;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    states[i == 0 ? Input::State : Input::Outside] =
        as_state(arguments[i], call.children[i].span, fmt::format("what '{}' takes", name.text));
  }
  const Span use = name.span;
  Value result = name.text == "flux"           ? Value::state(normal_flux(use))
                 : name.text == "slowest_wave" ? Value::real(derived_speeds(use)[0])
                 : name.text == "fastest_wave" ? Value::real(derived_speeds(use)[1])
                 : arguments.size() == 2       ? Value::real(face_speed(use))
                                               : Value::real(wavespeed(use));
  const Inputs replaced = bit(Input::State) | bit(Input::Outside) | bit(Input::OutsideField);
  check_reads(result, name, {frame.context.name, frame.context.allowed | replaced});
  states[Input::Field] = coefficients_of(graph_, result.entries, states[Input::State]);
  if (arguments.size() == 2) {
    states[Input::OutsideField] = coefficients_of(graph_, result.entries, states[Input::Outside]);
  }
  result.entries = substitute(graph_, result.entries, states);
  return result;
}

}  // namespace dgcc::dsl

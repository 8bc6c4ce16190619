#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "dsl/limits.h"
#include "dsl/lower/elaborator.h"
#include "dsl/lower/fields.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

using Form = Expression::Kind;

class Deeper {
 public:
  explicit Deeper(int& depth) : depth_(++depth) {}
  ~Deeper() { --depth_; }

 private:
  int& depth_;
};

bool is_comparison(const std::string& symbol) { return symbol.find_first_of("<>=") != symbol.npos; }

/// What is read, and where it may be.
std::pair<const char*, const char*> explain(Inputs inputs) {
  if (inputs & bit(Input::State)) return {"the state", ""};
  if (inputs & bit(Input::Mean)) {
    return {"a cell's mean", "; 'cell_mean' stands only in 'boundary'"};
  }
  if (inputs & (bit(Input::Gradient) | bit(Input::FieldGradient))) {
    return {"a gradient",
            "; 'grad', 'div' and 'curl' stand only in a diffusive flux, as in 'diffusion u = k * "
            "grad(u)', in sources, in outputs, in what a "
            "monitor measures, in 'viscosity.sensor' and in 'viscous'"};
  }
  if (inputs & bit(Input::Statistic)) {
    return {"a statistic over time", "; give that a name of its own with 'output'"};
  }
  if (inputs & reads::measured) {
    return {"a measurement of the whole solution",
            "; that stands only in 'monitor' and 'stop', outside any other measurement"};
  }
  if (inputs & bit(Input::Viscosity)) return {"the viscosity", "; 'nu' stands only in 'viscous'"};
  if (inputs & bit(Input::Normal)) {
    return {"the normal",
            "; that is known in 'wavespeed', 'riemann' and 'boundary', and in an "
            "integral over a boundary"};
  }
  if (inputs & (bit(Input::Position) | bit(Input::Field))) return {"the position", ""};
  return {inputs & bit(Input::Time) ? "the time" : "a param", ""};
}

}  // namespace

Value Elaborator::visit(const Expression& expression, Frame& frame) {
  Value value = visit_any(expression, frame);
  if (!value.is(Shape::Kind::Diffusive)) return value;
  throw Problem(expression.span,
                "'diffusive' gives a boundary's whole condition, and no value to work with; let it "
                "stand outermost in a 'boundary' line or in a branch of its 'if', as in "
                "diffusive(with(S, ...), F)");
}

Value Elaborator::visit_any(const Expression& expression, Frame& frame) {
  const Deeper deeper(depth_);
  if (depth_ > limits::expanded_nesting) {
    throw Problem(expression.span,
                  fmt::format("functions and lets are nested too deeply: the limit is {} levels",
                              limits::expanded_nesting));
  }
  Value value = placed(expression.span, [&] { return dispatch(expression, frame); });
  steps_ += 1 + static_cast<long long>(value.entries.size()) / 16;
  if (steps_ + graph_.requests() > limits::expansion_steps) throw GraphTooLarge();
  return value;
}

Value Elaborator::dispatch(const Expression& expression, Frame& frame) {
  // clang-format off
  switch (expression.kind) {
    case Form::Number: return algebra.number(expression.number);
    case Form::Name: return visit_name(expression.words[0], frame);
    case Form::Call: return visit_call(expression, frame);
    case Form::List: return algebra.list(visit_children(expression, frame));
    case Form::Index: return visit_index(expression, frame);
    case Form::Member: return visit_member(expression, frame);
    case Form::Unary: return algebra.unary(expression.words[0].text, visit(expression.children[0], frame));
    case Form::Chain: return visit_chain(expression, frame);
    case Form::If: return visit_if(expression, frame);
    case Form::Block: return visit_block(expression, frame);
    case Form::Text: throw Mismatch("text in quotes is not a value; leave out the quotes");
    case Form::Sum: throw std::logic_error("the parts of a sum are evaluated to a given shape");
    case Form::Named: case Form::Invalid: break;
  }
  // clang-format on
  throw Problem::known();
}

std::vector<Value> Elaborator::visit_children(const Expression& expression, Frame& frame) {
  std::vector<Value> values;
  for (const Expression& child : expression.children) values.push_back(visit(child, frame));
  return values;
}

void Elaborator::check_reads(const Value& value, const Word& name, const Context& context) const {
  const Inputs refused = graph_.inputs_of(value.entries) & ~context.allowed;
  if (refused == 0) return;
  const auto [what, where] = explain(refused);
  const bool has_sides = (refused & bit(Input::State)) && (context.allowed & bit(Input::Outside));
  const std::string hint = has_sides
                               ? fmt::format("; say which side is meant, as in L.{}", name.text)
                           : context.remedy.empty() ? where
                                                    : context.remedy;
  throw Problem(name.span, fmt::format("{} cannot depend on {}, but '{}' does{}", context.name,
                                       what, name.text, hint));
}

const Statement* Elaborator::meaning(const Word& name, const Context& context) const {
  const Statement* monitor = definitions_.monitor(name);
  const Statement* value = definitions_.value(name);
  if (!monitor || monitor == context.measured) return value;
  if (context.measured) return monitor;
  // In a `let`, a monitor hides a default of the library's, unless that is what it measures.
  if (context.allowed != reads::anything || !value->is_default || !value->keyword.in_library()) {
    return value;
  }
  std::vector<std::string> measured;
  monitor->append_names(measured);
  return std::ranges::count(measured, name.text) > 0 ? value : monitor;
}

Value Elaborator::visit_name(const Word& name, Frame& frame) {
  const auto local = frame.locals.find(name.text);
  if (local != frame.locals.end() && !local->second.empty()) return local->second.back();
  const Statement* statement = meaning(name, frame.context);
  Value value = !statement                                  ? built_in_value(name)
                : statement->kind == Statement::Kind::State ? variable(*statement)
                                                            : definition(*statement, name.span);
  if (!(frame.context.allowed & bit(Input::Gradient))) value.entries = by_chain_rule(value.entries);
  check_reads(value, name, frame.context);
  return frame.context.has_sides() ? between_sides(std::move(value), name.span) : value;
}

Value Elaborator::built_in_value(const Word& name) {
  const std::string& text = name.text;
  if (text == "x" || text == "y" || text == "z") {
    return Value::real(algebra.spatial(Input::Position).entries[text[0] - 'x']);
  }
  if (text == "t") return Value::real(graph_.input(Input::Time));
  if (text == "nu") return Value::real(graph_.input(Input::Viscosity));
  if (text == "pos") return algebra.spatial(Input::Position);
  if (text == "normal") return algebra.spatial(Input::Normal);
  if (text == "I") return algebra.identity();
  if (text == "dim") return algebra.number(algebra.dim);
  if (text == "pi" || text == "π") return algebra.number(std::numbers::pi);
  if (text == "true" || text == "false") return Value::boolean(graph_.boolean(text == "true"));
  if (text == "domain_size" || text == "initial_wavespeed") return measurement(name);
  if (text == "residual") return Value::real(graph_.input(Input::Residual));
  if (text == "self") return self();
  if (text == "cell_mean") return Value::state(graph_.inputs(Input::Mean, components()));
  if (text == "initial") return initial(name.span);
  if (text == "equilibrium") return equilibrium(name.span);
  if (text == "exact") return exact(name.span);
  if (text == "weight") return weight(name.span);
  if (text == "wavespeed") return Value::real(wavespeed(name.span));
  throw Problem::known();
}

Value Elaborator::visit_member(const Expression& member, Frame& frame) {
  const Word& name = member.words[0];
  const Expression& owner = member.children[0];
  const Value given = visit(owner, frame);
  const Statement* statement = definitions_.value(name);
  if (!statement) throw Problem::known();
  const std::vector<NodeId> state = as_state(given, owner.span, "what stands before '.'");

  Value value = statement->kind == Statement::Kind::State ? variable(*statement)
                                                          : definition(*statement, name.span);
  const Inputs inputs = graph_.inputs_of(value.entries);
  if ((inputs & bit(Input::Gradient)) && state != self().entries) {
    throw Problem(name.span, fmt::format("'{}' holds a gradient, which only the state at this "
                                         "point has",
                                         name.text));
  }
  if ((inputs & (reads::measured | bit(Input::Statistic))) && state != self().entries) {
    throw Problem(name.span, fmt::format("'{}' is measured on the solution, and no other state has "
                                         "it; leave out what stands before it",
                                         name.text));
  }
  check_reads(value, name, {frame.context.name, frame.context.allowed | bit(Input::State)});
  if (frame.context.has_sides()) {
    value.entries = coefficients.hold_jumps(value.entries, name.span.place());
  }
  value.entries = at_side(graph_, value.entries, state);
  return value;
}

Value Elaborator::visit_index(const Expression& index, Frame& frame) {
  const Value array = visit(index.children[0], frame);
  const Span span = index.children[1].span;
  const Value which = visit(index.children[1], frame);
  const NodeId node = placed(span, [&] { return algebra.require_real(which, "an index"); });
  if (graph_[node].op != Op::Constant) {
    throw Problem(span,
                  "an index must be a fixed number, and cannot depend on a param; choose "
                  "between entries with 'if'");
  }
  return algebra.entry(array, graph_[node].value);
}

Value Elaborator::visit_chain(const Expression& chain, Frame& frame) {
  Value left = visit(chain.children[0], frame);
  NodeId all_hold = graph_.boolean(true);
  for (std::size_t i = 0; i < chain.words.size(); ++i) {
    const Word& symbol = chain.words[i];
    Value right = visit(chain.children[i + 1], frame);
    Value result = placed(symbol.span, [&] { return algebra.binary(symbol.text, left, right); });
    // As in mathematics, a < b < c is a < b and b < c.
    if (is_comparison(symbol.text)) all_hold = graph_.apply(Op::And, {all_hold, result.entries[0]});
    left = std::move(is_comparison(symbol.text) ? right : result);
  }
  return is_comparison(chain.words[0].text) ? Value::boolean(all_hold) : left;
}

/// A branch that a fixed condition rules out is skipped, so `if dim == 1` may guard shapes.
Value Elaborator::visit_if(const Expression& choice, Frame& frame) {
  std::vector<std::pair<NodeId, Value>> branches;
  std::size_t last = 0;
  for (; last + 1 < choice.children.size(); last += 2) {
    const Expression& test = choice.children[last];
    const Value value = visit(test, frame);
    const NodeId condition =
        placed(test.span, [&] { return algebra.require_boolean(value, "a condition"); });
    if (graph_[condition].op == Op::False) continue;
    if (graph_[condition].op == Op::True) {
      ++last;
      break;
    }
    branches.emplace_back(condition, visit_any(choice.children[last + 1], frame));
  }
  Value result = visit_any(choice.children[last], frame);
  for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch) {
    const auto& [test, value] = *branch;
    const bool is_condition = value.is(Shape::Kind::Diffusive) || result.is(Shape::Kind::Diffusive);
    result = is_condition ? select_condition(test, value, result, choice.span)
                          : algebra.select(test, value, result);
  }
  return result;
}

Value Elaborator::visit_block(const Expression& block, Frame& frame) {
  for (std::size_t i = 0; i < block.words.size(); ++i) {
    Value value = visit_any(block.children[i], frame);
    name_entries(algebra, value, block.words[i].text);
    frame.locals[block.words[i].text].push_back(std::move(value));
  }
  Value result = visit_any(block.children.back(), frame);
  for (const Word& name : block.words) frame.locals[name.text].pop_back();
  return result;
}

}  // namespace dgcc::dsl

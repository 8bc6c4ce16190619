#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "dsl/law.h"
#include "dsl/lower/algebra.h"
#include "dsl/lower/coefficients.h"
#include "dsl/settings.h"
#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

/// Where an expression stands: what it is called in messages, and what it may read there.
struct Context {
  std::string name;
  Inputs allowed = 0;
  std::string remedy;  ///< "; ...", for reading anything else.
  /// The monitor or `stop` that this is, in which other monitors hide lets and state variables.
  const Statement* measured = nullptr;

  /// In a numerical flux, which reads its states only through its arguments.
  bool has_sides() const {
    return (allowed & bit(Input::Outside)) && !(allowed & bit(Input::State));
  }
};

namespace reads {
constexpr Inputs params = bit(Input::Param);
constexpr Inputs position = params | bit(Input::Position) | bit(Input::Field);
constexpr Inputs place = position | bit(Input::Time);
constexpr Inputs state = place | bit(Input::State);
constexpr Inputs face = state | bit(Input::Normal);
constexpr Inputs boundary = face | bit(Input::Mean);
constexpr Inputs cell = state | bit(Input::Gradient) | bit(Input::FieldGradient);
constexpr Inputs viscous = cell | bit(Input::Viscosity);
constexpr Inputs output = cell | bit(Input::Statistic);
constexpr Inputs measured = bit(Input::Reading) | bit(Input::Residual);
constexpr Inputs monitor = params | bit(Input::Time) | measured;
constexpr Inputs anything = ~0U;
}  // namespace reads

struct StateVariable {
  const Statement* statement;
  Shape shape;
  int first;  ///< Its first component.
};

/// One scalar under `grad`. Until the couplings are lowered, Input::Gradient counts these.
struct GradientSubject {
  NodeId value;
  std::vector<NodeId> gradient;  ///< By the chain rule, from the gradients of the state.
};

/// One scalar under `integral`, `maximum` or `at`. Until the monitors are lowered, Input::Reading
/// counts these.
struct ReadingSubject {
  enum class Kind { Integral, Maximum, AtSite };

  Kind kind;
  NodeId value;
  int site = 0;

  auto operator<=>(const ReadingSubject&) const = default;
};

/// All that expressions have asked to be measured, whether or not anything reads it in the end.
struct MeasuringRequests {
  std::vector<ReadingSubject> readings;
  std::vector<Measuring::Site> sites;
  std::vector<Measuring::Statistic> statistics;
};

/// Thrown for the numbers of a value that needs a measurement which is still to come.
struct NotMeasured : std::exception {};

/// Turns expressions into nodes of a law's graph: it checks shapes, and expands functions where
/// they are called. A `let` is expanded once, for the state at this point; `S.name` substitutes
/// another. Faults throw Problem, and too much work GraphTooLarge. `check_names` must run too.
class Elaborator {
 public:
  /// `law` has its dimension and its `cpp` code.
  Elaborator(const Definitions& definitions, Law& law);

  Value evaluate(const Expression& expression, const Context& context);
  /// As a given shape. `Context::name` is what must have it.
  Value evaluate(const Expression& expression, const Context& context, const Shape& shape);
  std::vector<NodeId> evaluate_state(const Expression& expression, const Context& context);
  /// The right side of a `boundary` statement, which has no names yet.
  Boundary evaluate_condition(const Expression& expression, const Context& context);
  /// The right side of a `flux`, `diffusion` or `viscous` statement, as [entry * dim + axis].
  std::vector<NodeId> evaluate_flux(const Expression& expression, const Context& context,
                                    const StateVariable& variable);
  /// A monitor's or `stop`'s value. `name` is what it is called in messages.
  Value evaluate_measured(const Statement& statement, const std::string& name);
  /// The numbers of a value that reads nothing but params. May throw NotMeasured.
  std::vector<double> numbers(const Value& value);

  enum class Measured { AsConstants, AsParams };
  /// Lets expressions read `domain_size` and `initial_wavespeed`.
  void measure_with(const Measurements& measurements, Measured form);
  bool lacks_measurement() const { return lacks_measurement_; }

  /// A param, a let, a field or a monitor. A param is a constant, unless it was bound to something
  /// else.
  const Value& definition(const Statement& statement, Span use);
  void bind(const Statement& param, std::optional<Value> value);

  const std::vector<StateVariable>& variables();
  int components();
  Value self();
  Value gradient(const Value& value, Span span);
  const std::vector<GradientSubject>& gradient_subjects() const { return subjects_; }
  /// The same nodes, with Input::Gradient counting the state's gradients and not the subjects.
  std::vector<NodeId> by_chain_rule(const std::vector<NodeId>& roots);
  /// As it is written to a file: of a settled shape, with 1 and 0 for a condition.
  Value as_numbers(const Value& value);
  const MeasuringRequests& requests() const { return requests_; }

  // The parts of a law that expressions can name. `use` is the place that asks.
  const std::vector<NodeId>& flux(Span use);
  const std::vector<NodeId>& variable_flux(const StateVariable& variable, Span use);
  const std::vector<NodeId>& normal_flux(Span use);
  /// Of a variable that has one, with its products.
  const std::vector<NodeId>& variable_source(const StateVariable& variable, Span use);
  /// The same from those of its `=` and `+=` lines that are wanted.
  std::vector<NodeId> terms_of_source(const StateVariable& variable,
                                      const std::function<bool(const Expression&)>& is_wanted);
  /// As Law::products. A source that is at fault has none.
  const std::vector<NodeId>& products(Span use);
  NodeId wavespeed(Span use);
  NodeId face_speed(Span use);
  const Value& initial(Span use);
  const Value& exact(Span use);
  const Value& weight(Span use);
  const Value& equilibrium(Span use);
  /// `function(State, Outside)`.
  std::vector<NodeId> numerical_flux(const Statement& function, Span use);

  /// For a NoDerivative.
  Problem no_derivative(int function, Span use, const std::string& purpose,
                        const std::string& remedy) const;

  Algebra algebra;
  Coefficients coefficients;

 private:
  struct Frame {
    const Context& context;
    std::unordered_map<std::string_view, std::vector<Value>> locals = {};  ///< The innermost last.
  };

  /// A value that is worked out once.
  struct Slot {
    std::optional<Value> value;
    std::optional<Problem> problem;
  };

  const Value& once(const Statement* statement, const std::string& name, Span use,
                    const std::function<Value()>& compute);

  Value visit(const Expression& expression, Frame& frame);
  /// Also where the value may be that of `diffusive`, which is only passed on.
  Value visit_any(const Expression& expression, Frame& frame);
  Value dispatch(const Expression& expression, Frame& frame);
  std::vector<Value> visit_children(const Expression& expression, Frame& frame);
  Value visit_name(const Word& name, Frame& frame);
  Value visit_member(const Expression& member, Frame& frame);
  Value visit_index(const Expression& index, Frame& frame);
  Value visit_chain(const Expression& chain, Frame& frame);
  Value visit_if(const Expression& choice, Frame& frame);
  Value visit_block(const Expression& block, Frame& frame);
  Value built_in_value(const Word& name);
  Value measurement(const Word& name);
  Value param_value(const Statement& param);
  /// `by_chain_rule`, with every function of position under a derivative held as a field is.
  std::vector<NodeId> by_held_chain_rule(const std::vector<NodeId>& roots, const Place& place);
  Value field_value(const Statement& field);
  /// A library's law needs the shape that its own statement has.
  Value shaped_as_in_library(const Statement& statement, const Value& value,
                             const Context& context);
  /// What a name without a side means in a numerical flux: the mean of the two.
  Value between_sides(Value value, Span span);
  void check_reads(const Value& value, const Word& name, const Context& context) const;

  Value visit_call(const Expression& call, Frame& frame);
  Value expand(const Statement& function, std::vector<Value> arguments, Span call,
               const Context& context);
  /// Moves a problem to the arguments of a call, if other shapes for them would mend it.
  void blame_arguments(Problem& problem, const Statement& function, const Expression& call,
                       const std::vector<Value>& arguments, const Context& context);
  Value call_cpp(const CppFunction& function, const Expression& call, Frame& frame);
  Value call_table(const Expression& call, Frame& frame);
  Value call_law(const Expression& call, Frame& frame);
  Value call_derivative(const Expression& call, Frame& frame);
  Value call_datum(const Expression& call, Frame& frame);
  Value call_measure(const Expression& call, Frame& frame);
  Value take_reading(const Expression& call, Frame& frame);
  Value take_statistic(const Expression& call, Frame& frame);
  /// An argument that may read other things than its call's surroundings may.
  Value visit_in(const Expression& argument, const Frame& frame, const Context& context);
  int site_of(const Expression& call, Frame& frame);
  Value monitor_value(const Statement& monitor);
  Value build_state(const Expression& call, Frame& frame);
  Value call_with(const Expression& call, Frame& frame);
  Value call_diffusive(const Expression& call, Frame& frame);
  Value select_condition(NodeId test, const Value& a, const Value& b, Span span);
  Boundary as_condition(const Value& value, Span span, const std::string& what);
  /// The one that an argument with a name stands for.
  const StateVariable& named_variable(const Expression& argument);
  Value call_random(const Expression& call, Frame& frame);
  /// Puts an expression's value in a variable's place among a state's entries.
  void assign(std::vector<NodeId>& state, const StateVariable& variable,
              const Expression& expression, Frame& frame);
  /// What a name means where it stands, or null for a built-in one.
  const Statement* meaning(const Word& name, const Context& context) const;

  /// `algebra.require`, with a Problem that shows how to write the expression.
  Value require(const Value& value, const Expression& expression, const Shape& shape,
                const std::string& what) const;

  std::vector<NodeId> flux_of_shape(const Expression& expression, const Context& context,
                                    const Shape& shape);
  void lay_out_state();
  Value variable(const Statement& statement);
  std::vector<NodeId> as_state(const Value& value, Span span, const std::string& what);
  /// `as_state`, with a Problem that shows how to write the expression.
  std::vector<NodeId> advised_state(const Value& value, const Expression& expression,
                                    const std::string& what);
  /// Slowest, fastest and largest.
  const std::vector<NodeId>& derived_speeds(Span use);

  const Definitions& definitions_;
  Law& law_;
  Graph& graph_;
  std::map<std::pair<const Statement*, std::string>, Slot> slots_;
  std::vector<StateVariable> variables_;
  std::vector<GradientSubject> subjects_;
  MeasuringRequests requests_;
  std::set<const Statement*> open_calls_;  ///< Since the innermost slot.
  std::optional<Measurements> measurements_;
  Measured measured_ = Measured::AsConstants;
  bool lacks_measurement_ = false;
  int depth_ = 0;
  long long steps_ = 0;
};

/// A Name, a Text or a Number that stands for a boundary.
BoundaryName boundary_name(const Expression& label);

/// Runs `action`, and gives a Mismatch from it a place.
template <class Action>
auto placed(Span span, Action&& action) {
  try {
    return action();
  } catch (const Mismatch& mismatch) {
    throw Problem(span, mismatch.what());
  }
}

/// Runs `action` for a statement, and reports its problem. A graph that is too large ends the
/// report.
void attempt(Report& report, Span statement, const std::function<void()>& action);

}  // namespace dgcc::dsl

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "dsl/limits.h"
#include "dsl/lower/fields.h"
#include "dsl/lower/lower.h"
#include "dsl/passes/roles.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// One quantity for each scalar of each expression in a setting's list.
std::vector<Quantity> quantities_of(const Lowering& lowering, const Statement& setting,
                                    Inputs allowed) {
  std::vector<Quantity> quantities;
  const Context context{fmt::format("'{}'", setting.name.text), allowed};
  for (const Expression& expression : setting.values) {
    lowering.attempt(setting, [&] {
      Value value =
          lowering.elaborator.algebra.settled(lowering.elaborator.evaluate(expression, context));
      value.entries = lowering.elaborator.by_chain_rule(value.entries);
      if (value.is(Shape::Kind::Boolean)) {
        throw Problem(expression.span, fmt::format("{} takes quantities, such as 'rho, p', and not "
                                                   "conditions",
                                                   context.name));
      }
      if ((lowering.law.graph.inputs_of(value.entries) & ~reads::place) == 0) {
        throw Problem(
            expression.span,
            fmt::format("{} takes quantities of the state, but this does not depend on it",
                        context.name));
      }
      const Field field = field_of(std::string(expression.span.text()), value.shape);
      if (quantities.size() + value.entries.size() > limits::state_components) {
        throw Problem(setting.head(), fmt::format("{} takes at most {} quantities", context.name,
                                                  limits::state_components));
      }
      for (std::size_t i = 0; i < value.entries.size(); ++i) {
        quantities.push_back(
            {field.columns[i], value.entries[i], expression.span.place(), static_cast<int>(i)});
      }
    });
  }
  return quantities;
}

/// The variables that are kept positive, as a density is, or else all; but none that is merely
/// carried along. So neither their order nor an added dye changes a result.
std::vector<Quantity> default_sensors(const Lowering& lowering) {
  Law& law = lowering.law;
  std::vector<Quantity> active;
  std::vector<Quantity> positive;
  const bool is_whole = law.flux.size() == law.components * law.dim &&
                        (law.source.empty() || law.source.size() == law.components);
  const std::vector<bool> is_minor =
      is_whole ? minor_components(law) : std::vector<bool>(law.components);
  for (std::size_t i = 0; i < law.state.size(); ++i) {
    const StateVariable& variable = lowering.elaborator.variables()[i];
    const auto first = is_minor.begin() + variable.first;
    const int size = variable.shape.size();
    if (std::count(first, first + size, false) == 0) continue;
    for (int entry = 0; entry < size; ++entry) {
      active.push_back({law.state[i].columns[entry],
                        law.graph.input(Input::State, variable.first + entry),
                        variable.statement->name.span.place(), entry});
    }
    if (size == 1 && std::ranges::count(law.positive, active.back().value, &Quantity::value) > 0) {
      positive.push_back(active.back());
    }
  }
  return positive.empty() ? active : positive;
}

/// Gathers the outputs, and keeps the names of all that is written apart.
class OutputTable {
 public:
  explicit OutputTable(const Lowering& lowering) : lowering_(lowering), law_(lowering.law) {
    Algebra& algebra = lowering.elaborator.algebra;
    for (const char* axis : {"x", "y", "z"}) {
      written_[axis] = {algebra.spatial(Input::Position).entries[axis[0] - 'x']};
    }
    written_["nu"] = {law_.graph.input(Input::Viscosity)};
    for (const auto& entry : written_) columns_.insert(entry.first);
  }

  void add_variable(const StateVariable& variable, const Field& field) {
    const std::vector<NodeId> state = lowering_.elaborator.self().entries;
    const auto first = state.begin() + variable.first;
    claim(field, {first, first + variable.shape.size()}, variable.statement->name.span);
  }

  void add_output(const Statement& output) {
    const std::string& name = output.name.text;
    if (name == "nu" && output.value().is_name("nu")) return;
    const Value value = value_of(output.value());
    const auto earlier = written_.find(name);
    if (earlier == written_.end() || earlier->second != value.entries) {
      const Field field = field_of(name, value.shape);
      claim(field, value.entries, output.name.span);
      law_.outputs.push_back(field);
      law_.outputs.back().place = output.name.span.place();
      law_.output_values.insert(law_.output_values.end(), value.entries.begin(),
                                value.entries.end());
    }
    const bool is_coordinate = name == "x" || name == "y" || name == "z";
    if (!is_coordinate && listed_.insert(name).second) law_.listed_outputs.push_back(name);
  }

 private:
  Value value_of(const Expression& expression) const {
    Elaborator& elaborator = lowering_.elaborator;
    Value value =
        elaborator.as_numbers(elaborator.evaluate(expression, {"an output", reads::output}));
    value.entries = elaborator.by_chain_rule(value.entries);
    return value;
  }

  void claim(const Field& field, const std::vector<NodeId>& values, Span span) {
    std::set<std::string> names(field.columns.begin(), field.columns.end());
    names.insert(field.name);
    for (const std::string& name : names) {
      if (columns_.insert(name).second) continue;
      throw Problem(
          span, fmt::format("two things would be written under the name '{}'; rename one", name));
    }
    written_[field.name] = values;
  }

  const Lowering& lowering_;
  Law& law_;
  std::map<std::string, std::vector<NodeId>> written_;
  std::set<std::string> columns_;
  std::set<std::string> listed_;
};

}  // namespace

void lower_quantities(const Lowering& lowering) {
  const Definitions& definitions = lowering.definitions;
  Law& law = lowering.law;
  const Statement* positive = definitions.setting("positive");
  if (positive && (!positive->value().is_name("none") || definitions.named("none"))) {
    law.positive = quantities_of(lowering, *positive, reads::state);
  }
  const Statement* sensor = definitions.setting("viscosity.sensor");
  law.sensors = sensor ? quantities_of(lowering, *sensor, reads::cell) : default_sensors(lowering);

  OutputTable table(lowering);
  for (std::size_t i = 0; i < law.state.size(); ++i) {
    const StateVariable& variable = lowering.elaborator.variables()[i];
    lowering.attempt(*variable.statement, [&] { table.add_variable(variable, law.state[i]); });
  }
  for (const Statement* output : definitions.all(Kind::Output)) {
    lowering.attempt(*output, [&] { table.add_output(*output); });
  }
}

}  // namespace dgcc::dsl

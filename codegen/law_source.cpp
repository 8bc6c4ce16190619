#include "codegen/law_source.h"

#include <fmt/core.h>

#include <algorithm>

#include "codegen/diffusion_source.h"
#include "codegen/flux_forms.h"
#include "codegen/placed_values.h"
#include "codegen/point_function.h"
#include "dsl/passes/roles.h"

namespace dgcc::codegen {
namespace {

std::string boundary_function(const dsl::Law& law) {
  std::string text =
      "DGCC_INLINE State boundary(int number, const Inputs& in, const State& u, const State& mean) "
      "{\n";
  for (std::size_t number = 0; number < law.boundaries.size(); ++number) {
    text +=
        fmt::format("  if (number == {}) {{\n{}  }}\n", number,
                    function_body(law, law.boundaries[number].outside, Arithmetic::Exact, "    "));
  }
  return text + "  return u;\n}\n\n";
}

/// The limiter's groups. They add to the graph, so they are found on a copy of the law.
std::string bound_groups(dsl::Law law) {
  const std::vector<dsl::BoundGroup> groups = dsl::group_bounds(law);
  std::vector<int> group_of(law.positive.size());
  std::string anchors;
  for (std::size_t group = 1; group < groups.size(); ++group) {
    for (const int quantity : groups[group].quantities) group_of[quantity] = group;
    anchors += fmt::format("  if (group == {}) {{\n{}  }}\n", group,
                           function_body(law, groups[group].anchor, Arithmetic::Fast, "    "));
  }
  const bool disturbs_first =
      !std::all_of(groups.begin() + 1, groups.end(), [](auto& group) { return group.is_passive; });
  return fmt::format(
      "constexpr int bound_groups = {};\nconstexpr bool species_move_others = {};\n{}"
      "DGCC_INLINE State anchor(int group, const Inputs& in, const State& u, const State& mean) "
      "{{\n{}  return mean;\n}}\n\n",
      groups.size(), disturbs_first, lookup("int", "group_of_bound", group_of), anchors);
}

std::string medium_constants(const dsl::Law& law) {
  std::vector<std::string> kinds;
  for (const dsl::Coefficient& coefficient : law.medium.coefficients) {
    kinds.push_back(fmt::format("{{{}, {}}}", coefficient.role.is_piecewise_constant,
                                coefficient.role.is_differentiated));
  }
  return fmt::format(
             "constexpr int coefficients = {};\nconstexpr bool has_interfaces = {};\n"
             "constexpr bool has_floor = {};\nconstexpr int floor_component = {};\n",
             kinds.size(), law.weak.has_interfaces, law.floor.has_value(),
             law.floor ? law.floor->component : 0) +
         lookup("CoefficientKind", "kind_of", kinds);
}

/// These add to the graph too.
std::string weak_form_fluxes(dsl::Law law) {
  const std::vector<dsl::NodeId> volume = reference_fluxes(law);
  const FactoredFlux face = factored_riemann(law);
  return fmt::format(
      "DGCC_INLINE Values<dim * components> reference_fluxes(const Inputs& in, const State& u, "
      "const Values<dim * dim>& gradient) {{\n{}}}\n\n"
      "constexpr Scalar riemann_factor = {};\n"
      "DGCC_INLINE Values<components + 1> unscaled_riemann(const Inputs& in, const State& u, "
      "const State& outside) {{\n{}}}\n\n",
      function_body(law, volume, Arithmetic::Fast), literal(face.factor),
      function_body(law, face.roots, Arithmetic::Fast));
}

std::string adapt_limits(const dsl::Law& law) {
  return fmt::format(
      "DGCC_INLINE Values<2> adapt_limits(const Inputs& in, const State& u) {{\n{}}}\n\n",
      law.adapts() ? function_body(law, law.adapt_limits, Arithmetic::Exact)
                   : "  return {{Real(Scalar(1)), Real(Scalar(0))}};\n");
}

}  // namespace

std::vector<dsl::NodeId> values_of(const std::vector<dsl::Quantity>& quantities) {
  std::vector<dsl::NodeId> values;
  for (const dsl::Quantity& quantity : quantities) values.push_back(quantity.value);
  return values;
}

std::string law_constants(const dsl::Law& law) {
  std::string text;
  const auto count = [&](const char* name, std::size_t value) {
    text += fmt::format("constexpr int {} = {};\n", name, value);
  };
  const auto fact = [&](const char* name, bool value) {
    text += fmt::format("constexpr bool {} = {};\n", name, value);
  };
  count("dim", law.dim);
  count("components", law.components);
  count("params", law.param_values.size());
  count("sensors", law.sensors.size());
  count("positives", law.positive.size());
  count("boundaries", law.boundaries.size());
  count("outputs", law.output_values.size());
  count("placed_values", placed_values(law).size());
  count("statistics", law.measuring.statistics.size());
  fact("output_reads_gradient", law.graph.depends_on(law.output_values, dsl::Input::Gradient));
  fact("sensor_reads_gradient", law.graph.depends_on(values_of(law.sensors), dsl::Input::Gradient));
  fact("has_exact", !law.exact.empty());
  fact("positive_has_bounds", has_bounds(law.graph, values_of(law.positive)));
  fact("boundary_reads_mean", std::ranges::any_of(law.boundaries, [&](const auto& boundary) {
         return law.graph.depends_on(boundary.outside, dsl::Input::Mean);
       }));
  fact("boundary_reads_time", std::ranges::any_of(law.boundaries, [&](const auto& boundary) {
         return law.graph.depends_on(boundary.outside, dsl::Input::Time);
       }));
  const dsl::Inputs of_fluxes = law.graph.inputs_of(law.weak.flux) |
                                law.graph.inputs_of(law.weak.face) |
                                law.graph.inputs_of(law.products);
  constexpr dsl::Inputs of_place =
      bit(dsl::Input::Position) | bit(dsl::Input::Field) | bit(dsl::Input::FieldGradient);
  fact("can_rest", law.source.empty() && !law.weight && !law.diffusion.is_present() &&
                       !law.adapts() && (of_fluxes & (of_place | bit(dsl::Input::Time))) == 0);
  fact("source_reads_gradient", law.graph.depends_on(law.weak.source, dsl::Input::Gradient));
  fact("sensor_is_state", !law.sensors.empty() &&
                              law.graph[law.sensors[0].value].op == dsl::Op::Input &&
                              law.graph[law.sensors[0].value].input == dsl::Input::State);
  fact("sensor_reads_place", (law.graph.inputs_of(values_of(law.sensors)) & of_place) != 0);
  fact("viscous_reads_state", law.graph.depends_on(law.viscous, dsl::Input::State));
  const std::vector<dsl::NodeId> positive = values_of(law.positive);
  std::vector<bool> is_positive;
  std::vector<int> first_of_sensor;
  for (const dsl::Quantity& sensor : law.sensors) {
    is_positive.push_back(
        std::ranges::count(positive, sensor.value) > 0 ||
        (law.floor && law.graph.depends_on({sensor.value}, dsl::Input::FieldMean)));
    first_of_sensor.push_back(static_cast<int>(first_of_sensor.size()) - sensor.entry);
  }
  std::vector<int> first_of_variable;
  for (const dsl::Field& variable : law.state) {
    first_of_variable.insert(first_of_variable.end(), variable.columns.size(),
                             static_cast<int>(first_of_variable.size()));
  }
  std::vector<bool> is_active(law.components);
  const std::vector<int> active = dsl::active_components(law);
  for (const int component : active) is_active[component] = true;
  text += fmt::format("constexpr int lone_active = {};\n", active.size() == 1 ? active[0] : -1);
  fact("is_linear", dsl::is_linear(law));
  return text + medium_constants(law) + diffusion_constants(law) +
         lookup("bool", "sensor_is_positive", is_positive) +
         lookup("int", "first_of_sensor", first_of_sensor) +
         lookup("int", "first_of_variable", first_of_variable) +
         lookup("bool", "is_active", is_active);
}

std::string law_functions(const dsl::Law& law) {
  std::string text = "namespace law {\n\n";
  const auto add = [&](const char* head, const char* parameters,
                       const std::vector<dsl::NodeId>& roots, Arithmetic arithmetic,
                       const std::vector<dsl::NodeId>& given = {}) {
    text += fmt::format("DGCC_INLINE {}(const Inputs& in{}) {{\n{}}}\n\n", head, parameters,
                        function_body(law, roots, arithmetic, "  ", given));
  };
  const char* point = ", const State& u";
  const char* face = ", const State& u, const State& outside";
  const std::vector<dsl::NodeId> positive = values_of(law.positive);
  add("Gradient flux", point, law.flux, Arithmetic::Fast);
  const std::vector<dsl::NodeId> placed = placed_values(law);
  add("Values<placed_values> placed", "", placed, Arithmetic::Exact);
  const dsl::WeakForm& weak = law.weak;
  add("State source", ", const State& u, const Gradient& gradient, Tile placed", weak.source,
      Arithmetic::Fast, placed);
  add("State path", face, weak.path, Arithmetic::Fast);
  add("Values<components + 1> interface", face, weak.interface, Arithmetic::Fast);
  add("Values<components + 1> uneven_face", face, weak.uneven_face, Arithmetic::Fast);
  using Roots = std::vector<dsl::NodeId>;
  add("Values<1, Mask> is_uneven", face, weak.is_uneven ? Roots{*weak.is_uneven} : Roots{},
      Arithmetic::Fast);
  add("Values<1> floor_height", "", law.floor ? Roots{law.floor->height} : Roots{},
      Arithmetic::Exact);
  add("Values<1> wavespeed", point, {law.wavespeed}, Arithmetic::Fast);
  add("Gradient viscous", ", const State& u, const Gradient& gradient", law.viscous,
      Arithmetic::Fast);
  add("State penalty", face, law.penalty, Arithmetic::Fast);
  text += fmt::format(
      "DGCC_INLINE Values<sensors> sensor(const Inputs& in, const State& u) {{\n"
      "  [[maybe_unused]] const auto& gradient = in.sensed_gradient;\n{}}}\n\n",
      function_body(law, values_of(law.sensors), Arithmetic::Fast));
  add("Values<positives> positive", point, positive, Arithmetic::Fast);
  add("Values<positives, Interval> positive_bounds", ", const Values<components, Interval>& u",
      has_bounds(law.graph, positive) ? positive : std::vector<dsl::NodeId>{},
      Arithmetic::Interval);
  add("State initial", "", law.initial, Arithmetic::Exact);
  add("State exact", "", law.exact, Arithmetic::Exact);
  add("Gradient exact_gradient", "", law.exact_gradient, Arithmetic::Exact);
  add("Values<outputs> output",
      ", const State& u, const Gradient& gradient, const Values<statistics>& over_time",
      law.output_values, Arithmetic::Exact);
  return text + adapt_limits(law) + weak_form_fluxes(law) + bound_groups(law) +
         boundary_function(law) + diffusion_functions(law) + "}  // namespace law\n";
}

}  // namespace dgcc::codegen

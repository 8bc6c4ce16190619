#include "dsl/units/rescale.h"

#include <algorithm>

#include "dsl/passes/substitute.h"
#include "dsl/units/centred.h"
#include "dsl/units/merge_factors.h"

namespace dgcc::dsl {
namespace {

Law& emptied(Law& law) {
  law.graph = Graph::without_limit();
  law.param_values.clear();
  return law;
}

/// Arguments that lie far from 0, as the seconds since an epoch do, count from their nearer end.
void choose_table_units(LawTable& table) {
  const std::vector<double>& arguments = table.rows->arguments();
  const double low = arguments.front(), high = arguments.back();
  const double nearest = std::clamp(0.0, low, high);
  table.origin = std::abs(nearest) > high - low ? nearest : 0;
  table.argument_unit = nearest_unit(std::max(high - table.origin, table.origin - low));
  table.value_unit = nearest_unit(table.rows->largest_value());
}

class Rescaler {
 public:
  Rescaler(const Law& law, const Units& units, const Magnitudes& magnitudes, Rescaled& result)
      : law_(law),
        units_(units),
        magnitudes_(magnitudes),
        result_(result),
        graph_(emptied(result.law).graph),
        scaled_(graph_, known_),
        centred_(scaled_, known_),
        images_(law.graph.size()),
        length_(known_.power_of_two(units.length)),
        time_(known_.power_of_two(units.time)),
        speed_(known_.div(length_, time_)),
        viscosity_(known_.mul(length_, speed_)),
        per_length_(known_.div(known_.literal(1), length_)) {
    for (int c = 0; c < law.components; ++c) {
      const int leader = magnitudes.leaders[c];
      state_.push_back(leader < c ? state_[leader] : known_.power_of_two(units.state[c]));
      state_sizes_.push_back(leader < c ? state_sizes_[leader] : known_.given(magnitudes.state[c]));
    }
    for (LawTable& table : result.law.tables) choose_table_units(table);
    for (std::size_t k = 0; k < units.fields.size(); ++k) {
      fields_.push_back(known_.power_of_two(units.fields[k]));
      field_sizes_.push_back(known_.given(magnitudes.fields[k]));
    }
  }

  void run() {
    Law& law = result_.law;
    const auto times = [&](Known unit) {
      return [=, this](Known u) { return known_.mul(u, unit); };
    };
    const auto as_state = [](Known u) { return u; };
    // In this order of factors, the default coupling needs no conversion.
    const auto as_viscous_flux = [&](Known u) {
      return known_.mul(viscosity_, known_.mul(u, per_length_));
    };
    convert(law.flux, times(speed_));
    convert(law.riemann, times(speed_));
    const auto as_source = [&](Known u) { return known_.div(u, time_); };
    convert(law.source, as_source);
    convert(law.products, as_source);
    convert(law.weak.source, as_source);
    convert(law.weak.stiff_source, as_source);
    // The kernels ask only for its components.
    law.stiff = {.components = law.stiff.components};
    convert(law.weak.flux, times(speed_));
    convert(law.weak.path, times(speed_));
    convert_faces(law.weak);
    if (law.floor) convert(law.floor->height, state_[law.floor->component]);
    law.equilibrium.clear();
    law.forcing.clear();
    for (Coefficient& coefficient : law.medium.coefficients) coefficient.value = graph_.constant(0);
    convert(law.viscous, as_viscous_flux);
    convert(law.penalty, as_viscous_flux);
    convert(law.initial, as_state);
    convert(law.exact, as_state);
    for (NodeId& carrier : law.diffusion.carriers) {
      carriers_.push_back(take_unit(carrier, result_.carrier_units));
    }
    convert(law.diffusion.flux, times(speed_));
    convert(law.diffusion.carried, times(speed_));
    law.diffusion.resting.clear();
    for (Boundary& boundary : law.boundaries) {
      convert(boundary.outside, as_state);
      convert(boundary.inflow, times(speed_));
      for (NodeId& test : boundary.has_inflow) convert_condition(test);
    }
    // The kernels ask only whether there is one.
    if (law.weight) law.weight = graph_.constant(1);
    for (NodeId& limit : law.adapt_limits) convert(limit, known_.literal(1));
    convert(law.wavespeed, speed_);
    convert(law.face_speed, speed_);
    for (Quantity& sensor : law.sensors) take_unit(sensor.value, result_.sensor_units);
    for (Quantity& quantity : law.positive) take_unit(quantity.value, result_.positive_units);
    convert(law.exact_gradient, times(per_length_));
    convert_measuring(law.measuring);
    for (NodeId& output : law.output_values) take_unit(output, result_.output_units);
  }

  /// Makes what runs at every point cheaper, and keeps only the params that are read.
  void finish() {
    Law& law = result_.law;
    for (auto* roots :
         {&law.flux, &law.weak.flux, &law.weak.source, &law.weak.face, &law.diffusion.carried}) {
      std::ranges::copy(merge_factors(graph_, known_, *roots), roots->begin());
    }

    std::vector<NodeId> roots;
    for (const NodeId* root : roots_) roots.push_back(*root);
    std::vector<NodeId> renumbered(known_.params().size(), graph_.constant(0));
    for (const NodeId id : graph_.reachable(roots)) {
      if (graph_[id].op != Op::Input || graph_[id].input != Input::Param) continue;
      const int index = graph_[id].index;
      renumbered[index] = graph_.input(Input::Param, static_cast<int>(law.param_values.size()));
      law.param_values.push_back(known_.params()[index].value);
    }
    law.param_names.assign(law.param_values.size(), "");
    roots = substitute(graph_, roots, {{Input::Param, renumbered}});
    for (std::size_t i = 0; i < roots.size(); ++i) *roots_[i] = roots[i];
  }

  std::vector<double> sizes() const {
    std::vector<double> found;
    for (const std::optional<Centred>& each : images_) {
      found.push_back(each ? each->value.size.value : 0);
    }
    return found;
  }

 private:
  /// For roots that have so many entries for each component.
  template <class UnitOfRoot>
  void convert(std::vector<NodeId>& roots, UnitOfRoot unit_of_root) {
    for (std::size_t i = 0; i < roots.size(); ++i) {
      convert(roots[i], unit_of_root(state_[i * law_.components / roots.size()]));
    }
  }

  void convert(NodeId& root, Known unit) {
    root = scaled_.in_unit(image(root), unit);
    roots_.push_back(&root);
  }

  void convert_faces(WeakForm& weak) {
    for (auto* roots : {&weak.face, &weak.uneven_face, &weak.interface}) {
      if (roots->empty()) continue;
      for (int c = 0; c < law_.components; ++c) convert((*roots)[c], known_.mul(state_[c], speed_));
      convert(roots->back(), roots == &weak.interface ? known_.literal(1) : speed_);
    }
    if (weak.is_uneven) convert_condition(*weak.is_uneven);
  }

  void convert_condition(NodeId& root) {
    root = scaled_.condition(image(root));
    roots_.push_back(&root);
  }

  /// What the host works out is dropped, as it does so in the user's law.
  void convert_measuring(Measuring& measuring) {
    std::vector<double>& units = result_.reading_units;
    for (NodeId& value : measuring.integrals) take_unit(value, units);
    for (NodeId& value : measuring.maxima) take_unit(value, units);
    std::vector<std::vector<double>> of_formula;
    for (std::vector<NodeId>& formula : measuring.formulas) {
      of_formula.emplace_back();
      for (NodeId& value : formula) take_unit(value, of_formula.back());
    }
    for (Measuring::Site& site : measuring.sites) {
      std::ranges::copy(of_formula[site.formula], std::back_inserter(units));
      site.point.clear();
    }
    for (Measuring::Statistic& statistic : measuring.statistics) {
      statistics_.push_back(take_unit(statistic.value, result_.statistic_units));
      statistic.from = 0;
    }
    measuring.monitor_values.clear();
    measuring.stop.reset();
  }

  Scaled take_unit(NodeId& root, std::vector<double>& units) {
    const Scaled value = scaled_.normalised(image(root));
    root = value.node;
    roots_.push_back(&root);
    units.push_back(value.factor.value);
    return value;
  }

  const Scaled& image(NodeId root) {
    // Without recursion, as a long sum is a deep one.
    for (std::vector<NodeId> pending{root}; !pending.empty();) {
      const NodeId id = pending.back();
      const std::size_t before = pending.size();
      for (const NodeId operand : law_.graph[id].operands) {
        if (!images_[operand]) pending.push_back(operand);
      }
      if (pending.size() > before) continue;
      pending.pop_back();
      if (images_[id]) continue;
      images_[id] = translate(id);
      graph_.suggest_name(images_[id]->value.node, law_.graph.name(id));
    }
    return images_[root]->value;
  }

  Centred translate(NodeId id) {
    const Node& node = law_.graph[id];
    if (node.op == Op::Input) return read(node);
    if (node.operands.empty() && node.op != Op::Call) {
      const double value = node.op == Op::Constant ? node.value : node.op == Op::True ? 1 : 0;
      return {scaled_.uniform(known_.literal(value))};
    }
    std::vector<Centred> operands;
    for (const NodeId operand : node.operands) operands.push_back(*images_[operand]);
    const auto seen = magnitudes_.observed.find(id);
    const bool is_seen = seen != magnitudes_.observed.end();
    if (node.op == Op::Call) return {call(node, operands, is_seen ? seen->second : 0)};
    if (reads_table(node.op)) return {look_up(node, is_seen ? seen->second : 0)};
    Centred result = centred_.apply(node.op, operands);
    if (is_seen && node.op == Op::Exp) {
      result.value.size = known_.given(seen->second);
      result.value.is_unit = false;
    } else if (is_seen) {
      result.value.size = known_.max(result.value.size, known_.given(seen->second));
    }
    return result;
  }

  Scaled call(const Node& node, const std::vector<Centred>& operands, double size) {
    std::vector<Scaled> arguments;
    std::vector<double> numbers;
    for (const Centred& operand : operands) {
      arguments.push_back(operand.value);
      if (scaled_.is_uniform(operand.value)) numbers.push_back(operand.value.factor.value);
    }
    if (numbers.size() < arguments.size()) {
      return scaled_.call(node.index, arguments, known_.given(size));
    }
    return scaled_.uniform(known_.given(law_.cpp.call(node.index, numbers.data())));
  }

  /// `value - origin`, where the host takes the origin off any uniform term, as in `t + start`.
  Scaled counted_from(NodeId value, double origin) {
    const Node& node = law_.graph[value];
    const Centred zero{scaled_.uniform(known_.literal(origin))};
    const auto is_uniform = [&](int side) {
      return scaled_.is_uniform(images_[node.operands[side]]->value);
    };
    const bool is_sum = node.op == Op::Add || node.op == Op::Sub;
    if (origin == 0) return images_[value]->value;
    if (!is_sum || !(is_uniform(0) || is_uniform(1))) {
      return centred_.apply(Op::Sub, {*images_[value], zero}).value;
    }
    std::vector<Centred> terms{*images_[node.operands[0]], *images_[node.operands[1]]};
    const int side = is_uniform(0) ? 0 : 1;
    terms[side] =
        centred_.apply(side == 1 && node.op == Op::Sub ? Op::Add : Op::Sub, {terms[side], zero});
    return centred_.apply(node.op, terms).value;
  }

  Scaled look_up(const Node& node, double observed) {
    if (const Scaled& argument = images_[node.operands[0]]->value; scaled_.is_uniform(argument)) {
      return scaled_.uniform(known_.given(law_.tables[node.index](node.op, argument.factor.value)));
    }
    const LawTable& table = result_.law.tables[node.index];
    const NodeId at = scaled_.in_unit(counted_from(node.operands[0], table.origin),
                                      known_.literal(table.argument_unit));
    const bool is_slope = node.op == Op::TableSlope;
    const double largest = is_slope ? table.rows->largest_slope() : table.rows->largest_value();
    return {graph_.look_up(node.op, node.index, at),
            known_.literal(table.value_unit / (is_slope ? table.argument_unit : 1)),
            known_.given(observed > 0 ? observed : largest), false};
  }

  Centred read(const Node& node) {
    if (node.input == Input::Param) {
      return {scaled_.uniform(known_.given(law_.param_values[node.index]))};
    }
    const NodeId input = graph_.input(node.input, node.index);
    const auto in = [&](Known unit, Known size) { return Scaled{input, unit, size, true}; };
    switch (node.input) {
      case Input::State:
      case Input::Outside:
      case Input::Mean:
        return {in(state_[node.index], state_sizes_[node.index])};
      case Input::Gradient:
        return {in(known_.mul(state_[node.index / law_.dim], per_length_),
                   known_.mul(state_sizes_[node.index / law_.dim], per_length_))};
      case Input::Position:
        return centred_.from({known_.given(units_.origin[node.index]),
                              in(length_, known_.given(magnitudes_.reach[node.index]))});
      case Input::Normal:
        return {in(known_.literal(1), known_.literal(1))};
      case Input::Time:
        return {scaled_.never_negative(in(time_, known_.given(magnitudes_.duration)))};
      case Input::Viscosity:
        return {in(viscosity_, viscosity_)};
      case Input::Penalty:
        return {in(per_length_, per_length_)};
      case Input::Statistic:
        return {in(statistics_[node.index].factor, statistics_[node.index].size)};
      case Input::Field:
      case Input::OutsideField:
      case Input::FieldMean:
        return {in(fields_[node.index], field_sizes_[node.index])};
      case Input::FieldGradient:
        return {in(known_.mul(fields_[node.index / law_.dim], per_length_),
                   known_.mul(field_sizes_[node.index / law_.dim], per_length_))};
      case Input::Level:
        return {in(state_[law_.floor->component], state_sizes_[law_.floor->component])};
      case Input::Shore:
        return {in(known_.literal(1), known_.literal(1))};
      case Input::Slope:
        return {in(known_.mul(carriers_[node.index / law_.dim].factor, per_length_),
                   known_.mul(carriers_[node.index / law_.dim].size, per_length_))};
      case Input::Datum:
      case Input::Param:
      case Input::Reading:
      case Input::Residual:
        break;
    }
    throw std::logic_error("unknown input");
  }

  const Law& law_;
  const Units& units_;
  const Magnitudes& magnitudes_;
  Rescaled& result_;
  Graph& graph_;
  KnownTable known_;
  ScaledArithmetic scaled_;
  CentredArithmetic centred_;
  std::vector<std::optional<Centred>> images_;  ///< [node of the user's law]
  Known length_, time_, speed_, viscosity_, per_length_;
  std::vector<Known> state_, state_sizes_, fields_, field_sizes_;
  std::vector<Scaled> statistics_, carriers_;
  std::vector<NodeId*> roots_;  ///< Of the new law.
};

}  // namespace

Rescaled rescale(const Law& law, const Units& units, const Magnitudes& magnitudes) {
  Rescaled result{.law = law};
  Rescaler rescaler(law, units, magnitudes, result);
  rescaler.run();
  rescaler.finish();
  return result;
}

std::vector<double> estimate_sizes(const Law& law, const Units& units,
                                   const Magnitudes& magnitudes) {
  Rescaled unused{.law = law};
  Rescaler rescaler(law, units, magnitudes, unused);
  rescaler.run();
  return rescaler.sizes();
}

}  // namespace dgcc::dsl

#include "dsl/evaluate.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "templates/shared/scramble.h"

namespace dgcc::dsl {

double Evaluator::field(int index, const PointValues& point) const {
  return point.fields.empty() ? (*fields_[index])(point)[0] : point.fields[index];
}

/// Of two one-sided differences the smaller, so that a jump nearby does not count.
double Evaluator::field_slope(int index, PointValues point) const {
  const Evaluator& formula = *fields_[index / law_.dim];
  double& coordinate = point.position.at(index % law_.dim);
  const double centre = coordinate;
  const double step = law_.medium.surroundings->small_length() + 1e-10 * std::abs(centre);
  point.fields.clear();
  const double here = formula(point)[0];
  std::array<double, 2> slopes{};
  for (const int side : {0, 1}) {
    coordinate = centre + (2 * side - 1) * step;
    slopes.at(side) = (formula(point)[0] - here) / (coordinate - centre);
  }
  return std::abs(slopes[0]) < std::abs(slopes[1]) ? slopes[0] : slopes[1];
}

double Evaluator::read(const Node& node, const PointValues& point) const {
  // clang-format off
  switch (node.input) {
    case Input::State: return point.state.at(node.index);
    case Input::Outside: return point.outside.at(node.index);
    case Input::Gradient: return point.gradient.at(node.index);
    case Input::Position: return point.position.at(node.index);
    case Input::Normal: return point.normal.at(node.index);
    case Input::Time: return point.time;
    case Input::Param: return (point.params.empty() ? law_.param_values : point.params).at(node.index);
    case Input::Viscosity: return point.viscosity;
    case Input::Penalty: return point.penalty;
    case Input::Mean: return (point.mean.empty() ? point.state : point.mean).at(node.index);
    case Input::Statistic: return point.statistics.at(node.index);
    case Input::Reading: return point.readings.at(node.index);
    case Input::Residual: return point.residual;
    case Input::OutsideField:
      if (!point.outside_fields.empty()) return point.outside_fields[node.index];
      [[fallthrough]];
    case Input::Field: case Input::FieldMean: return field(node.index, point);
    case Input::FieldGradient: return field_slope(node.index, point);
    case Input::Datum: return data_.at(node.index)(point.position, point.cell);
    case Input::Slope: return point.slopes.empty() ? 0 : point.slopes.at(node.index);
    case Input::Level: case Input::Shore: return 0;
  }
  // clang-format on
  throw std::logic_error("unknown input");
}

namespace {

std::uint64_t key_of(double value) { return std::bit_cast<std::uint64_t>(value); }

}  // namespace

double evaluate(Op op, const double* operands) {
  const double* const v = operands;
  // clang-format off
  switch (op) {
    case Op::Add: return v[0] + v[1];
    case Op::Sub: return v[0] - v[1];
    case Op::Mul: return v[0] * v[1];
    case Op::Div: return v[0] / v[1];
    case Op::Neg: return -v[0];
    case Op::Pow: return std::pow(v[0], v[1]);
    case Op::Abs: return std::abs(v[0]);
    case Op::Sign: return v[0] > 0 ? 1 : v[0] < 0 ? -1 : v[0];
    case Op::Min: return v[0] < v[1] || std::isnan(v[0]) ? v[0] : v[1];
    case Op::Max: return v[0] > v[1] || std::isnan(v[0]) ? v[0] : v[1];
    case Op::Floor: return std::floor(v[0]);
    case Op::Mod: return v[0] - v[1] * std::floor(v[0] / v[1]);
    case Op::Sqrt: return std::sqrt(v[0]);
    case Op::Exp: return std::exp(v[0]);
    case Op::Log: return std::log(v[0]);
    case Op::Sin: return std::sin(v[0]);
    case Op::Cos: return std::cos(v[0]);
    case Op::Tan: return std::tan(v[0]);
    case Op::Asin: return std::asin(v[0]);
    case Op::Acos: return std::acos(v[0]);
    case Op::Atan: return std::atan(v[0]);
    case Op::Atan2: return std::atan2(v[0], v[1]);
    case Op::Sinh: return std::sinh(v[0]);
    case Op::Cosh: return std::cosh(v[0]);
    case Op::Tanh: return std::tanh(v[0]);
    case Op::Erf: return std::erf(v[0]);
    case Op::Scramble: return kernels::scrambled(key_of(v[0]), key_of(v[1]));
    case Op::True: return 1;
    case Op::False: return 0;
    case Op::Less: return v[0] < v[1];
    case Op::LessEqual: return v[0] <= v[1];
    case Op::Equal: return v[0] == v[1];
    case Op::NotEqual: return v[0] != v[1];
    case Op::And: return v[0] != 0 && v[1] != 0;
    case Op::Or: return v[0] != 0 || v[1] != 0;
    case Op::Not: return v[0] == 0;
    case Op::Select: return v[0] != 0 ? v[1] : v[2];
    case Op::Constant: case Op::Input: case Op::Call: case Op::Table: case Op::TableSlope: break;
  }
  // clang-format on
  throw std::logic_error("this operation needs more than its operands");
}

Evaluator::Evaluator(const Law& law, const std::vector<NodeId>& roots, Rounding rounding)
    : law_(law), rounding_(rounding) {
  const std::vector<NodeId> order = law.graph.reachable(roots);
  const auto steps_of = [&](const std::vector<NodeId>& ids) {
    std::vector<int> steps;
    for (const NodeId id : ids) {
      steps.push_back(std::lower_bound(order.begin(), order.end(), id) - order.begin());
    }
    return steps;
  };
  for (const NodeId id : order) steps_.push_back({id, steps_of(law.graph[id].operands)});
  results_ = steps_of(roots);

  const Medium& medium = law.medium;
  fields_.resize(medium.coefficients.size());
  data_.resize(medium.data.size());
  for (const NodeId id : order) {
    const Node& node = law.graph[id];
    if (node.op != Op::Input || node.input < Input::Field || node.input > Input::Datum) continue;
    if (node.input == Input::Datum) {
      if (medium.surroundings)
        data_[node.index] = medium.surroundings->reader(medium.data[node.index]);
      continue;
    }
    const int index = node.input == Input::FieldGradient ? node.index / law.dim : node.index;
    if (fields_[index]) continue;
    fields_[index] =
        std::make_shared<Evaluator>(law, std::vector{medium.coefficients[index].value});
  }
}

std::vector<double> Evaluator::operator()(const PointValues& point) const {
  std::vector<double> values;
  std::vector<double> gathered;
  const auto gather = [&](const std::vector<int>& steps) {
    gathered.clear();
    for (const int step : steps) gathered.push_back(values[step]);
  };
  values.reserve(steps_.size());
  for (const Step& step : steps_) {
    const Node& node = law_.graph[step.node];
    gather(step.operands);
    values.push_back(node.op == Op::Constant ? node.value
                     : node.op == Op::Input  ? read(node, point)
                     : node.op == Op::Call   ? law_.cpp.call(node.index, gathered.data())
                     : reads_table(node.op)  ? law_.tables[node.index](node.op, gathered[0])
                                             : evaluate(node.op, gathered.data()));
    if (rounding_ == Rounding::Single) values.back() = static_cast<float>(values.back());
  }
  gather(results_);
  return gathered;
}

}  // namespace dgcc::dsl

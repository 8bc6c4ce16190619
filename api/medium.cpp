#include "api/medium.h"

#include "dsl/evaluate.h"
#include "dsl/passes/sides.h"

namespace dgcc::api {
namespace {

/// The formulas of the equilibrium's entries, or of the other coefficients.
class CoefficientFormulas {
 public:
  CoefficientFormulas(std::shared_ptr<const dsl::Law> law, bool of_equilibrium)
      : law_(std::move(law)), evaluator_(*law_, chosen_roots(of_equilibrium)) {}

  void fill(const dsl::PointValues& point, std::span<double> values) const {
    const std::vector<double> found = evaluator_(point);
    for (std::size_t i = 0; i < found.size(); ++i) values[numbers_[i]] = found[i];
  }

 private:
  std::vector<dsl::NodeId> chosen_roots(bool of_equilibrium) {
    std::vector<dsl::NodeId> roots;
    const std::vector<dsl::Coefficient>& all = law_->medium.coefficients;
    for (std::size_t k = 0; k < all.size(); ++k) {
      if (all[k].is_equilibrium != of_equilibrium) continue;
      roots.push_back(all[k].value);
      numbers_.push_back(k);
    }
    return roots;
  }

  std::shared_ptr<const dsl::Law> law_;
  std::vector<std::size_t> numbers_;
  dsl::Evaluator evaluator_;
};

/// [component]: the state at rest, but for a constant; or empty.
std::vector<dsl::NodeId> state_at_rest(dsl::Law& law) {
  if (!law.floor) return law.equilibrium;
  std::vector<dsl::NodeId> state(law.components, law.graph.constant(0));
  state[law.floor->component] = law.graph.neg(law.floor->height);
  return state;
}

std::vector<double> resting_slopes(dsl::Law law) {
  const dsl::Evaluator evaluate(law, state_at_rest(law));
  const std::size_t count = law.medium.coefficients.size();
  const std::vector<double> base = evaluate({.fields = std::vector<double>(count)});
  std::vector<double> slopes(base.size() * count);
  for (std::size_t k = 0; k < count; ++k) {
    std::vector<double> fields(count);
    fields[k] = 1;
    const std::vector<double> moved = evaluate({.fields = fields});
    for (std::size_t c = 0; c < base.size(); ++c) slopes[c * count + k] = moved[c] - base[c];
  }
  return slopes;
}

}  // namespace

runtime::MediumSummary summarise_medium(const dsl::Law& law) {
  runtime::MediumSummary summary{.has_interfaces = law.weak.has_interfaces,
                                 .has_floor = law.floor.has_value(),
                                 .depth_component = law.floor ? law.floor->component : 0};
  for (const dsl::Coefficient& coefficient : law.medium.coefficients) {
    const dsl::CoefficientRole& role = coefficient.role;
    summary.coefficients.push_back({coefficient.name,
                                    coefficient.place,
                                    {role.is_piecewise_constant, role.is_differentiated},
                                    role.shapes_waves,
                                    role.may_step,
                                    coefficient.is_equilibrium,
                                    role.is_sampled});
  }
  return summary;
}

std::shared_ptr<const runtime::CoefficientSource> coefficient_source(const dsl::Law& law,
                                                                     std::vector<double> units) {
  if (law.medium.coefficients.empty()) return nullptr;
  units.resize(law.medium.coefficients.size(), 1);
  std::vector<double> key = units;
  for (const int param : indices_in(law.graph, law.medium.formulas(), dsl::Input::Param)) {
    key.push_back(law.param_values[param]);
  }
  std::vector<double> resting = resting_slopes(law);
  key.insert(key.end(), resting.begin(), resting.end());
  const auto kept = std::make_shared<const dsl::Law>(law);
  return std::make_shared<runtime::CoefficientSource>(runtime::CoefficientSource{
      [formulas = CoefficientFormulas(kept, false)](int cell, const runtime::Point& position,
                                                    std::span<double> values) {
        formulas.fill({.position = position, .cell = cell}, values);
      },
      [formulas = CoefficientFormulas(kept, true)](const runtime::Point& position,
                                                   std::span<double> values) {
        formulas.fill({.position = position, .fields = {values.begin(), values.end()}}, values);
      },
      std::move(units), std::move(key), std::move(resting)});
}

}  // namespace dgcc::api

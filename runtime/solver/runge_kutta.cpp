#include "runtime/solver/runge_kutta.h"

namespace dgcc::runtime {
namespace {

void add_term(Combination& sum, DeviceAddress field, double weight) {
  if (weight == 0) return;
  sum.fields[sum.terms] = field;
  sum.weights[sum.terms++] = weight;
}

Combination rate_into(DeviceAddress field) { return {.out = field, .own = 1}; }

}  // namespace

const Scheme& scheme_of(Integrator integrator) {
  // Bogacki and Shampine (1989).
  static const Scheme bs32{
      {{1. / 2, {1. / 2}}, {3. / 4, {0, 3. / 4}}, {1, {2. / 9, 1. / 3, 4. / 9}}},
      {-5. / 72, 1. / 12, 1. / 9, -1. / 8},
      3,
      2.51};
  // Kraaijevanger's, in Shu and Osher's form so that limited stages carry on. Its third is rounded
  // to a multiple of 2^-24: weights that miss 1 by round-off would drain the solution step by step.
  constexpr double third = 5592405. / 16777216;
  static const Scheme ssp43{{{1. / 2, {1. / 2}},
                             {1, {0, 1. / 2}, 1},
                             {3 * third / 2, {0, 0, third / 2}, third},
                             {1, {0, 0, 0, 1 - 3 * third / 2}, 1}},
                            {-1. / 12, -1. / 12, -1. / 12, 1. / 4, 0},
                            3,
                            3.6};
  // Dormand and Prince (1980).
  static const Scheme dp54{
      {{1. / 5, {1. / 5}},
       {3. / 10, {3. / 40, 9. / 40}},
       {4. / 5, {44. / 45, -56. / 15, 32. / 9}},
       {8. / 9, {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729}},
       {1, {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656}},
       {1, {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84}}},
      {71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40},
      5,
      3.2};
  return integrator == Integrator::Bs32 ? bs32 : integrator == Integrator::Ssp43 ? ssp43 : dp54;
}

RungeKutta::RungeKutta(SpatialOperator& spatial, const Scheme& scheme) : spatial_(spatial) {
  while (states_.size() < 3) states_.push_back(spatial_.new_field());
  use(scheme);
}

void RungeKutta::use(const Scheme& scheme) {
  while (rates_.size() + 1 < scheme.rows.size()) rates_.push_back(spatial_.new_field());
  scheme_ = &scheme;
}

/// The first `known` weights are for stored rates, and the next for the one being formed.
Combination RungeKutta::combination(const std::vector<double>& weights, std::size_t known,
                                    double dt) const {
  Combination sum{};
  for (std::size_t j = 0; j < known; ++j) add_term(sum, rates_[j].address(), dt * weights[j]);
  sum.own = known < weights.size() ? dt * weights[known] : 0;
  return sum;
}

Combination RungeKutta::next_state(std::size_t row, std::size_t known, double dt) const {
  const Scheme::Row& formula = scheme_->rows[row];
  Combination sum = combination(formula.weights, known, dt);
  // The large terms come last, so that the small ones are rounded once.
  if (row > 0) add_term(sum, states_[output_of(row - 1)].address(), formula.share);
  add_term(sum, state(), 1 - formula.share);
  sum.out = states_[output_of(row)].address();
  return sum;
}

void RungeKutta::evaluate(double t) {
  spatial_.wake();
  spatial_.last_stage({.number = 1, .t = t, .input = state(), .kept = rate_into(rate())});
}

void RungeKutta::attempt(double t, double dt, double end) {
  const std::vector<Scheme::Row>& rows = scheme_->rows;
  const DeviceAddress spare = rates_[1].address();
  spatial_.first_stage(next_state(0, 1, dt), rate());
  for (std::size_t row = 1; row < rows.size(); ++row) {
    StageWork work{.number = static_cast<int>(row),
                   .t = t + rows[row - 1].time * dt,
                   .input = states_[output_of(row - 1)].address(),
                   .next = next_state(row, row, dt)};
    if (row + 1 < rows.size()) {
      work.kept = rate_into(rates_[row].address());
    } else {
      work.kept = combination(scheme_->error_weights, row, dt);
      work.kept.out = spare;
    }
    spatial_.stage(work);
  }
  Combination error{.own = dt * scheme_->error_weights.back()};
  add_term(error, spare, 1);
  spatial_.last_stage({.number = static_cast<int>(rows.size()),
                       .t = end,
                       .input = states_[output_of(rows.size() - 1)].address(),
                       .next = error,
                       .kept = rate_into(spare),
                       .step = dt});
}

void RungeKutta::accept() {
  std::swap(states_[0], states_[output_of(scheme_->rows.size() - 1)]);
  std::swap(rates_[0], rates_[1]);
}

}  // namespace dgcc::runtime

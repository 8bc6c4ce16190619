#include "runtime/solver/runge_kutta.h"

namespace dgcc::runtime {
namespace {

std::size_t state_fields(const Controls& controls) { return controls.needs_chebyshev() ? 5 : 3; }
std::size_t rate_fields(const Controls& controls) {
  return scheme_of(controls.integrator).rows.size() - 1;
}

}  // namespace

void add_term(Combination& sum, DeviceAddress field, double weight) {
  if (weight == 0) return;
  sum.fields[sum.terms] = field;
  sum.weights[sum.terms++] = weight;
}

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
  return integrator == Integrator::Dp54 ? dp54 : integrator == Integrator::Ssp43 ? ssp43 : bs32;
}

RungeKutta::RungeKutta(SpatialOperator& spatial, const Controls& controls) : spatial_(spatial) {
  use(controls);
}

int RungeKutta::fields_for(const Controls& controls) {
  return static_cast<int>(state_fields(controls) + rate_fields(controls) + added_fields(controls));
}

void RungeKutta::use(const Controls& controls) {
  while (states_.size() < state_fields(controls)) states_.push_back(spatial_.new_field());
  while (rates_.size() < rate_fields(controls)) rates_.push_back(spatial_.new_field());
  while (added_.size() < added_fields(controls)) added_.push_back(spatial_.new_field());
  scheme_ = &scheme_of(controls.integrator);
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
  if (!added_.empty()) return attempt_with_stiff_source(t, dt, end);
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
  result_ = output_of(rows.size() - 1);
  spatial_.last_stage({.number = static_cast<int>(rows.size()),
                       .t = end,
                       .input = states_[result_].address(),
                       .next = error,
                       .kept = rate_into(spare),
                       .step = dt});
}

void RungeKutta::attempt(const Chebyshev& method, double t, double dt, double end) {
  const int stages = static_cast<int>(method.rows.size());
  const auto field_of = [&](int stage) {
    const auto [first, second] = method.sampled_stages;
    return states_[stage == first ? 3 : stage == second ? 4 : output_of(stage)].address();
  };
  const DeviceAddress change = rates_[1].address();
  // A failure has room for few stage numbers.
  constexpr int last_number = 15;

  // A settled block counts on every field holding its state, but steps differ in those they fill.
  spatial_.wake();
  Combination start{.out = field_of(1)};
  add_term(start, rate(), dt * method.rows[0].first);
  add_term(start, state(), 1);
  spatial_.first_stage(start, rate());
  for (int stage = 1; stage < stages; ++stage) {
    const Chebyshev::Row& row = method.rows[stage];
    StageWork work{.number = 1 + stage * (last_number - 1) / stages,
                   .t = t + method.rows[stage - 1].time * dt,
                   .input = field_of(stage),
                   .kept = {.out = change, .own = dt * row.own}};
    add_term(work.kept, rate(), dt * row.first);
    add_term(work.kept, change, row.momentum);
    // As separate terms, the states' weights sum to 1 however they are rounded.
    add_term(work.kept, state(), -row.spring);
    add_term(work.kept, work.input, row.spring);
    work.next = work.kept;
    work.next.out = field_of(stage + 1);
    add_term(work.next, work.input, 1);
    spatial_.stage(work);
  }
  Combination error{};
  add_term(error, state(), method.error_weights[0]);
  add_term(error, field_of(method.sampled_stages[0]), method.error_weights[1]);
  add_term(error, field_of(method.sampled_stages[1]), method.error_weights[2]);
  add_term(error, field_of(stages), method.error_weights[3]);
  result_ = output_of(stages);
  spatial_.last_stage({.number = last_number,
                       .t = end,
                       .input = field_of(stages),
                       .next = error,
                       .kept = rate_into(change),
                       .step = dt});
  spatial_.wake();
}

void RungeKutta::accept() {
  std::swap(states_[0], states_[result_]);
  std::swap(rates_[0], rates_[1]);
}

}  // namespace dgcc::runtime

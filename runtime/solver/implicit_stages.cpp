// A step of `bs32` with a diagonally implicit partner for the stiff source. docs/method.md has the
// scheme's properties.

#include <algorithm>
#include <array>

#include "runtime/solver/runge_kutta.h"

namespace dgcc::runtime {
namespace {

constexpr std::size_t stages = 4;
/// For the source at each stage.
using Weights = std::array<double, stages>;
/// The first stage has no explicit twin. It lets a decay of any speed stay between its start and
/// zero, in every stage and in the state that each is solved from.
constexpr std::array<Weights, stages> implicit_rows{
    {{0.25}, {0.25, 0.25}, {0, 0.47, 0.28}, {0.17, 0.84, -0.19, 0.18}}};
/// A second difference, as large as that in the explicit estimate.
constexpr Weights error_weights{0, -1. / 3, 2. / 3, -1. / 3};

constexpr double diagonal(std::size_t stage) { return implicit_rows[stage][stage]; }

}  // namespace

std::size_t RungeKutta::added_fields(const Controls& controls) {
  return controls.integrator == Integrator::Imex ? stages - 1 : 0;
}

void RungeKutta::attempt_with_stiff_source(double t, double dt, double end) {
  const std::vector<Scheme::Row>& rows = scheme_->rows;
  const DeviceAddress spare = rates_[1].address();
  // What a stage has added stands for its source, whose own value would magnify round-off.
  const auto with_sources = [&](Combination sum, const Weights& weights, std::size_t known) {
    for (std::size_t j = 0; j < known; ++j)
      add_term(sum, added_[j].address(), weights[j] / diagonal(j));
    return sum;
  };
  const auto time_of = [&](int stage) { return stage == 0 ? diagonal(0) : rows[stage - 1].time; };
  const auto solve = [&](int stage, DeviceAddress field, const Combination& kept) {
    spatial_.solve({.number = std::max(stage - 1, 0),
                    .t = stage + 1 == stages ? end : t + time_of(stage) * dt,
                    .next = with_sources({.out = field}, implicit_rows[stage], stage),
                    .kept = kept,
                    .step = diagonal(stage) * dt},
                   time_of(stage) / diagonal(stage));
  };

  Combination early{.out = states_[output_of(1)].address()};
  add_term(early, rate(), time_of(0) * dt);
  add_term(early, state(), 1);
  spatial_.first_stage(early, rate());
  solve(0, early.out, rate_into(added_[0].address()));

  const Combination first = next_state(0, 1, dt);
  spatial_.first_stage(first, rate());
  solve(1, first.out, rate_into(added_[1].address()));

  const Combination second = next_state(1, 1, dt);
  spatial_.stage({.number = 1,
                  .t = t + time_of(1) * dt,
                  .input = first.out,
                  .next = second,
                  .kept = rate_into(spare)});
  solve(2, second.out, rate_into(added_[2].address()));

  const Combination third = next_state(2, 2, dt);
  Combination explicit_error = combination(scheme_->error_weights, 2, dt);
  explicit_error.out = spare;
  spatial_.stage({.number = 2,
                  .t = t + time_of(2) * dt,
                  .input = second.out,
                  .next = third,
                  .kept = explicit_error});
  Combination partial_error = with_sources(
      {.out = added_[0].address(), .own = error_weights[3] / diagonal(3)}, error_weights, 3);
  add_term(partial_error, spare, 1);
  solve(3, third.out, partial_error);

  result_ = output_of(2);
  spatial_.last_stage(
      {.number = 3, .t = end, .input = third.out, .kept = rate_into(spare), .step = dt});
  Combination error{};
  add_term(error, spare, dt * scheme_->error_weights.back());
  add_term(error, partial_error.out, 1);
  spatial_.damp({.t = end, .input = third.out, .next = error, .step = dt});
}

DeviceAddress RungeKutta::whole_rate(double t, double brief) {
  if (added_.empty()) return rate();
  Combination sum{.out = added_[0].address(), .own = 1};
  add_term(sum, rate(), 1);
  spatial_.damp({.t = t, .input = state(), .next = sum, .step = brief});
  return sum.out;
}

}  // namespace dgcc::runtime

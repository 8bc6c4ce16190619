#include "tests/common/command.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

class Robustness : public NumericsTest {
 protected:
  /// What the error says; empty if the program runs to its end.
  template <class Failure>
  static std::string failure(const Program& program) {
    try {
      solve(program);
    } catch (const Failure& error) {
      return error.diagnostics().front().message;
    }
    return "";
  }
};
DGCC_ON_EACH_BACKEND(Robustness);

/// The number after the first `name = ` in a message; NaN without one.
double number_after(const std::string& message, const std::string& name) {
  const std::size_t found = message.find(" " + name + " = ");
  return found == std::string::npos ? NAN : std::stod(message.substr(found + name.size() + 4));
}

/// Advection with no viscosity, so that only the limiter can keep it positive.
Program carried(const std::string& statements) {
  return Program::from_text(statements + R"(
    param low = 0
    param wave = 0
    param decay = 0
    param drain = 0
    state u
    flux u = u
    source u = -decay * u - drain
    viscosity.detector = none
    mesh = interval(0, 1, 10)
    initial = wave * (2 + sin(6 * x)) + (if abs(x - 0.34) < 0.12 then 1 else if x > 0.8 then low else 0)
    end = 0.1)");
}

Program limited() { return carried("positive u\nperiodic left, right"); }
Program unlimited() { return carried("periodic left, right"); }

TEST_P(Robustness, TheLimiterKeepsABoxAboveZeroAndConserves) {
  const Solver solver = solve(limited());
  EXPECT_GE(solver.summary().range.at("u").min, -1e-14);
  EXPECT_LT(drift(solver.summary(), "u"), 1e-13);
  EXPECT_LT(solve(unlimited()).summary().range.at("u").min, -0.01);
}

TEST_P(Robustness, TheLimiterDoesNothingWhereNothingIsNeeded) {
  const auto values = [](const Program& program) {
    return solve(program.with("wave", 1)).state().column("u");
  };
  EXPECT_LT(largest_difference(values(limited()), values(unlimited())), 1e-13);
}

TEST_P(Robustness, AStepWithNegativeMeansIsRetried) {
  // So loose a tolerance leaves the limiter alone to reject steps.
  const Program stiff = limited().with("wave", 1).with("decay", 1e5).with("tolerance", 0.9);
  const Summary summary = after_steps(20, stiff).summary();
  EXPECT_GT(summary.rejected, 0);
  EXPECT_GE(summary.range.at("u").min, 0);
}

TEST_P(Robustness, InadmissibleDataIsBadInputWithItsPosition) {
  const std::string initial = failure<InputError>(limited().with("low", -1));
  EXPECT_NEAR(number_after(initial, "x"), 0.9, 0.1001) << initial;
  const std::string boundary = failure<InputError>(
      carried("positive u\nboundary default = if t > 0.05 and x < 0.5 then -1 else 0"));
  EXPECT_NEAR(number_after(boundary, "x"), 0, 1e-9) << boundary;
  EXPECT_NEAR(number_after(boundary, "t"), 0.06, 0.01) << boundary;
}

TEST_P(Robustness, ASolutionThatMustTurnNegativeStops) {
  // The least value, 1, is used up at t = 0.01.
  const std::string message = failure<SolutionError>(limited().with("wave", 1).with("drain", 100));
  EXPECT_NEAR(number_after(message, "t"), 0.01, 0.001) << message;
}

Program burgers_at_rest() {
  return Program::from_text(R"(
    use burgers
    param push = 0
    param inflow = 0
    param from = 0.4
    param until = 0.5
    let acting = if t > from and t < until then 1 else 0
    source u = push * acting
    mesh = interval(0, 1, 10)
    initial = 0
    boundary left = inflow * acting + push * clamp(t - from, 0, until - from)
    boundary right = self
    end = 1)");
}

TEST_P(Robustness, WithNoWavesTheStepIsFinite) {
  Solver solver(burgers_at_rest(), options());
  solver.advance_to(1, [](const Step& step) { EXPECT_TRUE(step.dt > 0 && step.dt <= 1); });
  EXPECT_EQ(solver.summary().range.at("u").max, 0);
}

TEST_P(Robustness, ALateSourceIsNotSkipped) {
  for (const double until : sized(std::vector{0.5, 0.42}, {0.5})) {
    const Summary summary = solve(burgers_at_rest().with("push", 1).with("until", until)).summary();
    EXPECT_NEAR(summary.integrals.at("u").final / (until - 0.4), 1, 0.02);
  }
}

TEST_P(Robustness, ALateInflowIsNotSkipped) {
  // The flux is 1/2 while it lasts.
  const Program inflow = burgers_at_rest().with("inflow", 1);
  EXPECT_NEAR(solve(inflow.with("until", 2)).summary().integrals.at("u").final, 0.3, 0.02);
  EXPECT_NEAR(solve(inflow).summary().integrals.at("u").final, 0.05, 0.02);
}

TEST_P(Robustness, ABlowUpEndsWithItsTimeAndPlaceAndTheLastGoodState) {
  const TemporaryFolder folder;
  // Along a characteristic u = 1 / (1 / u0 - t), so the crest runs off at t = 1/2 and x = 0.25 +
  // t/5.
  folder.write("blow_up.claw", R"(
    state u
    flux u = u / 5
    source u = u^2
    mesh = interval(0, 1, 10)
    periodic left, right
    initial = 1.5 + sin(2 * pi * x) / 2
    end = 1)");
  const Outcome outcome = run_dgcc(
      {"blow_up.claw", "--threads", "1", "--backend", backend_name(GetParam())}, folder.path());
  ASSERT_EQ(outcome.status, 3) << outcome.err;
  const std::string message = outcome.err.substr(outcome.err.find("error"));
  EXPECT_NEAR(number_after(message, "t"), 0.5, 0.02) << message;
  EXPECT_NEAR(number_after(message, "x"), 0.35, 0.1) << message;
  EXPECT_LT(read_csv(folder / "blow_up.out/history.csv").rows(), 5000);
  const Table last = read_csv(folder / "blow_up.out/final.csv");
  const Profile u{last.column("x"), last.column("u")};
  EXPECT_TRUE(std::isfinite(u.total_variation()));
  EXPECT_GT(u.max(), 100);
}

TEST_P(Robustness, ASolutionThatChattersAtTheEdgeOfZeroStops) {
  // Each step either fails or is followed by a longer one, so the steps never collapse.
  const std::string message = failure<SolutionError>(Program::from_text(R"(
    state u
    flux u = u
    source u = if u > 1e-7 then -1 else 1
    positive u
    viscosity.detector = none
    mesh = interval(0, 1, 1)
    order = 1
    periodic left, right
    initial = 1e-5
    tolerance = 0.9
    end = 10)"));
  EXPECT_LT(number_after(message, "t"), 1e-3) << message;
}

TEST_P(Robustness, TheCellsMeanIsAStableOpenBoundary) {
  // With `self` at the inflow, the first cell's polynomial would be carried in for ever.
  const Solver solver = solve(Program::from_text(R"(
    state u
    flux u = u
    viscosity.detector = none
    mesh = interval(0, 1, 4)
    initial = 1 + sin(20 * x) / 100
    boundary default = cell_mean
    end = 3)"));
  const Summary::Range range = solver.summary().range.at("u");
  EXPECT_NEAR(range.min, 1, 0.01);
  EXPECT_NEAR(range.max, range.min, 1e-5);
}

TEST_P(Robustness, WavesThatSpeedUpWithoutBoundDoNotRunForEver) {
  // The stability limit, not the error, shrinks these steps.
  const std::string message = failure<SolutionError>(Program::from_text(R"(
    use burgers
    source u = u^2
    mesh = interval(0, 1, 2)
    order = 1
    periodic left, right
    initial = 1
    end = 2)"));
  EXPECT_NEAR(number_after(message, "t"), 1, 0.02) << message;
}

}  // namespace
}  // namespace dgcc::testing

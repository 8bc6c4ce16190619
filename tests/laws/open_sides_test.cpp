// Euler's `outlet`, `inlet` and `far_field`, against the relations of gas dynamics.
#include <cmath>

#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

/// A duct with uniform gas in it. Its params choose the conditions, so the cases share kernels.
Program duct() {
  return Program::from_text(R"(use euler
    state dye; flux dye = dye * u
    param start = 0; param back = 1; param is_far = false; param stream = 0; param pulse = 0
    mesh = interval(0, 1, 20)
    let bump = 1 + pulse * exp(-200 * (x - 0.5)^2)
    initial = with(gas(1.4 * bump, start, bump), dye = 0.7 * bump)
    let far = with(gas(1.4, stream, 1), dye = 0.7)
    boundary left = if is_far then far_field(far) else inlet(1, 1.4, [1])
    boundary right = if is_far then far_field(far) else outlet(back)
    output mach, share = dye / rho)");
}

Summary duct_at(const Program& program, double t) {
  Solver solver(program, options_for(Backend::Cpu));
  solver.advance_to(t);
  Summary summary = solver.summary();
  for (const Diagnostic& warning : summary.warnings) ADD_FAILURE() << warning.text();
  return summary;
}

void expect_uniform(const Summary& summary, const char* column, double value, double margin) {
  EXPECT_NEAR(summary.range.at(column).min, value, margin) << column;
  EXPECT_NEAR(summary.range.at(column).max, value, margin) << column;
}

double isentropic_mach(double pressure_ratio) {
  return std::sqrt(5 * (std::pow(pressure_ratio, 2.0 / 7) - 1));
}

TEST(OpenSides, ADuctSettlesAtTheIsentropicSpeedEitherWay) {
  const Summary forward = duct_at(duct().with("back", 0.8), 60);
  expect_uniform(forward, "p", 0.8, 1e-5);
  expect_uniform(forward, "mach", isentropic_mach(1 / 0.8), 1e-5);
  expect_uniform(forward, "rho", 1.4 * std::pow(0.8, 1 / 1.4), 1e-5);
  expect_uniform(forward, "share", 0.5, 1e-10);

  const Summary backward = duct_at(duct().with("back", 1.2), 60);
  expect_uniform(backward, "p", 1, 1e-4);
  expect_uniform(backward, "mach", isentropic_mach(1.2), 1e-4);
  EXPECT_LT(backward.range.at("u_x").max, 0);
}

TEST(OpenSides, ADuctChokes) {
  expect_uniform(duct_at(duct().with("back", 0.01), 100), "mach", 1, 0.02);
}

TEST(OpenSides, AShockEntersASupersonicStreamOnlyIfTheBackPressureCanDriveIt) {
  const auto at_outlet = [](double back) {
    Solver solver(duct().with("start", 2).with("back", back), options_for(Backend::Cpu));
    solver.advance_to(0.22);
    return solver.sample({{0.96}}).at(0, "p");
  };
  // A shock that stands in Mach 2 flow raises the pressure 4.5 times.
  EXPECT_NEAR(at_outlet(4), 1, 1e-3);
  EXPECT_NEAR(at_outlet(10), 10, 0.1);
}

TEST(OpenSides, PulsesLeaveThroughAFarFieldAtAnySpeed) {
  for (const double speed : {0.3, -0.3, 2.0}) {
    const Program stream = duct().with("is_far", "true").with("start", speed).with("stream", speed);
    const Summary summary = duct_at(stream.with("pulse", 1e-3), 4);
    expect_uniform(summary, "p", 1, 1e-7);
    expect_uniform(summary, "rho", 1.4, 1e-6);
  }
}

TEST(OpenSides, ASlantedStreamIsKeptAndAPulseInItLeaves) {
  const Program stream = Program::from_text(R"(use euler
    mesh = rectangle([0, 0], [1, 1], [4, 4], quad)
    order = 3
    let heat = 1 + 0.2 * 0.5^2
    let bump = 1 + 1e-4 * exp(-30 * norm(pos - [0.5, 0.5])^2)
    exact = gas(1.4, [0.4, 0.3], 1)
    initial = gas(1.4 * bump, [0.4, 0.3], bump)
    boundary left = inlet(heat^3.5, 1.4 * heat^2.5, [4, 3])
    boundary right = outlet(1)
    boundary default = far_field(exact))");
  EXPECT_LT(duct_at(stream, 20).errors.at("p").linf, 1e-8);
}

}  // namespace
}  // namespace dgcc::testing

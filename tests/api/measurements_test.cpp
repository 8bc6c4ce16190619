// `domain_size` and `initial_wavespeed`.
#include <cmath>

#include "tests/common/backends.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

/// Waves move at 3 u along the direction (0.6, 0.8), and at `guard` everywhere.
constexpr const char* measured_law = R"(state u
  param height = 2
  param width = 5
  param guard = 2 * initial_wavespeed + 100
  param slowness = 1 / guard
  flux u = [1.8, 2.4] * u^2 / 2
  wavespeed = max(abs(u * dot([1.8, 2.4], normal)), guard)
  mesh = rectangle([1, -1], [2, width - 1], [2, 3], quad)
  boundary default = self
  order = 1
  end = domain_size / 1000
  output speed = (1 / slowness - 100) / 2, size = domain_size
)";

Program with_a_bump() {
  return Program::from_text(measured_law)
      .with("initial", "height * (1 + exp(-(x - 1.3)^2 - y^2)) / 2");
}

double shown(const Solver& solver, const std::string& output) {
  return solver.sample({{1.5, 0, 0}}).at(0, output);
}

TEST(Measurements, FollowParamsAndTheMesh) {
  Solver solver(with_a_bump(), options_for(Backend::Cpu));
  EXPECT_NEAR(shown(solver, "speed"), 6, 0.01);
  EXPECT_DOUBLE_EQ(shown(solver, "size"), 5);
  EXPECT_DOUBLE_EQ(*solver.end(), 0.005);
  solver.set("height", 4);
  EXPECT_NEAR(shown(solver, "speed"), 12, 0.02);

  const Solver wider(with_a_bump().with("width", 7), options_for(Backend::Cpu));
  EXPECT_DOUBLE_EQ(shown(wider, "size"), 7);
  EXPECT_TRUE(wider.summary().cache_hit);
}

TEST(Measurements, ComeFromAGivenStateAndLastOverARestart) {
  const TemporaryFolder folder;
  const Program program = Program::from_text(measured_law);
  Solver unbroken(program, options_for(Backend::Cpu));
  unbroken.set_state([](const Point& at, std::span<double> u) { u[0] = at[0] < 1.5 ? 3 : 1; });
  EXPECT_NEAR(shown(unbroken, "speed"), 9, 1e-9);
  take_steps(unbroken, 2);
  unbroken.save_checkpoint(folder / "checkpoint");
  take_steps(unbroken, 2);

  Solver resumed(program, options_for(Backend::Cpu));
  resumed.load_checkpoint(folder / "checkpoint");
  take_steps(resumed, 2);
  EXPECT_EQ(resumed.state().values, unbroken.state().values);
}

TEST(Measurements, LeaveAProgramItsOwnNames) {
  const Program own = Program::from_text(R"(use mhd
    param domain_size = 0
    let initial_wavespeed = rho
    mesh = interval(domain_size, 1, 4)
    initial = plasma(1, 0, 1, [1, 0, 0])
    periodic left, right
    output initial_wavespeed)");
  // Were the library to read these, its rate would be infinite, or depend on the state.
  EXPECT_NO_THROW(check(own));
}

TEST(Measurements, AreCheckedOnceTheyAreKnown) {
  EXPECT_NO_THROW(check(Program::from_text("use mhd\nparam size = 1 / domain_size")));
  EXPECT_CONTAINS(message_of<InputError>([] { check(with_a_bump().with("width", "domain_size")); }),
                  "the mesh cannot depend on 'domain_size'");
  EXPECT_CONTAINS(
      message_of<InputError>([] { check(with_a_bump().with("end", "4 - domain_size")); }),
      "'end' cannot be negative, but this is -1");
}

}  // namespace
}  // namespace dgcc::testing

#include <cmath>

#include "tests/api/cases.h"
#include "tests/common/backends.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"
#include "tests/common/programs.h"

namespace dgcc::testing {
namespace {

Program shock() { return Program::from_text(shock_program); }

using Checkpoints = BackendTest;
DGCC_ON_EACH_BACKEND(Checkpoints);

TEST_P(Checkpoints, ContinueToTheSameBitsAndOnTheOtherBackEnd) {
  const TemporaryFolder folder;
  Solver unbroken(shock(), options());
  take_steps(unbroken, 4);
  unbroken.save_checkpoint(folder / "checkpoint");
  take_steps(unbroken, 4);
  ASSERT_GT(unbroken.summary().max_viscosity, 0);

  Solver resumed(shock(), options());
  resumed.load_checkpoint(folder / "checkpoint");
  take_steps(resumed, 4);
  EXPECT_EQ(resumed.time(), unbroken.time());
  EXPECT_EQ(resumed.state().values, unbroken.state().values);
  EXPECT_EQ(resumed.summary().integrals.at("u").initial,
            unbroken.summary().integrals.at("u").initial);

  Solver on_cpu(shock(), cpu());
  on_cpu.load_checkpoint(folder / "checkpoint");
  on_cpu.save_checkpoint(folder / "from_cpu");
  take_steps(on_cpu, 4);
  resumed.load_checkpoint(folder / "from_cpu");
  take_steps(resumed, 4);
  const std::vector<double> expected = on_cpu.state().column("u");
  const std::vector<double> found = resumed.state().column("u");
  for (std::size_t i = 0; i < found.size(); ++i) EXPECT_NEAR(found[i], expected[i], 1e-10);
}

TEST(Checkpoint, ADifferenceIsRefusedByName) {
  const TemporaryFolder folder;
  Solver(shock(), cpu()).save_checkpoint(folder / "checkpoint");
  const auto refusal = [&](const Program& program) {
    Solver solver(program, cpu());
    return message_of<InputError>([&] { solver.load_checkpoint(folder / "checkpoint"); });
  };
  EXPECT_CONTAINS(refusal(shock().with("order", 3)), "its order is 4, but this run's is 3");
  EXPECT_CONTAINS(refusal(shock().with("mesh", "interval(0, 1, 13)")),
                  "12 elements, but this run's has 13");
  EXPECT_CONTAINS(refusal(shock().with("width", 1 + 1e-8)), "its mesh has element 0 near x = ");
  EXPECT_CONTAINS(refusal(Program::from_text("state v\nflux v = v\nmesh = interval(0, 1, 12)\n"
                                             "periodic left, right")),
                  "its state is (u), but this run's is (v)");
}

TEST(Checkpoint, DamageIsRefusedOrHarmless) {
  const TemporaryFolder folder;
  Solver solver(shock(), cpu());
  solver.run({.folder = folder.path(), .steps = 5});
  const std::string bytes = read_file(folder / "checkpoint");
  const std::vector<double> state = solver.state().values;
  const double t = solver.time();

  int refusals = 0;
  for (std::size_t at = 0; at < bytes.size(); at += 7) {
    std::string damaged = bytes;
    damaged[at] = static_cast<char>(damaged[at] ^ 1 << at % 8);
    try {
      solver.load_checkpoint(folder.write("damaged", damaged));
    } catch (const InputError& error) {
      EXPECT_CONTAINS(error.what(), "damaged");
      ++refusals;
    }
    // A byte of padding does no harm, and a refusal must leave the solver as it was.
    ASSERT_EQ(solver.state().values, state) << at;
    ASSERT_EQ(solver.time(), t) << at;
  }
  EXPECT_GT(refusals, 100);
  for (const std::size_t size : {std::size_t{0}, std::size_t{100}, bytes.size() - 1}) {
    EXPECT_THROW(solver.load_checkpoint(folder.write("cut", bytes.substr(0, size))), InputError);
  }
  EXPECT_THROW(solver.load_checkpoint(folder / "absent"), InputError);
  EXPECT_THROW(solver.load_checkpoint(folder.path()), InputError);
}

// Never write this file again: every later release has to read it as it is.
TEST(Checkpoint, Version1StillLoads) {
  Solver solver(Program::from_file(source_file("tests/api/version_1/case.claw")), cpu());
  solver.load_checkpoint(source_file("tests/api/version_1/checkpoint"));
  EXPECT_EQ(solver.time(), 0.125);
  for (const double t : {0.125, 0.25}) {
    solver.advance_to(t);
    const Summary summary = solver.summary();
    for (const auto& [name, error] : summary.errors) EXPECT_LT(error.linf, 1e-7) << name;
    EXPECT_EQ(summary.errors.size(), 2);
  }
}

}  // namespace
}  // namespace dgcc::testing

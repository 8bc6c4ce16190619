#include <algorithm>

#include "tests/api/cases.h"
#include "tests/common/backends.h"
#include "tests/common/command.h"
#include "tests/common/errors.h"
#include "tests/common/programs.h"

namespace dgcc::testing {
namespace {

TEST(Converge, ShowsTheOrderInSpaceWithoutAToleranceBeingGiven) {
  const TemporaryFolder folder;
  const auto levels =
      converge(sine(), {.orders = {4, 6}, .levels = 3, .folder = folder.path()}, cpu());
  ASSERT_EQ(levels.size(), 6);
  EXPECT_TRUE(levels[3].rates.empty());
  EXPECT_EQ(levels[5].summary.elements, 32);
  EXPECT_GT(levels[2].rates.at("u").l2, 4.5);
  EXPECT_GT(levels[5].rates.at("u").l2, 6.5);

  const Table table = read_csv(folder / "convergence.csv");
  EXPECT_EQ(table.at(5, "u_l2"), levels[5].summary.errors.at("u").l2);
  EXPECT_EQ(table.at(5, "h"), 1 / 32.0);
  EXPECT_TRUE(read_file(folder / "convergence.png").starts_with("\x89PNG"));
}

TEST(Converge, KeepsTheProgramsOwnStepping) {
  const Program program = sine().with("integrator", "ssp43").with("tolerance", 1e-7);
  Solver solver(program, cpu());
  solver.advance_to(0.25);
  EXPECT_EQ(converge(program, {.levels = 1}, cpu())[0].summary.rhs_evals,
            solver.summary().rhs_evals);
}

TEST(Converge, NeedsAKnownSolution) {
  const Program program = Program::from_text(shock_program);
  EXPECT_CONTAINS(message_of<InputError>([&] { converge(program, {}, cpu()); }), "manufactured");
}

using Bench = BackendTest;
DGCC_ON_EACH_BACKEND(Bench);

TEST_P(Bench, TimesStepsAndKernelsPastTheProgramsEnd) {
  const Benchmark result = bench(sine().with("end", 0.01), {.steps = 8}, options());
  EXPECT_EQ(result.steps, 8);
  EXPECT_GT(result.ns_per_node_rhs, 0);
  ASSERT_TRUE(
      std::ranges::any_of(result.kernels, [](const auto& kernel) { return kernel.flops > 0; }));
  // No processor does 10 flops in a picosecond: that would be a loop that was optimised away.
  for (const double peak : {result.peak_flops, result.peak_bytes}) {
    EXPECT_GT(peak, simulated() ? 1e3 : 1e8);
    EXPECT_LT(peak, on_real_gpu() ? 1e15 : 1e12);
  }
}

TEST(Check, AFaultIsAnErrorThereAndAWarningInARun) {
  EXPECT_TRUE(check(sine()).empty());
  const Program slow = sine().with("wavespeed", "0.5");
  EXPECT_CONTAINS(message_of<InputError>([&] { check(slow); }), "wavespeed");
  const std::vector<Diagnostic> warnings = Solver(slow, cpu()).warnings();
  ASSERT_FALSE(warnings.empty());
  EXPECT_EQ(warnings[0].severity, Diagnostic::Severity::Warning);
}

TEST(Check, BoundaryDataAreTriedWithOutwardNormals) {
  for (const std::string mesh :
       {"interval(-1, 1, 2)", "rectangle([-1, -1], [1, 1], [2, 3], triangle)",
        "rectangle([-1, -1], [1, 1], [2, 3], quad)", "box([-1, -1, -1], [1, 1, 1], [1, 2, 3], tet)",
        "box([-1, -1, -1], [1, 1, 1], [1, 2, 3], hex)"}) {
    // On this cube, the position along the outward unit normal is 1.
    const std::string law = "state u\nflux u = pos * u\npositive u\ninitial = 1\nmesh = " + mesh;
    const std::string miss = "abs(dot(pos, normal) - 1)";
    EXPECT_NO_THROW(check(Program::from_text(law + "\nboundary default = 1e-9 - " + miss))) << mesh;
    EXPECT_THROW(check(Program::from_text(law + "\nboundary default = -1e-9 + " + miss)),
                 InputError);
  }
}

TEST(Check, ALawWithoutAMeshHasItsShapesChecked) {
  EXPECT_CONTAINS(check(Program::from_text("use euler")).at(0).message, "no mesh");
  EXPECT_THROW(check(Program::from_text("state u\nflux u = v")), InputError);
}

}  // namespace
}  // namespace dgcc::testing

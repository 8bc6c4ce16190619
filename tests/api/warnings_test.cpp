// Warnings that a result is doubtful.
#include <gtest/gtest.h>

#include <cmath>

#include "tests/common/backends.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"
#include "tests/common/programs.h"

namespace dgcc::testing {
namespace {

Program doubtful() { return Program::from_text(doubtful_program, "case.claw"); }

std::string texts(const std::vector<Diagnostic>& warnings) {
  std::string all;
  for (Diagnostic warning : warnings) {
    warning.place.source_line.clear();
    all += warning.text() + "\n";
  }
  return all;
}

double number_after(const std::string& text, const std::string& phrase) {
  const std::size_t at = text.find(phrase);
  return at == text.npos ? NAN : std::stod(text.substr(at + phrase.size()));
}

std::string after_solving(const Program& program, const Options& options) {
  Solver solver(program, options);
  solver.advance_to(*solver.end());
  EXPECT_EQ(texts(solver.summary().warnings), texts(solver.warnings()));
  return texts(solver.warnings());
}

/// A row of 20 cells along x, or of boxes cut into simplices, of which the 11th is thinner.
MeshArrays row_with_thin_cell(int dim, bool simplices, double times_thinner) {
  MeshArrays mesh{.dim = dim};
  const int layer = 1 << (dim - 1);
  for (int i = 0; i <= 20; ++i) {
    const double x = (i <= 10 ? i : i - 1 + 1 / times_thinner) / 20;
    for (int k = 0; k < layer; ++k) mesh.points.push_back({x, k % 2 / 20.0, (k >> 1) / 20.0});
  }
  using Cells = std::vector<std::vector<int>>;
  const Cells boxes[] = {{{0, 1}}, {{0, 2, 3, 1}}, {{0, 4, 5, 1, 2, 6, 7, 3}}};
  const Cells cut[] = {
      {{0, 1}},
      {{0, 2, 3}, {0, 3, 1}},
      {{0, 4, 5, 7}, {0, 4, 6, 7}, {0, 1, 5, 7}, {0, 1, 3, 7}, {0, 2, 6, 7}, {0, 2, 3, 7}}};
  for (int i = 0; i < 20; ++i) {
    for (std::vector<int> corners : (simplices ? cut : boxes)[dim - 1]) {
      for (int& corner : corners) corner += i * layer;
      mesh.cells.push_back(corners);
    }
  }
  if (dim == 1) mesh.boundaries = {{"left", {{0}}}, {"right", {{20}}}};
  return mesh;
}

using Doubts = BackendTest;
DGCC_ON_EACH_BACKEND(Doubts);

// u = 2 exp(-t) - 1 turns negative at t = log(2), and then enters on the right.
TEST_P(Doubts, AWaveThatStartsToEnterLaterIsNoticed) {
  const Program program = doubtful().with("rate", 1).with("end", 0.9);
  EXPECT_EQ(texts(check(program)), "");
  EXPECT_EQ(after_solving(program.with("end", 0.6), options()), "");
  const std::string found = after_solving(program, options());
  EXPECT_TRUE(found.starts_with(
      "case.claw:16:1: warning: a wave enters through the boundary 'right' at x = 1, t = "))
      << found;
  EXPECT_GT(number_after(found, "t = "), std::log(2));
  EXPECT_LT(number_after(found, "t = "), 0.85);
}

TEST_P(Doubts, TheLimiterInMostCellsShowsACoarseMesh) {
  const Program ripples = doubtful()
                              .with("ripple", 1)
                              .with("base", 0)
                              .with("floor", 0)
                              .with("target", 0)
                              .with("rate", 1000)
                              .with("viscosity.scale", 0)
                              .with("end", 0.01);
  EXPECT_CONTAINS(after_solving(ripples, options()), "the limiter acted in");
}

TEST(Doubt, ViscosityInMostCellsShowsACoarseMeshUntilItIsRefined) {
  const Program ripples = doubtful().with("ripple", 1).with("end", 0.1);
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    Options options = options_for(Backend::Cpu);
    options.precision = precision;
    const std::string found = after_solving(ripples, options);
    EXPECT_CONTAINS(found, "case.claw:13:8: warning: the mesh is too coarse to trust");
    EXPECT_GT(number_after(found, "viscosity acted in "), 50);
    options.refine = 4;
    EXPECT_EQ(after_solving(ripples, options), "");
  }
}

TEST(Doubt, AStiffSourceIsForeseenOrNoticed) {
  const Options cpu = options_for(Backend::Cpu);
  const Program calm = doubtful().with("target", 0.5).with("end", 0.3);
  const auto steps = [&](const Program& program) {
    Solver solver(program, cpu);
    solver.advance_to(0.3);
    return static_cast<double>(solver.summary().steps);
  };
  const Program stiff = calm.with("rate", 3e4).with("target", 1);
  const std::string foreseen = texts(check(stiff));
  EXPECT_CONTAINS(foreseen, "case.claw:11:1: warning: the source of 'u' sets the time step");
  EXPECT_NEAR(number_after(foreseen, "about ") * steps(calm) / steps(stiff), 1, 0.3);
  EXPECT_EQ(after_solving(stiff, cpu), foreseen);

  const Program later = calm.with("rate", 3).with("late_rate", 3e4);
  EXPECT_EQ(texts(check(later)), "");
  const std::string noticed = after_solving(later, cpu);
  EXPECT_CONTAINS(noticed, "the source of 'u' sets the time step");
  EXPECT_GT(number_after(noticed, "t = "), std::log(5.0 / 4) / 3);  // When u is 0.9.

  // Short steps with other causes.
  const Program mild = calm.with("rate", 3).with("late_rate", 3);
  EXPECT_EQ(after_solving(mild.with("tolerance", 1e-14), cpu), "");
  Solver framed(mild.with("rate", 300).with("late_rate", 300), cpu);
  for (int frame = 1; frame <= 1000; ++frame) framed.advance_to(frame * 1e-4);
  EXPECT_EQ(texts(framed.warnings()), "");
}

TEST(Doubt, ASourceThatChangesQuicklyInTimeIsNoticed) {
  const Program forced = Program::from_text(
      "use advection\nparam w = 3\nsource u = w * cos(w * t)\nmesh = interval(0, 1, 10)\n"
      "periodic left, right\ninitial = 0\norder = 1\nend = 1");
  EXPECT_EQ(after_solving(forced, options_for(Backend::Cpu)), "");
  EXPECT_EQ(after_solving(forced.with("tolerance", 1e-12), options_for(Backend::Cpu)), "");
  const std::string found = after_solving(forced.with("w", 1000), options_for(Backend::Cpu));
  EXPECT_NEAR(number_after(found, "changes within a time of "), 1e-3, 3e-4) << found;
}

TEST(Doubt, AFewThinCellsAreFoundOnEveryShape) {
  const Program carried =
      Program::from_text("use advection\ninitial = 1\nboundary default = 1\nend = 1");
  for (const int dim : {1, 2, 3}) {
    for (const bool simplices : {false, true}) {
      const auto found = [&](const Program& program, double times_thinner) {
        return texts(
            check(program, {.mesh_arrays = row_with_thin_cell(dim, simplices, times_thinner)}));
      };
      const std::string thin = found(carried, 100);
      SCOPED_TRACE(thin);
      const int per_box = !simplices ? 1 : dim == 3 ? 6 : dim;
      EXPECT_EQ(number_after(thin, "warning: "), per_box);
      EXPECT_NEAR(number_after(thin, dim == 1 ? "x = " : "pos = ["), 0.5, 5e-4);
      // The least height of an ordinary simplex is that over a diagonal.
      EXPECT_NEAR(number_after(thin, " is "), per_box > 1 ? 100 / std::sqrt(2) : 100, 1);
      EXPECT_EQ(found(carried, 3), "");
      if (dim != 2 || simplices) continue;
      EXPECT_EQ(found(carried.with("velocity", "[0, 1]"), 100), "") << "no wave crosses it";
    }
  }
}

TEST(Doubt, AStiffSourceIsSetAgainstDiffusionWhereThereAreNoWaves) {
  const Program reacting = Program::from_text(R"(state u
    diffusion u = 0.01 * grad(u); source u = 1e4 * (1 - u)
    mesh = interval(0, 1, 4); initial = 0; boundary default = self; end = 0.2)");
  EXPECT_CONTAINS(after_solving(reacting, options_for(Backend::Cpu)), "than the diffusion needs");
}

TEST(Doubt, ADiffusionThatTurnsRoundIsNoticed) {
  const Options cpu = options_for(Backend::Cpu);
  const Program warming = Program::from_text(R"(state u
    diffusion u = (1 - u) * grad(u); source u = 1
    mesh = interval(0, 1, 4); initial = 0; boundary default = self; end = 1.01)");
  EXPECT_EQ(texts(check(warming)), "");
  EXPECT_CONTAINS(after_solving(warming, cpu), "has come to run backwards");
  EXPECT_EQ(after_solving(warming.with("end", 0.99), cpu), "");
}

TEST(Doubt, RoundOffOfManyDiffusiveStepsIsNoticedInSinglePrecision) {
  const Program slow = Program::from_text(R"(state u
    diffusion u = grad(u); source u = 0.01
    mesh = interval(0, 1, 4); initial = 300; boundary default = self; end = 50)");
  Options options = options_for(Backend::Cpu);
  EXPECT_EQ(after_solving(slow, options), "");
  options.precision = Precision::Single;
  EXPECT_CONTAINS(after_solving(slow, options), "use double precision");
  EXPECT_EQ(after_solving(slow.with("end", 5), options), "");
}

TEST(Doubt, ThinCellsAreNoticedOnceWavesReachThem) {
  Options options = options_for(Backend::Cpu);
  options.mesh_arrays = row_with_thin_cell(1, false, 30);
  const Program program =
      doubtful().with("base", 0).with("late_rate", 1).with("target", 1).with("end", 0.5);
  EXPECT_EQ(texts(check(program, options)), "");
  EXPECT_CONTAINS(after_solving(program, options), "1 of the 20 cells sets the time step");
}

TEST(Doubt, LookingChangesNoBit) {
  // The looks follow `end`, and these steps do not.
  const auto state = [](double end) {
    Solver solver(doubtful().with("ripple", 1).with("base", 0).with("floor", 0).with("end", end),
                  options_for(Backend::Cpu));
    solver.advance_to(0.5);
    return solver.state().values;
  };
  EXPECT_EQ(state(0.5), state(1000));
}

TEST(Doubt, ARestartKeepsWhatTheRunHasShown) {
  const TemporaryFolder folder;
  const Program program =
      doubtful().with("ripple", 0.3).with("rate", 8).with("late_rate", 8).with("end", 0.3);
  const auto run = [&](const Program& which, RunOptions options) {
    std::vector<Diagnostic> heard;
    options.on_warning = [&](const Diagnostic& warning) { heard.push_back(warning); };
    const Summary summary = Solver(which, options_for(Backend::Cpu)).run(options).summary;
    EXPECT_EQ(texts(heard), texts(summary.warnings));
    return summary;
  };
  const Summary whole = run(program, {.folder = folder / "whole"});
  EXPECT_CONTAINS(texts(whole.warnings), "a wave enters");
  run(program, {.folder = folder / "part", .steps = whole.steps - 3});
  const auto restart = folder / "part/checkpoint";
  EXPECT_EQ(texts(run(program, {.folder = folder / "rest", .restart = restart}).warnings),
            texts(whole.warnings));
  run(program.with("drift", 0.1), {.folder = folder / "other", .restart = restart});
  const std::string summary = read_file(folder / "other/summary.json");
  EXPECT_CONTAINS(summary, "\"case.claw:16:1: warning: a wave enters");
  EXPECT_CONTAINS(summary, "'drift' was 0 when this was written");
}

TEST(Doubt, NoExampleIsForeseenToHaveAny) {
  for (const auto& entry : std::filesystem::directory_iterator(source_file("examples"))) {
    if (entry.path().extension() != ".claw") continue;
    EXPECT_EQ(texts(check(Program::from_file(entry.path()))), "");
  }
}

}  // namespace
}  // namespace dgcc::testing

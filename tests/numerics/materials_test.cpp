// Waves across jumps in a law's coefficients, beside exact solutions.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "tests/common/errors.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Materials = NumericsTest;
DGCC_ON_EACH_BACKEND(Materials);
using LargeMaterials = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeMaterials);

/// A pulse of sound that meets a second medium at x = 0.
constexpr const char* pulse_at_interface = R"(
param cells = 20
param density_2 = 800
param speed_2 = 4.4
fn pulse(s) = exp(-((s + 0.5) / 0.1)^2)
let reflected = (density_2 * speed_2 - 1) / (density_2 * speed_2 + 1)
let true_p = if x < 0 then pulse(x - t) + reflected * pulse(-x - t)
  else (1 + reflected) * pulse(x / speed_2 - t)
let true_v = if x < 0 then pulse(x - t) - reflected * pulse(-x - t) else true_p / (density_2 * speed_2)
mesh = interval(-1, 1, cells)
boundary default = exact
end = 0.7
)";

/// As a user would write it in conservation form, where the strain has to jump.
Program own_sound(const std::string& is_first = "x < 0") {
  return Program::from_text(pulse_at_interface + fmt::format(R"(
      let density = if {0} then 1 else density_2
      let speed = if {0} then 1 else speed_2
      state strain, m
      let p = density * speed^2 * strain
      flux strain = m / density
      flux m = p
      exact = state(true_p / (density * speed^2), density * true_v)
      output p)",
                                                             is_first));
}

Program library_sound(const std::string& is_first = "x < 0") {
  return Program::from_text(pulse_at_interface + fmt::format(R"(
      use acoustics
      field density = if {0} then 1 else density_2
      field speed = if {0} then 1 else speed_2
      exact = state(true_p, true_v * I[0]))",
                                                             is_first));
}

TEST_P(LargeMaterials, SoundCrossesAnyContrastAtFullOrder) {
  for (const Program& law : {own_sound(), library_sound()}) {
    for (const auto& [density, speed] : {std::pair{800.0, 4.4}, {4.0, 0.5}, {1e-3, 1.0}}) {
      const Program program =
          exact_in_time(law.with("density_2", density).with("speed_2", speed), 1e-9);
      const Summary coarse = solve(program.with("cells", 40)).summary();
      const Summary fine = solve(program.with("cells", 80)).summary();
      EXPECT_GT(std::log2(coarse.errors.at("p").l2 / fine.errors.at("p").l2), 4.6) << density;
      EXPECT_LT(fine.errors.at("p").linf, 5e-4) << density;
      EXPECT_EQ(fine.max_viscosity, 0) << density;
    }
  }
}

TEST_P(Materials, EitherSideMayHaveTheInterfaceItself) {
  const Solver strict = after_steps(10, own_sound("x < 0").with("cells", 4));
  const Solver loose = after_steps(10, own_sound("x <= 0").with("cells", 4));
  EXPECT_EQ(strict.state().values, loose.state().values);
}

TEST_P(LargeMaterials, RegionsGiveTheMaterials) {
  MeshArrays mesh{.dim = 1, .points = {{-1, 0, 0}}};
  for (int cell = 0; cell < 40; ++cell) {
    mesh.points.push_back({(cell - 19) / 20.0, 0, 0});
    mesh.cells.push_back({cell, cell + 1});
    mesh.regions[cell < 20 ? "air" : "water"].push_back(cell);
  }
  Options given = options();
  given.mesh_arrays = mesh;
  EXPECT_LT(solve(library_sound("region(\"air\")"), given).summary().errors.at("p").linf, 2e-4);
  const std::string message =
      message_of<InputError>([&] { check(library_sound("region(\"aire\")"), given); });
  EXPECT_CONTAINS(message, "program.claw:");
  EXPECT_CONTAINS(message, "air");
  EXPECT_CONTAINS(message, "water");
}

TEST_P(LargeMaterials, ANewParamGivesNewFields) {
  const Program program = library_sound().with("cells", 40);
  Solver changed(program, options());
  changed.step();
  changed.set("density_2", 3);
  changed.reset();
  changed.advance_to(0.7);
  EXPECT_EQ(changed.state().values, solve(program.with("density_2", 3)).state().values);
}

TEST_P(LargeMaterials, AnInterfaceThroughCellsAddsNoEnergy) {
  const Program program = Program::from_text(R"(use acoustics
      param contrast = 1
      let inside = norm(pos - [0.3, 0]) < 0.45
      field density = if inside then contrast else 1
      field speed = (if inside then 0.5 else 1) * (1 + x / 4)
      mesh = rectangle([-1, -1], [1, 1], [8, 8], triangle)
      order = 3
      initial = state(exp(-20 * dot(pos + [0.5, 0], pos + [0.5, 0])), 0)
      boundary default = wall
      end = 10
      output energy = p^2 / (density * speed^2) + density * dot(v, v))");
  for (const double contrast : {1e3, 1e-3}) {
    const Summary::Integral energy =
        solve(program.with("contrast", contrast)).summary().integrals.at("energy");
    EXPECT_LT(energy.final, energy.initial) << contrast;
    EXPECT_GT(energy.final, energy.initial / 10) << contrast;
  }
}

TEST_P(LargeMaterials, AnOwnNumericalFluxSeesBothSides) {
  const Summary summary = solve(Program::from_text(R"(state u
      field a = if x < 0 then 1 else 3
      flux u = a * u
      fn upwind(L, R) = normal[0] * (if normal[0] > 0 then L.a * L.u else R.a * R.u)
      riemann = upwind
      mesh = interval(-1, 1, 20)
      exact = (2 + sin(3 * (t - x / a))) / a
      boundary default = exact
      end = 3)"))
                              .summary();
  EXPECT_LT(summary.errors.at("u").linf, 1e-5);
}

TEST_P(LargeMaterials, APeriodicSeamIsAnInterfaceToo) {
  const Summary summary = solve(Program::from_text(R"(state u
      flux u = (1 + x) * u
      mesh = interval(0, 1, 20)
      periodic left, right
      exact = 1 / (1 + x)
      end = 3)"))
                              .summary();
  EXPECT_LT(summary.errors.at("u").linf, 1e-7);
  EXPECT_LT(drift(summary, "u"), 1e-12);
}

TEST_P(LargeMaterials, AVelocityThatCutsCellsGainsNoDivergence) {
  const Program program = Program::from_text(R"(param outside = 1
      state u
      flux u = u * (if norm(pos) < 0.7 then 1 else outside * 0.49 / dot(pos, pos)) * [-y, x]
      mesh = rectangle([-1, -1], [1, 1], [20, 20], quad)
      exact = 1
      boundary default = exact
      end = 3)");
  EXPECT_LT(solve(program).summary().errors.at("u").linf, 0.01);
  // Where it jumps too, the error stays near the edge, and bounded.
  EXPECT_LT(solve(program.with("outside", 0)).summary().errors.at("u").l1, 0.25);
}

TEST_P(LargeMaterials, TrafficQueuesBeforeASlowerRoad) {
  const Solver solver = solve(Program::from_text(R"(state u
      field top_speed = if x < 0 then 1 else 0.5
      flux u = top_speed * u * (1 - u)
      mesh = interval(-1, 1, 50)
      initial = 0.4
      boundary default = initial
      end = 1)"));
  // The queue carries what the slower road can, which is 1 / 8.
  EXPECT_NEAR(solver.sample({{-0.1}}).at(0, "u"), (1 + std::sqrt(0.5)) / 2, 1e-4);
}

struct Rock {
  double density, lambda, mu;
};

/// A plane wave of unit speed of the ground, whose slowness along x is given.
struct ElasticWave {
  Rock rock;
  std::array<double, 2> slowness, motion;

  ElasticWave(const Rock& in, bool is_p, double along, double upward) : rock(in) {
    const double speed = std::sqrt((is_p ? in.lambda + 2 * in.mu : in.mu) / in.density);
    slowness = {along, upward * std::sqrt(1 / (speed * speed) - along * along)};
    motion = is_p ? std::array{speed * slowness[0], speed * slowness[1]}
                  : std::array{-speed * slowness[1], speed * slowness[0]};
  }

  /// The velocity and the traction on a level face, which are continuous across it.
  std::array<double, 4> on_face() const {
    const double swelling = motion[0] * slowness[0] + motion[1] * slowness[1];
    return {motion[0], motion[1], rock.mu * (motion[0] * slowness[1] + motion[1] * slowness[0]),
            rock.lambda * swelling + 2 * rock.mu * motion[1] * slowness[1]};
  }
  std::string text(double amplitude) const {
    return fmt::format("wave({} * [{}, {}], [{}, {}])", amplitude, motion[0], motion[1],
                       slowness[0], slowness[1]);
  }
};

/// Zoeppritz's equations, by Gauss and Jordan: the reflected waves, and then the transmitted ones.
std::array<double, 4> scattered(const ElasticWave& incident,
                                const std::vector<ElasticWave>& waves) {
  std::array<std::array<double, 5>, 4> rows{};
  for (int i = 0; i < 4; ++i) {
    for (int k = 0; k < 4; ++k) rows[i][k] = (k < 2 ? -1 : 1) * waves[k].on_face()[i];
    rows[i][4] = incident.on_face()[i];
  }
  for (int pivot = 0; pivot < 4; ++pivot) {
    for (int i = 0; i < 4; ++i) {
      const double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
      for (int k = 0; k < 5; ++k) rows[i][k] -= factor * rows[pivot][k];
    }
  }
  std::array<double, 4> amplitudes{};
  for (int i = 0; i < 4; ++i) amplitudes[i] = rows[i][4] / rows[i][i];
  return amplitudes;
}

TEST_P(LargeMaterials, APWaveAtAnAngleSplitsAsZoeppritzFound) {
  const Rock upper{1, 1, 1};
  const Rock lower{2.5, 5, 4};
  const double along = 0.25;
  const ElasticWave incident(upper, true, along, -1);
  const std::vector<ElasticWave> waves{{upper, true, along, 1},
                                       {upper, false, along, 1},
                                       {lower, true, along, -1},
                                       {lower, false, along, -1}};
  const std::array<double, 4> a = scattered(incident, waves);
  const Summary summary = solve(Program::from_text(fmt::format(
                                    R"(use elasticity
      field density = if y > 0 then 1 else 2.5
      field lambda = if y > 0 then 1 else 5
      field mu = if y > 0 then 1 else 4
      fn wave(v, s) = sin(2 * pi * (t - dot(s, pos))) *
        state(v, -(lambda * dot(v, s) * I + mu * (outer(v, s) + outer(s, v))))
      exact = if y > 0 then {} + {} + {} else {} + {}
      mesh = rectangle([0, -1], [4, 1], [8, 10], triangle)
      periodic left, right
      boundary default = exact
      end = 3)",
                                    incident.text(1), waves[0].text(a[0]), waves[1].text(a[1]),
                                    waves[2].text(a[2]), waves[3].text(a[3]))))
                              .summary();
  const double weakest = std::abs(std::ranges::min(a, {}, [](double v) { return std::abs(v); }));
  for (const char* column : {"v_x", "v_y"}) {
    EXPECT_LT(summary.errors.at(column).linf, 0.01 * weakest) << column;
  }
}

TEST_P(LargeMaterials, LambsProblemHasRayleighsSpeed) {
  const Table record = solve(example("lamb")).monitors();
  const auto arrival = [&](const char* gauge) {
    const std::vector<double> values = record.column(gauge);
    return record.at(std::ranges::min_element(values) - values.begin(), "t");
  };
  const double rayleigh = std::sqrt(2 - 2 / std::numbers::sqrt3);
  EXPECT_NEAR(1 / (arrival("far") - arrival("near")), rayleigh, 0.01 * rayleigh);
}

}  // namespace
}  // namespace dgcc::testing

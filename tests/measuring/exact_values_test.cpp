// Monitors, derivatives and statistics beside their exact values, on each kind of cell.
#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "tests/common/backends.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

/// A slope `u` that rises steadily, and a fixed flow `v` with divergence 0.5 x dim and vorticity
/// (2, 4, 6). Both are linear, so elements of the geometry's order or more hold them exactly.
constexpr const char* linear_fields = R"(
state u, v[3]
flux u = 0
flux v = 0
source u = 3 * size
param size = 1
param length = 1
let r = [x, y, z] / length
exact = size * state(2 + dot([1, -2, 4], r) + 3 * t, r / 2 + cross([1, 2, 3], r))
boundary default = exact
order = 2
viscosity.detector = none
end = 1

monitor volume = integral(1), area = integral(1, SIDES)
monitor total = integral(u), force = integral(u * normal, SIDES), outflow = integral(dot(v, normal), SIDES)
monitor mean = total / volume, high = maximum(u), low = minimum(u), gauge = at(u, length * GAUGE)
monitor spreading = integral(div(v)), slope = at(grad(u), length * GAUGE)
monitor most_spin = maximum(curl(v)[2]), least_spin = minimum(curl(v)[2])
output spin = curl(v), average = time_average(u), late = time_average(u, 0.02)
output highest = time_maximum(u), lowest = time_minimum(u), rising = time_average(t * div(v))
)";

struct LinearCase {
  const char* name;
  int dim;
  const char* mesh;  ///< A built-in one, or what to tell Gmsh.
  double volume, area;
  double low, high;  ///< Of the slope.
  Backend backend = Backend::Cpu;
  Precision precision = Precision::Double;

  bool is_curved() const { return std::string_view(mesh).ends_with(";"); }
};

void PrintTo(const LinearCase& shape, std::ostream* out) { *out << shape.name; }

constexpr double pi = std::numbers::pi;
const double ring_reach = 2 * std::sqrt(5.0);
constexpr const char* ring = "order = 2; quads = 2; cells = 2;";
// The shell's four flat sides are sectors of this angle. Its lowest point is at an inner corner,
// and its highest lies on the outer sphere.
const double shell_area = 5 * 4 * pi / 6 + 4 * 1.5 * std::acos(1.0 / 3);
const double shell_low = 1 / std::sqrt(3.0);
const double shell_high = 2 * std::sqrt(21.0);

const LinearCase linear_cases[] = {
    {"interval", 1, "interval(0, 2, 5)", 2, 2, 0, 2},
    {"triangles", 2, "rectangle([0, 0], [2, 1], [3, 2], triangle)", 2, 6, -2, 2},
    {"quads", 2, "rectangle([0, 0], [2, 1], [3, 2], quad)", 2, 6, -2, 2},
    {"tets", 3, "box([0, 0, 0], [2, 1, 3], [2, 1, 1], tet)", 6, 22, -2, 14},
    {"hexes", 3, "box([0, 0, 0], [2, 1, 3], [3, 2, 2], hex)", 6, 22, -2, 14},
    {"ring", 2, ring, 3 * pi, 6 * pi, -ring_reach, ring_reach},
    {"ring_single_cuda", 2, ring, 3 * pi, 6 * pi, -ring_reach, ring_reach, Backend::Cuda,
     Precision::Single},
    {"shell_tets", 3, "order = 2; hexes = 0;", 14 * pi / 9, shell_area, shell_low, shell_high},
    {"shell_hexes", 3, "order = 2; hexes = 1;", 14 * pi / 9, shell_area, shell_low, shell_high}};

std::string replaced_in(std::string text, const std::string& word, const std::string& by) {
  for (auto at = text.find(word); at != text.npos; at = text.find(word))
    text.replace(at, word.size(), by);
  return text;
}

class ExactValues : public ::testing::TestWithParam<LinearCase> {};
INSTANTIATE_TEST_SUITE_P(Shapes, ExactValues, ::testing::ValuesIn(linear_cases));

TEST_P(ExactValues, OfLinearFields) {
  const LinearCase& shape = GetParam();
  if (shape.is_curved() && !has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  if (shape.backend == Backend::Cuda && !has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
  const int dim = shape.dim;
  const bool is_single = shape.precision == Precision::Single;
  // Far from 1, so that single precision has to count in units of its own.
  const double size = is_single ? 1e25 : 1;
  const double length = is_single ? 1e-9 : 1;
  const Point gauge{0.9, dim > 1 ? 0.7 : 0, dim > 2 ? 1.1 : 0};

  const char* box_sides[] = {"left, 2", "left, right, bottom, \"top\"",
                             "left, right, bottom, top, back, front"};
  std::string text = replaced_in(linear_fields, "SIDES",
                                 !shape.is_curved() ? box_sides[dim - 1]
                                 : dim == 2         ? "\"inner wall\", 2"
                                                    : "1, 2, 3, \"inner wall\"");
  text = replaced_in(text, "GAUGE", dim == 1 ? "0.9" : dim == 2 ? "[0.9, 0.7]" : "[0.9, 0.7, 1.1]");
  text = replaced_in(text, "dot(v, normal)", "dot(v, [normal[0], normal[1], normal[2]])");
  Program program = Program::from_text(text).with("size", size).with("length", length);
  Options options = options_for(shape.backend);
  options.precision = shape.precision;
  const TemporaryFolder folder;
  if (shape.is_curved()) {
    const std::string after =
        dim == 2 ? fmt::format("Mesh.ScalingFactor = {};", length) : "Physical Surface(3) = {1:4};";
    options.mesh_file =
        run_gmsh(dim == 2 ? "annulus.geo" : "shell.geo", shape.mesh, folder, after)[1];
  } else {
    program = program.with("mesh", shape.mesh);
  }
  Solver solver(program, options);
  constexpr double t = 0.05;
  solver.advance_to(t);
  const Summary summary = solver.summary();

  // The inverse mass matrix of a curved tetrahedron is not exact, so the source bends `u` a little.
  const bool is_bent = std::string_view(shape.name) == "shell_tets";
  const double round_off = is_single ? 2e-5 : is_bent ? 1e-7 : 1e-12;
  const auto monitor = [&](const std::string& name, int sizes, int lengths) {
    return summary.monitors.at(name) / std::pow(size, sizes) / std::pow(length, lengths);
  };
  const double volume = monitor("volume", 0, dim);
  const double misfit = shape.is_curved() ? 2e-3 : round_off;
  EXPECT_NEAR(volume / shape.volume, 1, misfit);
  EXPECT_NEAR(monitor("area", 0, dim - 1) / shape.area, 1, misfit);
  EXPECT_NEAR(summary.monitors.at("volume") / summary.volume, 1, round_off);
  EXPECT_NEAR(summary.monitors.at("total") / summary.integrals.at("u").final, 1, round_off);
  if (!shape.is_curved()) {
    EXPECT_NEAR(monitor("mean", 1, 0), 2 + 3 * t + (shape.low + shape.high) / 2, round_off);
  }
  EXPECT_NEAR(monitor("high", 1, 0), 2 + 3 * t + shape.high, shape.is_curved() ? 0.07 : round_off);
  EXPECT_NEAR(monitor("low", 1, 0), 2 + 3 * t + shape.low, shape.is_curved() ? 0.07 : round_off);

  // The divergence theorem holds for the mesh's own shape.
  constexpr Point slope{1, -2, 4};
  double start = 2;
  for (int axis = 0; axis < dim; ++axis) {
    const std::string suffix{'_', "xyz"[axis]};
    EXPECT_NEAR(monitor("force" + suffix, 1, dim - 1) / volume, slope[axis], round_off);
    EXPECT_NEAR(monitor("slope" + suffix, 1, -1), slope[axis], 10 * round_off);
    start += slope[axis] * gauge[axis];
  }
  EXPECT_NEAR(monitor("outflow", 1, dim - 1) / volume, 0.5 * dim, round_off);
  EXPECT_NEAR(monitor("spreading", 1, dim - 1) / volume, 0.5 * dim, round_off);
  EXPECT_NEAR(monitor("gauge", 1, 0), start + 3 * t, round_off);
  // Nothing varies along an axis that the mesh lacks.
  const Point spin{dim - 1.0, dim == 3 ? 4.0 : 2.0, dim == 1 ? 3.0 : 6.0};
  EXPECT_NEAR(monitor("most_spin", 1, -1), spin[2], 30 * round_off);
  EXPECT_NEAR(monitor("least_spin", 1, -1), spin[2], 30 * round_off);

  const Table there = solver.sample({{gauge[0] * length, gauge[1] * length, gauge[2] * length}});
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = std::string("spin_") + "xyz"[axis];
    EXPECT_NEAR(there.at(0, name) / size * length, spin[axis], 10 * round_off);
    EXPECT_LT(summary.errors.at(name).linf / size * length, 30 * round_off);
  }
  EXPECT_NEAR(there.at(0, "average") / size, start + 3 * t / 2, round_off);
  EXPECT_NEAR(there.at(0, "late") / size, start + 3 * (t + 0.02) / 2, round_off);
  EXPECT_NEAR(there.at(0, "highest") / size, start + 3 * t, round_off);
  EXPECT_NEAR(there.at(0, "lowest") / size, start, round_off);
  EXPECT_NEAR(there.at(0, "rising") / size * length, 0.5 * dim * t / 2, round_off);
}

TEST(SensedGradient, FindsAShockAndLeavesAContactAndRoundOffAlone) {
  const Program program = Program::from_text(R"(
    use euler
    param push = 0
    param step = 0
    mesh = interval(0, 1, 40)
    periodic left, right
    initial = gas(2 + sin(2 * pi * x) / 2 + (if 0.3 < x < 0.6 then step else 0),
                  1 + push * sin(2 * pi * x), 1)
    viscosity.sensor = div(u)
    order = 3)");
  Solver solver(program, options_for(Backend::Cpu));
  solver.set("step", 0.2);
  solver.advance_to(0.05);
  EXPECT_EQ(solver.summary().max_viscosity, 0);

  solver.set("step", 0);
  solver.set("push", 0.7);
  solver.reset();
  solver.advance_to(0.03);
  EXPECT_EQ(solver.summary().max_viscosity, 0);
  solver.advance_to(0.35);
  EXPECT_GT(solver.viscous_share(), 0);
  EXPECT_LT(solver.viscous_share(), 0.4);
}

}  // namespace
}  // namespace dgcc::testing

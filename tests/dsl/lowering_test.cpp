#include <cmath>
#include <filesystem>

#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

// rho = 2, u = [1, -2], p = 4, so c^2 = 2.8.
const PointValues gas_point{
    .state = {2, 2, -4, 15}, .outside = {1, 0, 0, 2.5}, .normal = {0.6, 0.8}};

TEST(Lowering, EulerHasItsFluxAndSpeed) {
  const Law law = law_of("use euler", 2);
  EXPECT_TRUE(near(values(law, law.flux, gas_point), {2, -4, 6, -4, -4, 12, 19, -38}));
  EXPECT_TRUE(near(values(law, {law.wavespeed}, gas_point), {1 + std::sqrt(2.8)}));
  EXPECT_EQ(law.state[1].columns, (std::vector<std::string>{"m_x", "m_y"}));
  EXPECT_EQ(law.positive[1].name, "p");
  EXPECT_EQ(law.listed_outputs, (std::vector<std::string>{"u", "p"}));
  EXPECT_TRUE(law.source.empty());
}

TEST(Lowering, RusanovIsTheDefault) {
  const Law law = law_of("use euler", 2);
  const double speed = 1 + std::sqrt(2.8);
  EXPECT_TRUE(near(values(law, law.riemann, gas_point),
                   {(-2 + speed) / 2, (0.4 + 0.6 + 2 * speed) / 2, (7.2 + 0.8 - 4 * speed) / 2,
                    (-19 + 12.5 * speed) / 2}));
}

TEST(Lowering, EulersFaceFluxIsAsCheapAsByHand) {
  // A side takes 28 operations in the form with the normal velocity; then come the larger speed,
  // five for each component, and gamma - 1.
  Law law = law_of("use euler", 2);
  std::vector<NodeId> roots = law.riemann;
  roots.push_back(law.face_speed);
  EXPECT_LE(law.graph.operation_count(roots), 2 * 28 + 1 + 4 * 5 + 1);
}

TEST(Lowering, ExtraColumnsOfAFluxAreDropped) {
  const std::string text = "state a, b[3]\nflux a = b\nflux b = outer(b, b) + a * I";
  const PointValues point{.state = {10, 1, 2, 3}};
  const Law line = law_of(text, 1);
  const Law plane = law_of(text, 2);
  EXPECT_TRUE(near(values(line, line.flux, point), {1, 11, 2, 3}));
  EXPECT_TRUE(near(values(plane, plane.flux, point), {1, 2, 11, 2, 2, 14, 3, 6}));
}

TEST(Lowering, ABoundarySeesTheInsideTheDataAndTheNormal) {
  const Law law = law_of(
      "use euler\nexact = gas(1 + t, 0, x)\nboundary a, \"b c\", 07 = wall\n"
      "boundary default = initial + 2 * exact - self\nperiodic p, 3",
      2);
  PointValues point = gas_point;
  point.position = {0.4, 0};
  point.time = 1;
  EXPECT_TRUE(near(values(law, law.boundaries[0].outside, point), {2, 4.4, -0.8, 15}));
  EXPECT_TRUE(near(values(law, law.boundaries[1].outside, point), {3, -2, 4, -12}));
  EXPECT_EQ(law.boundaries[0].names[1].name, "b c");
  EXPECT_EQ(law.boundaries[0].names[2].name, "7");
  EXPECT_TRUE(law.boundaries[1].is_default);
  EXPECT_TRUE(law.periodic[0].second.is_number);
}

TEST(Lowering, GradientsFollowTheChainRuleAndPenaltiesTheJump) {
  const Law law = law_of(
      "state a, b\nflux a = 0\nflux b = 0\n"
      "viscous a = 0\nviscous b = nu * a * grad(a * b + x)",
      2);
  const PointValues point{.state = {2, 3},
                          .outside = {4, 5},
                          .gradient = {1, 10, 100, 1000},
                          .normal = {0.6, 0.8},
                          .viscosity = 0.5,
                          .penalty = 7};
  EXPECT_TRUE(near(values(law, law.viscous, point), {0, 0, 204, 2030}));
  EXPECT_TRUE(near(values(law, law.penalty, point), {0, 0.5 * 3 * 7 * (20 - 6)}));
}

TEST(Lowering, TheDefaultCouplingDiffusesEachComponent) {
  const Law law = law_of("use wave");
  const PointValues point{.state = {2, 3},
                          .outside = {4, 8},
                          .gradient = {1, 10},
                          .normal = {-1},
                          .viscosity = 0.5,
                          .penalty = 7};
  EXPECT_TRUE(near(values(law, law.viscous, point), {0.5, 5}));
  EXPECT_TRUE(near(values(law, law.penalty, point), {7, 17.5}));
}

TEST(Lowering, AManufacturedSourceIsTheResidual) {
  const Law law = law_of(
      "state u\nflux u = [u^2 / 2, x * y * u]\nsource u = -u\n"
      "manufactured = sin(x - t) + y",
      2);
  const double u = std::sin(0.3 - 2) + 0.7;
  const double slope = std::cos(0.3 - 2);
  const double residual = -slope + u * slope + 0.3 * (u + 0.7) + u;
  const PointValues point{.state = {5}, .position = {0.3, 0.7}, .time = 2};
  EXPECT_TRUE(near(values(law, law.source, point), {residual - 5}));
  EXPECT_TRUE(near(values(law, law.initial, point), {std::sin(0.3) + 0.7}));
  EXPECT_EQ(program("use burgers\nmanufactured = x\ninitial = 1").lower(1).warnings.size(), 1);
}

TEST(Lowering, OutputsAreWrittenOnce) {
  const Law law =
      law_of("use euler\noutput rho, p, nu, x\noutput p, mach = norm(u) / c, outer(u, u)", 2);
  std::vector<std::string> columns;
  for (const Field& field : law.outputs) columns.push_back(field.columns.back());
  EXPECT_EQ(columns, (std::vector<std::string>{"u_y", "p", "mach", "outer(u, u)_yy"}));
  EXPECT_EQ(law.output_values.size(), 8);
}

TEST(Lowering, TheGraphDoesNotDependOnTheParams) {
  const Program base =
      program("use euler\nparam a = 2\nparam b = [a, 2 * a]\nsource m = b * rho^a");
  const Law first = base.lower(2).law;
  const Law second = base.with({{"gamma", "2"}, {"a", "gamma - 2"}, {"order", "2"}}).lower(2).law;
  EXPECT_TRUE(near(first.param_values, {1.4, 2, 2, 4}));
  EXPECT_TRUE(near(second.param_values, {2, 0, 0, 0}));
  ASSERT_EQ(first.graph.size(), second.graph.size());
  for (NodeId id = 0; id < first.graph.size(); ++id) {
    const Node& a = first.graph[id];
    const Node& b = second.graph[id];
    EXPECT_EQ(std::tie(a.op, a.index, a.value, a.operands),
              std::tie(b.op, b.index, b.value, b.operands));
  }
}

TEST(Lowering, EveryLibraryLawWorksInEveryDimension) {
  for (const auto& entry : std::filesystem::directory_iterator(DGCC_SOURCE_DIR "/dsl/laws")) {
    const std::string name = entry.path().stem();
    if (name == "standard") continue;
    for (const int dim : {1, 2, 3}) {
      EXPECT_EQ(errors_of("use " + name, dim), "");
      EXPECT_EQ(errors_of("use " + name + "\nriemann = hll", dim), "");
    }
  }
}

TEST(Lowering, EveryExampleLowers) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(DGCC_SOURCE_DIR "/examples")) {
    if (entry.path().extension() != ".claw") continue;
    using Kind = MeshRequest::Kind;
    const Program example = Program::from_file(entry.path());
    const Kind kind = example.mesh().kind;
    const int dim = kind == Kind::Interval || kind == Kind::None ? 1
                    : kind == Kind::Tet || kind == Kind::Hex     ? 3
                                                                 : 2;
    EXPECT_FALSE(example.lower(dim).law.flux.empty()) << entry.path();
    ++count;
  }
  EXPECT_GT(count, 10);
}

}  // namespace
}  // namespace dgcc::dsl

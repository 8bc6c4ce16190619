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

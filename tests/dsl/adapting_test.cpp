#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

const std::string drift = "state u\nflux u = u\n";

TEST(AdaptingWords, GiveTheLimitsAtAPoint) {
  const Lowered lowered = program(drift + R"(
    param edge = 2
    field k = 3 * x
    let is_high = u > k
    adapt = 0.3 / 0.1
    adapt.where = is_high and x < edge
    adapt.level = x + t)")
                              .lower(1);
  EXPECT_EQ(lowered.settings.adapt, 3);
  const auto limits = [&](double u, double x, double t) {
    return values(lowered.law, lowered.law.adapt_limits,
                  {.state = {u}, .position = {x}, .time = t});
  };
  EXPECT_EQ(limits(4, 1, 0.4), Numbers({1, 1}));
  EXPECT_EQ(limits(2, 1, 0.6), Numbers({0, 2}));
  EXPECT_EQ(limits(20, 3, 0), Numbers({0, 3}));
  const Law plain = law_of(drift + "adapt = 1");
  EXPECT_EQ(values(plain, plain.adapt_limits, {}), Numbers({1, 0}));
}

TEST(AdaptingWords, KeepAProgramsOwnMeanings) {
  for (const std::string own : {"param adapt = 2", "field adapt = 2", "let adapt = 5"}) {
    Program parsed = program(drift + own + "\noutput adapt");
    if (!own.starts_with("let")) parsed = parsed.with({{"adapt", "5"}});
    const Law law = parsed.lower(1).law;
    EXPECT_FALSE(law.adapts()) << own;
    EXPECT_EQ(values(law, law.output_values, {}), Numbers{5}) << own;
  }
  const Law law =
      law_of(drift + "state adapt\nflux adapt = 0\ninitial = with(state(1, 2),\n  adapt = 3)");
  EXPECT_FALSE(law.adapts());
  EXPECT_EQ(values(law, law.initial, {}), Numbers({1, 3}));
}

TEST(AdaptingWords, LimitsOnAFixedMeshCostNothingAndAreNotSilent) {
  const Program parsed = program(drift + "field k = x^2\nadapt.where = k < 1");
  const Lowered fixed = parsed.lower(1);
  EXPECT_TRUE(fixed.law.medium.coefficients.empty());
  ASSERT_EQ(fixed.warnings.size(), 1);
  EXPECT_TRUE(contains(fixed.warnings[0].text(), "test.claw:4:1: warning: 'adapt.where' has no"));
  for (const char* levels : {"0", "2"}) {
    EXPECT_TRUE(parsed.with({{"adapt", levels}}).lower(1).warnings.empty()) << levels;
  }
}

TEST(AdaptingWords, MistakesGetACauseAndARemedy) {
  const std::pair<std::string, std::string> cases[] = {
      {"adapt = 21", "'adapt' must be a whole number from 0 to 20"},
      {"adapt = 1.5", "'adapt' must be a whole number"},
      {"adapt = true", "write 'adapt = 3'"},
      {"adapt = x", "the position"},
      {"amr = 2", "did you mean 'adapt'?"},
      {"adapt.were = x < 1", "did you mean 'adapt.where'?"},
      {"adapt.where = x", "must be a condition, such as 'x < 2'"},
      {"adapt.where = norm(grad(u)) > 1", "a gradient"},
      {"adapt.level = u", "leave a condition on the state to 'adapt.where'"},
      {"adapt.level = x < 1", "write 'if ... then 2 else 0'"},
      {"adapt.level = [1, 2]", "'adapt.level' must be a real"}};
  for (const auto& [line, message] : cases) {
    const std::string errors = errors_of(drift + line);
    EXPECT_TRUE(contains(errors, "test.claw:3:"));
    EXPECT_TRUE(contains(errors, message));
  }
}

}  // namespace
}  // namespace dgcc::dsl

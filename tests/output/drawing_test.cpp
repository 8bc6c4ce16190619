#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "runtime/output/plot/figure.h"
#include "runtime/output/subdivision.h"

namespace dgcc::runtime {
namespace {

using Labels = std::vector<std::string>;

Labels labels(const Scale& scale, double count) {
  Labels result;
  for (const Tick& tick : scale.ticks(count)) result.push_back(tick.label);
  return result;
}

TEST(Scale, TicksAreRoundNumbers) {
  EXPECT_EQ(labels(Scale::linear({0, 1}), 5), Labels({"0.0", "0.2", "0.4", "0.6", "0.8", "1.0"}));
  EXPECT_EQ(labels(Scale::linear({-7, 12}), 4), Labels({"−5", "0", "5", "10"}));
  EXPECT_EQ(labels(Scale::logarithmic({1e-9, 1e-3}), 4), Labels({"10⁻⁸", "10⁻⁶", "10⁻⁴"}));
}

TEST(Scale, TheCaptionHoldsWhatTheTicksLeaveOut) {
  EXPECT_EQ(Scale::linear({0, 1}).caption("p"), "p");
  const Scale tiny = Scale::linear({0, 3e-6});
  EXPECT_EQ(tiny.caption("p"), "p / 10⁻⁶");
  EXPECT_EQ(labels(tiny, 3), Labels({"0", "1", "2", "3"}));
  const Scale ripple = Scale::linear({1 - 2e-6, 1 + 2e-6});
  EXPECT_EQ(ripple.caption("p"), "(p − 1) / 10⁻⁶");
  EXPECT_EQ(labels(ripple, 4), Labels({"−2", "−1", "0", "1", "2"}));
}

TEST(Scale, AnyExtentGivesAFewTicks) {
  constexpr double huge = std::numeric_limits<double>::max();
  for (const Extent extent : {Extent{}, Extent{0, 0}, Extent{5, 5}, Extent{1, 1 + 1e-15},
                              Extent{0, 5e-324}, Extent{-huge, huge}, Extent{huge, huge}}) {
    const Scale scale = Scale::linear(extent, 0.05);
    const std::vector<Tick> ticks = scale.ticks(6);
    EXPECT_GE(ticks.size(), 2) << extent.low;
    EXPECT_LE(ticks.size(), 7) << extent.low;
    for (const Tick& tick : ticks) EXPECT_NEAR(scale.fraction(tick.value), 0.5, 0.501);
  }
}

TEST(Scale, FollowsItsRule) {
  const auto ends = [](const ScaleRule& rule, std::initializer_list<double> values) {
    Extent extent;
    for (const double value : values) extent.include(value);
    const Scale scale = Scale::by_rule(rule, extent);
    return std::pair<float, float>(scale.value(0), scale.value(1));
  };
  EXPECT_EQ(ends({.limits = {1, {}}}, {0, 5}), std::pair(1.0F, 5.0F));
  EXPECT_EQ(ends({.limits = {7, {}}}, {0, 5}), std::pair(7.0F, 14.0F));
  EXPECT_EQ(ends({.shared = {-1, 2}}, {0, 5}), std::pair(-1.0F, 5.0F));
  EXPECT_EQ(ends({Spacing::Diverging}, {-3, 2}), std::pair(-3.0F, 3.0F));
  EXPECT_EQ(ends({Spacing::Diverging, {{}, 1}}, {-3, 2}), std::pair(-1.0F, 1.0F));
  EXPECT_EQ(ends({Spacing::Logarithmic}, {-3, 0, 0.5, 8}), std::pair(0.5F, 8.0F));
  EXPECT_EQ(labels(Scale::by_rule({Spacing::Logarithmic, {1, 1.5}}, {}), 3),
            Labels({"1.0", "1.2", "1.4"}));
}

/// CIE L* of an sRGB colour.
double lightness(Color color) {
  const auto linear = [&](int shift) {
    const double value = (color >> shift & 0xff) / 255.0;
    return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
  };
  return 116 * std::cbrt(0.2126 * linear(16) + 0.7152 * linear(8) + 0.0722 * linear(0)) - 16;
}

TEST(ColorMap, LightnessRisesEvenly) {
  const double darkest = lightness(map_color(0));
  const double lightest = lightness(map_color(1));
  EXPECT_GT(lightest - darkest, 70);
  for (int i = 0; i <= 50; ++i) {
    EXPECT_NEAR(lightness(map_color(i / 50.0)), std::lerp(darkest, lightest, i / 50.0), 2);
  }
}

TEST(Subdivision, HasAsManyPiecesAsFillTheElement) {
  EXPECT_EQ(subdivide(Shape::Triangle, 5).simplices.size(), 25);
  EXPECT_EQ(subdivide(Shape::Quad, 5).simplices.size(), 2 * 25);
  EXPECT_EQ(subdivide(Shape::Tet, 5).simplices.size(), 125);
  EXPECT_EQ(subdivide(Shape::Hex, 5).simplices.size(), 6 * 125);
}

}  // namespace
}  // namespace dgcc::runtime

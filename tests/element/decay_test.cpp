#include <gtest/gtest.h>

#include "tests/element/decay_samples.h"

namespace dgcc::testing {
namespace {

// The expected values are the paper's. Where it says "about", the margin is wider.

TEST(DecayExponent, OfAJumpIsOne) {
  EXPECT_NEAR(exponents_of(jump).raw, 1, 0.03);
  EXPECT_NEAR(exponents_of(jump).baseline_and_skyline, 1.05, 0.03);
}

TEST(DecayExponent, OfAKinkNeedsTheSkyline) {
  EXPECT_NEAR(exponents_of(kink).raw, 7, 0.5);
  EXPECT_NEAR(exponents_of(kink).skyline, 1.67, 0.005);
}

TEST(DecayExponent, OfASplineNeedsTheSkyline) {
  EXPECT_NEAR(exponents_of(spline).raw, 13, 1);
  EXPECT_NEAR(exponents_of(spline).skyline, 3, 0.1);
}

TEST(DecayExponent, OfTheHighestModeIsZero) {
  EXPECT_NEAR(exponents_of(highest_mode).skyline, 0, 1e-12);
}

TEST(DecayExponent, OfSmoothFunctionsIsAboutFour) {
  EXPECT_NEAR(exponents_of(nested_waves).skyline, 4, 0.25);
  EXPECT_NEAR(exponents_of(sine).skyline, 4, 0.25);
}

TEST(DecayExponent, OfNoiseOnAConstantNeedsTheBaseline) {
  const Exponents noisy = exponents_of([](double x) { return 1 + 1e-12 * highest_mode(x); });
  EXPECT_LT(noisy.skyline, 1);
  EXPECT_NEAR(noisy.baseline_and_skyline, 10, 0.5);
}

}  // namespace
}  // namespace dgcc::testing

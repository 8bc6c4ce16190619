#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

TEST(MeasuringWords, KeepAProgramsOwnMeanings) {
  const Law law = program(R"(
    param stop = 2
    state monitor, at
    let residual = stop *
      monitor - 1
    fn integral(a, b) = a + b
    fn div(a, b) = a / b
    fn maximum(a, b) = max(a, b)
    let curl = 5
    flux monitor = residual
    flux at = 0
    output time_average = integral(residual, at), minimum = div(curl, maximum(at, 4)))")
                      .with({{"stop", "3"}})
                      .lower(1)
                      .law;
  EXPECT_TRUE(near(values(law, law.output_values, {.state = {2, 10}}), {15, 0.5}));
  EXPECT_FALSE(law.measuring.needs_kernels());
}

TEST(MeasuringWords, OnlyWhatIsReadIsMeasuredAndOnlyOnce) {
  const Law law = law_of(R"(
    state u
    flux u = u
    let unused = maximum(u) + at(u, 0.1)
    let also_unused = time_maximum(u)
    fn size(e) = sqrt(integral(e^2))
    monitor a = size(u), b = a / integral(u^2) + t, c = at(u, 0.2) - at(u, 0.3)
    output mean = time_average(u), twice = 2 * time_average(u))");
  const Measuring& measuring = law.measuring;
  EXPECT_EQ(std::tuple(measuring.integrals.size(), measuring.maxima.size(), measuring.sites.size(),
                       measuring.formulas.size(), measuring.statistics.size()),
            std::tuple(1, 0, 2, 1, 1));
  EXPECT_TRUE(
      near(values(law, measuring.monitor_values, {.time = 1, .readings = {4, 7, 5}}), {2, 1.5, 2}));
}

TEST(MeasuringWords, AMonitorMayHaveTheNameOfWhatItMeasures) {
  const Law law =
      law_of("use euler\nmonitor rho = maximum(rho), c = rho + minimum(rho)\nstop = c > 4");
  const Measuring& measuring = law.measuring;
  EXPECT_TRUE(near(values(law, measuring.maxima, {.state = {7, 0, 1}}), {7, -7}));
  EXPECT_TRUE(near(values(law, measuring.monitor_values, {.readings = {3, -2}}), {3, 5}));
  EXPECT_TRUE(near(values(law, {*measuring.stop}, {.readings = {3, -2}}), {1}));
}

TEST(Derivatives, FollowTheChainRuleAndTakeAMatrixRowByRow) {
  const Law law = law_of(
      "state a, b\nflux a = 0\nflux b = 0\n"
      "output d = div([[a * b, y], [x * a, 3 * b]]), c = curl([a * y, b^2])",
      2);
  const PointValues point{.state = {2, 3}, .gradient = {5, 7, 11, 13}, .position = {0.5, 4}};
  EXPECT_TRUE(near(values(law, law.output_values, point),
                   {5 * 3 + 2 * 11 + 1, 2 + 0.5 * 5 + 3 * 13, 2 * 3 * 11 - (7 * 4 + 2)}));
}

}  // namespace
}  // namespace dgcc::dsl

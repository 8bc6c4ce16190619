#include <cmath>
#include <numbers>

#include "tests/common/backends.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

TEST(Diamond, HasTheDragOfShockExpansionTheory) {
  constexpr double gamma = 1.4;
  constexpr double mach = 2;
  constexpr double wedge = std::numbers::pi / 18;
  const auto root = [](double low, double high, const auto& rising) {
    for (int i = 0; i < 60; ++i) (rising((low + high) / 2) > 0 ? high : low) = (low + high) / 2;
    return low;
  };
  const double shock = root(std::asin(1 / mach), 1, [&](double angle) {
    return 2 / std::tan(angle) * (std::pow(mach * std::sin(angle), 2) - 1) /
               (mach * mach * (gamma + std::cos(2 * angle)) + 2) -
           std::tan(wedge);
  });
  const double square = std::pow(mach * std::sin(shock), 2);
  const double front = 1 + 2 * gamma / (gamma + 1) * (square - 1);
  const double behind = std::sqrt((2 + (gamma - 1) * square) / (2 * gamma * square - gamma + 1)) /
                        std::sin(shock - wedge);
  const auto turning = [&](double m) {
    const double ratio = std::sqrt((gamma + 1) / (gamma - 1));
    return ratio * std::atan(std::sqrt(m * m - 1) / ratio) - std::atan(std::sqrt(m * m - 1));
  };
  const double expanded =
      root(1, 5, [&](double m) { return turning(m) - turning(behind) - 2 * wedge; });
  const double back = front * std::pow((2 + (gamma - 1) * behind * behind) /
                                           (2 + (gamma - 1) * expanded * expanded),
                                       gamma / (gamma - 1));
  const double drag = (front - back) * std::tan(wedge) / (gamma * mach * mach / 2);

  Solver solver(Program::from_file(source_file("examples/diamond.claw")),
                options_for(Backend::Cpu));
  solver.advance_to(*solver.end());
  const Table last = solver.latest_monitors();
  EXPECT_NEAR(last.at(0, "drag") / drag, 1, 0.01);
  EXPECT_NEAR(last.at(0, "front") / front, 1, 0.01);
  EXPECT_NEAR(last.at(0, "back") / back, 1, 0.01);
}

}  // namespace
}  // namespace dgcc::testing

#include <cmath>
#include <random>

#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

const std::string gas_law =
    "state rho, m[dim], E\nlet u = m / rho\nlet p = 0.4 * (E - dot(m, u) / 2)\n"
    "flux rho = m\nflux m = outer(m, u) + p * I\nflux E = (E + p) * u\n";
const std::string water_law =
    "state h, q[dim]\nflux h = q\nflux q = outer(q, q) / h + h^2 / 2 * I\n";
const std::string flood_law = "state s\nflux s = s^2 / (s^2 + a * (1 - s)^2)\n";

double flood_flux(double s, double a) { return s * s / (s * s + a * (1 - s) * (1 - s)); }

/// A flow of a random Mach number and direction, in units that vary by many decades.
struct Flow {
  Flow(std::mt19937& random, int dim) {
    std::uniform_real_distribution<double> uniform(-1, 1);
    density = std::pow(10, 12 * uniform(random));
    sound = std::pow(10, 6 * uniform(random));
    const double speed = sound * std::pow(10, 2 * uniform(random));
    double length = 0;
    for (int axis = 0; axis < dim; ++axis)
      length = std::hypot(length, normal[axis] = uniform(random));
    for (int axis = 0; axis < dim; ++axis) {
      normal[axis] /= length;
      velocity.push_back(speed * uniform(random));
      along += velocity[axis] * normal[axis];
      kinetic += velocity[axis] * velocity[axis] / 2;
    }
  }

  Numbers mass_and_momentum(double mass) const {
    Numbers state = {mass};
    for (const double entry : velocity) state.push_back(mass * entry);
    return state;
  }

  double density, sound, along = 0, kinetic = 0;
  Numbers velocity;
  std::array<double, 3> normal{};
};

TEST(WaveSpeed, TheDerivedBoundIsSafeAndCloseInAnyUnits) {
  std::mt19937 random(1);
  for (const int dim : {1, 2, 3}) {
    const Law gas = law_of(gas_law, dim);
    const Law water = law_of(water_law, dim);
    for (int trial = 0; trial < 300; ++trial) {
      const Flow flow(random, dim);
      const double square = flow.sound * flow.sound;
      Numbers state = flow.mass_and_momentum(flow.density);
      state.push_back(flow.density * (square / (1.4 * 0.4) + flow.kinetic));
      for (const double bound :
           {values(gas, {gas.wavespeed}, {.state = state, .normal = flow.normal})[0],
            values(water, {water.wavespeed},
                   {.state = flow.mass_and_momentum(square), .normal = flow.normal})[0]}) {
        const double ratio = bound / (std::abs(flow.along) + flow.sound);
        ASSERT_GT(ratio, 1 - 1e-9);
        ASSERT_LT(ratio, 1.27);
      }
    }
  }
}

TEST(WaveSpeed, ItIsExactForScalarsAndForWhatTheyCarry) {
  const Law scalar = law_of("state u\nflux u = [u^3, sin(u)]", 2);
  EXPECT_TRUE(near(values(scalar, {scalar.wavespeed}, {.state = {2}, .normal = {-0.6, 0.8}}),
                   {7.2 - 0.8 * std::cos(2)}));
  const Law carried = law_of("state u, a, b\nflux u = u^2 / 2\nflux a = a * u / 4\nflux b = 0");
  EXPECT_TRUE(
      near(values(carried, {carried.wavespeed}, {.state = {-2, 5, 1}, .normal = {1}}), {2}));
}

// An E-flux lies below the flux of every state between a rising pair, and above it for a falling
// one. That is what makes a scheme choose the entropy solution (Osher, 1984).
TEST(WaveSpeed, TheDefaultFluxIsAnEFluxWhereTheFluxIsNotConvex) {
  const std::string given = "wavespeed = abs(2 * a * s * (1 - s)) / (s^2 + a * (1 - s)^2)^2\n";
  for (const double a : {0.5, 0.1, 4.0}) {
    for (const std::string& speed : {std::string(), given}) {
      const Law law = law_of(flood_law + speed + "param a = " + std::to_string(a));
      for (int pair = 0; pair < 11 * 11; ++pair) {
        const double left = (pair % 11) / 10.0;
        const double right = (pair - pair % 11) / 110.0;
        const double flux =
            values(law, law.riemann, {.state = {left}, .outside = {right}, .normal = {1}})[0];
        for (int k = 0; k <= 50; ++k) {
          ASSERT_LE((right - left) * (flux - flood_flux(left + (right - left) * k / 50, a)), 1e-12)
              << left << " " << right;
        }
      }
    }
  }
}

TEST(WaveSpeed, AConvexSpeedIsTakenAtTheEndsAlone) {
  for (const char* text : {"use burgers", "state u\nflux u = [u^2 / 2, u^2]"}) {
    const Law law = law_of(text, 2);
    EXPECT_LE(law.graph.operation_count({law.face_speed}),
              2 * law.graph.operation_count({law.wavespeed}) + 1);
  }
}

TEST(WaveSpeed, HllUpwindsASupersonicFlowAndHllcKeepsAContact) {
  for (const std::string& text :
       {gas_law + "riemann = hll", std::string("use euler\nriemann = hll"),
        std::string("use euler\nriemann = hllc")}) {
    const Law law = law_of(text);
    const PointValues face{.state = {1, 5, 15}, .outside = {2, 8, 20}, .normal = {1}};
    EXPECT_TRUE(near(values(law, law.riemann, face), {5, 26, 80})) << text;
  }
  const Law law = law_of("use euler\nriemann = hllc", 2);
  const PointValues contact{
      .state = {1, 0.5, 1, 3.125}, .outside = {4, 2, -4, 5}, .normal = {1, 0}};
  EXPECT_TRUE(near(values(law, law.riemann, contact), {0.5, 1.25, 0.5, 2.0625}));
}

}  // namespace
}  // namespace dgcc::dsl

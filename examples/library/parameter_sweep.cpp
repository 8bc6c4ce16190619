// Sweeps the strength of a shock in a gas, and sets the measured speed beside the theory's.
// The kernels are compiled once, as a param is not part of them.
#include <dgcc/dgcc.h>

#include <cmath>
#include <cstdio>

constexpr const char* piston = R"(
use euler
param speed = 1
mesh = interval(0, 1, 50)
initial = gas(1.4, -speed, 1)
boundary left = wall
boundary right = initial
)";

/// Where the density first falls halfway from its value behind the shock to that ahead of it.
double shock_position(const dgcc::Solver& solver) {
  std::vector<dgcc::Point> points;
  for (int i = 100; i <= 1000; ++i) points.push_back({i / 1000.0});
  const std::vector<double> density = solver.sample(points).column("rho");
  std::size_t i = 0;
  while (density[i] > (density.front() + density.back()) / 2) ++i;
  return points[i][0];
}

int main() try {
  dgcc::Solver solver(dgcc::Program::from_text(piston));
  const double t = 0.5;
  bool all_agree = true;
  std::printf("inflow  shock speed  theory\n");
  for (const double speed : {0.5, 1.0, 2.0, 4.0}) {
    solver.set("speed", speed);
    solver.reset();
    solver.advance_to(t);

    const double measured = shock_position(solver) / t;
    const double theory = std::hypot(0.6 * speed, 1) - 0.4 * speed;  // For a sound speed of 1.
    std::printf("%6.1f  %11.3f  %6.3f\n", speed, measured, theory);
    all_agree = all_agree && std::abs(measured - theory) < 0.03;
  }
  return all_agree ? 0 : 1;
} catch (const dgcc::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

// Puts a law together at run time: a chain of any number of species, each decaying into the next
// while all are carried round a ring. The mesh comes from arrays, and the state from a function.
#include <dgcc/dgcc.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numbers>
#include <sstream>

std::string decay_chain(int species) {
  std::ostringstream text;
  text << "param rate = 2\nstate c0";
  for (int i = 1; i < species; ++i) text << ", c" << i;
  text << "\nwavespeed = 1\nperiodic left, right\nsource c0 = -rate * c0\n";
  for (int i = 0; i < species; ++i) {
    text << "flux c" << i << " = c" << i << "\n";
    if (i > 0) text << "source c" << i << " = rate * (c" << i - 1 << " - c" << i << ")\n";
  }
  return text.str();
}

dgcc::MeshArrays ring(int cells) {
  dgcc::MeshArrays mesh{.dim = 1, .boundaries = {{"left", {{0}}}, {"right", {{cells}}}}};
  for (int i = 0; i <= cells; ++i) mesh.points.push_back({1.0 * i / cells});
  for (int i = 0; i < cells; ++i) mesh.cells.push_back({i, i + 1});
  return mesh;
}

int main(int argc, char** argv) try {
  const int species = argc > 1 ? std::max(1, std::atoi(argv[1])) : 4;
  dgcc::Solver solver(dgcc::Program::from_text(decay_chain(species), "chain.claw"),
                      {.mesh_arrays = ring(20)});
  solver.set_state([](const dgcc::Point& position, std::span<double> state) {
    std::ranges::fill(state, 0);
    state[0] = 1 + std::sin(2 * std::numbers::pi * position[0]) / 2;
  });
  solver.advance_to(1, [](const dgcc::Step& step) {
    if (step.number % 100 == 0) std::printf("t = %.3f\n", step.t);
  });

  // At equal rates the amounts follow Poisson's distribution.
  const dgcc::Summary summary = solver.summary();
  double theory = std::exp(-2.0);
  bool all_agree = true;
  for (int i = 0; i < species; ++i) {
    const double amount = summary.integrals.at(summary.columns[i]).final;
    std::printf("%s: %.6f, theory %.6f\n", summary.columns[i].c_str(), amount, theory);
    all_agree = all_agree && std::abs(amount - theory) < 1e-4;
    theory *= 2.0 / (i + 1);
  }
  return all_agree ? 0 : 1;
} catch (const dgcc::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

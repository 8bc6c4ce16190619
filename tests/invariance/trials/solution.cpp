#include "tests/invariance/trials/solution.h"

#include <algorithm>

namespace dgcc::testing {
namespace {

constexpr int few_steps = 6;
constexpr double final_time = 0.2;
constexpr int places = 600;

Solver solver_for(const TrialProblem& problem, const Wording& wording) {
  return Solver(program_for(problem, wording, final_time),
                {.backend = Backend::Cpu,
                 .precision = problem.precision,
                 .threads = 1,
                 .mesh_arrays = mesh_for(problem, wording)});
}

/// Even steps along x, and irrational ones across, so that none lies on a face.
Point place_in(const TrialProblem& problem, int number) {
  const Point shares{(number + 0.37) / places, std::fmod((number + 1) * std::sqrt(2.0), 1),
                     std::fmod((number + 1) * std::sqrt(3.0), 1)};
  Point place{};
  for (int axis = 0; axis < problem.dim(); ++axis)
    place[axis] = shares[axis] * problem.extent(axis);
  return place;
}

TrialSolution read_back(const Solver& solver, const TrialProblem& problem, const Wording& wording) {
  std::vector<Point> points;
  for (int n = 0; n < places; ++n) points.push_back(wording.position(place_in(problem, n)));
  const Table table = solver.sample(points);
  TrialSolution solution{solver.time() / wording.units[1]};
  for (const LawVariable& variable : problem.law->variables) {
    std::vector<Point>& values = solution.values.emplace_back(places);
    for (int k = 0; k < entries_of(variable.rank, problem.dim()); ++k) {
      const std::vector<double> column = table.column(
          variable.rank == Rank::Real ? variable.name : variable.name + '_' + "xyz"[k]);
      for (int n = 0; n < places; ++n) values[n][k] = column[n];
    }
    for (Point& value : values)
      value = wording.value_in_problem(value, variable.rank, variable.powers);
  }
  return solution;
}

/// At every place, for each variable in turn. The laws' variables are all of a size near 1, so one
/// that the data leave at 0 has that.
std::vector<double> differences(const TrialProblem& problem, const TrialSolution& a,
                                const TrialSolution& b) {
  std::vector<double> all;
  for (std::size_t i = 0; i < a.values.size(); ++i) {
    const double high = problem.law->variables[i].high;
    for (int n = 0; n < places; ++n) {
      const Point& p = a.values[i][n];
      const Point& q = b.values[i][n];
      all.push_back(std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) / (high > 0 ? high : 1));
    }
  }
  return all;
}

}  // namespace

TrialSolution after_a_few_steps(const TrialProblem& problem, const Wording& wording) {
  Solver solver = solver_for(problem, wording);
  for (int step = 0; step < few_steps && solver.time() < *solver.end(); ++step) solver.step();
  return read_back(solver, problem, wording);
}

TrialSolution at_the_end(const TrialProblem& problem, const Wording& wording) {
  Solver solver = solver_for(problem, wording);
  solver.advance_to(*solver.end());
  return read_back(solver, problem, wording);
}

double largest_difference(const TrialProblem& problem, const TrialSolution& a,
                          const TrialSolution& b) {
  double largest = std::abs(a.t / b.t - 1);
  for (const double difference : differences(problem, a, b)) {
    if (difference > largest || std::isnan(difference)) largest = difference;
  }
  return largest;
}

double mean_difference(const TrialProblem& problem, const TrialSolution& a,
                       const TrialSolution& b) {
  const std::vector<double> all = differences(problem, a, b);
  double sum = 0;
  for (const double difference : all) sum += difference;
  return sum / static_cast<double>(all.size());
}

}  // namespace dgcc::testing

#include "tests/invariance/trials/problem.h"

#include <fmt/core.h>

namespace dgcc::testing {
namespace {

Point times(double factor, const Point& a) { return {factor * a[0], factor * a[1], factor * a[2]}; }

std::vector<Point> draw_state(Dice& dice, const TrialProblem& problem, bool is_at_rest) {
  std::vector<Point> state;
  for (const LawVariable& variable : problem.law->variables) {
    const double size = dice.between(variable.low, variable.high);
    const Point direction = dice.direction(variable.rank == Rank::Vector ? problem.dim() : 3);
    state.push_back(variable.rank == Rank::Real                   ? Point{size}
                    : is_at_rest && variable.rank == Rank::Vector ? Point{}
                                                                  : times(size, direction));
  }
  return state;
}

/// A law that runs one way does so mostly along x, so that a flow along x has waves.
Point draw_param(Dice& dice, const LawParam& param, int dim) {
  if (param.rank == Rank::Real) return {param.value};
  if (dice.one_in(2)) return {param.value};
  Point direction{};
  while (std::abs(direction[0]) < 0.6) direction = dice.direction(dim);
  return times(param.value, direction);
}

}  // namespace

std::string TrialProblem::describe() const {
  constexpr const char* shapes[] = {"intervals", "triangles", "quads", "tets", "hexes"};
  return fmt::format("{} at order {} on {}{}{}{}{}", law->name, order,
                     distortion > 0 ? "distorted " : "", widths[1] != 1 ? "stretched " : "",
                     shapes[static_cast<int>(shape)], has_walls ? ", with walls" : "",
                     precision == Precision::Single ? ", in single precision" : "");
}

Discretisation draw_discretisation(Dice& dice, const TrialLaw& law) {
  // Above these, a simplex's own quadrature is not symmetric, or a trial takes minutes.
  constexpr int highest_orders[] = {9, 7, 7, 4, 4};
  const int shape = dice.below(5);
  return {&law, static_cast<CellShape>(shape), 1 + dice.below(highest_orders[shape]),
          dice.one_in(8) ? Precision::Single : Precision::Double};
}

TrialProblem draw_problem(Dice& dice, const Discretisation& discretisation) {
  TrialProblem problem{discretisation};
  const TrialLaw& law = *problem.law;
  const int dim = problem.dim();
  problem.cells = {dim == 1 ? 12 : dim == 2 ? 6 : 4, dim == 1 ? 1 : 5 - dim, dim == 3 ? 2 : 1};
  if (dice.one_in(3)) {
    for (int axis = 1; axis < dim; ++axis) problem.widths[axis] = dice.factor(1.5);
  }
  if (dice.one_in(3)) problem.distortion = 0.12;
  problem.has_walls = law.has_wall && dice.one_in(2);
  draw_data(dice, problem);
  return problem;
}

void draw_data(Dice& dice, TrialProblem& problem) {
  const TrialLaw& law = *problem.law;
  const bool is_at_rest = dice.one_in(3);
  problem.left = draw_state(dice, problem, is_at_rest);
  problem.right = draw_state(dice, problem, is_at_rest);
  if (dice.one_in(2)) {
    for (Point& value : problem.right) value = times(law.faintest, value);
  }
  problem.params.clear();
  for (const LawParam& param : law.params)
    problem.params.push_back(draw_param(dice, param, problem.dim()));

  problem.front = dice.one_in(3) ? 0.5 : dice.between(0.4, 0.6);
  problem.bend = dice.one_in(3) ? 0 : dice.between(0.02, 0.1);
  problem.sharpness = !dice.one_in(2) ? 1 : dice.one_in(2) ? 0 : dice.between(0.05, 0.9);
}

TrialProblem along_one_axis(TrialProblem problem, int cells) {
  problem.cells = {cells, 1, 1};
  problem.widths = {1, 1, 1};
  problem.distortion = problem.bend = 0;
  problem.sharpness = 1;
  return problem;
}

}  // namespace dgcc::testing

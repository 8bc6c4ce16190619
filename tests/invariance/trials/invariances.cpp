#include "tests/invariance/trials/invariances.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "tests/invariance/trials/solution.h"

namespace dgcc::testing {
namespace {

constexpr int coarse_cells = 16;
constexpr int fine_cells = 128;
constexpr double error_factor = 1.5;

/// For the same discrete problem. Steps follow from differences of rates, which magnifies it.
double round_off_limit(Precision precision) { return precision == Precision::Double ? 1e-8 : 2e-3; }

Comparison same_steps(const std::string& what, const TrialProblem& problem, Wording changed) {
  // In single precision a small error estimate is mostly round-off, and so is the step that it
  // sets.
  changed.ignores_time_error |= problem.precision == Precision::Single;
  const Wording plain{.gives_measured_params = changed.gives_measured_params,
                      .ignores_time_error = changed.ignores_time_error};
  return {what + ": difference",
          largest_difference(problem, after_a_few_steps(problem, changed),
                             after_a_few_steps(problem, plain)),
          round_off_limit(problem.precision)};
}

/// Errors of a flow along x, beside that of its plain wording on square cells.
class ErrorGauge {
 public:
  explicit ErrorGauge(const TrialProblem& problem)
      : fine_(at_the_end(along_one_axis(problem, fine_cells), pinned({}))),
        plain_error_(error_of(along_one_axis(problem, coarse_cells), {})) {}

  Comparison compare(const std::string& what, const TrialProblem& problem,
                     const Wording& wording) const {
    const double error = error_of(problem, wording);
    return {fmt::format("{}: errors {:.3g} and {:.3g}, ratio", what, error, plain_error_),
            error / plain_error_, error_factor};
  }

 private:
  /// Wider cells make a larger box, in which measured params would differ.
  static Wording pinned(Wording wording) {
    wording.gives_measured_params = true;
    return wording;
  }

  double error_of(const TrialProblem& problem, const Wording& wording) const {
    return mean_difference(problem, at_the_end(problem, pinned(wording)), fine_);
  }

  TrialSolution fine_;
  double plain_error_;
};

/// In a plane of symmetry through the origin, with a normal that is drawn.
void reflect(Wording& wording, Dice& dice, int dim) {
  const Point normal = dice.direction(dim);
  for (Point& axis : wording.axes) {
    const double along = std::inner_product(axis.begin(), axis.end(), normal.begin(), 0.0);
    for (int i = 0; i < 3; ++i) axis[i] -= 2 * along * normal[i];
  }
}

Wording rotated(Dice& dice, int dim) {
  Wording wording{.gives_measured_params = true};
  reflect(wording, dice, dim);
  reflect(wording, dice, dim);
  return wording;
}

Wording mirrored(Dice& dice, int dim) {
  Wording wording;
  const int axis = dice.below(dim);
  wording.axes[axis][axis] = -1;
  return wording;
}

/// By up to a thousand of the thinnest cells' boxes.
Wording shifted(Dice& dice, const TrialProblem& problem) {
  Wording wording;
  for (int axis = 0; axis < problem.dim(); ++axis) {
    wording.origin[axis] = dice.between(-30, 30) * dice.factor(1.5) * problem.extent(axis);
  }
  return wording;
}

/// Products of several of these must still be within the range of a float.
Wording in_other_units(Dice& dice, Precision precision) {
  Wording wording;
  for (double& unit : wording.units) unit = dice.factor(precision == Precision::Double ? 12 : 3);
  return wording;
}

Wording reordered(Dice& dice, const TrialLaw& law) {
  Wording wording{.variables = std::vector<int>(law.variables.size())};
  std::iota(wording.variables.begin(), wording.variables.end(), 0);
  while (wording.variables[0] == 0) dice.shuffle(wording.variables);
  return wording;
}

std::vector<Comparison> with_a_dye(Dice& dice, const TrialProblem& problem) {
  Wording wording{.dye = dice.factor(6), .is_dye_first = dice.one_in(2)};
  const std::string what = wording.is_dye_first ? "a dye first" : "a dye last";
  std::vector<Comparison> found = {
      ErrorGauge(problem).compare(what, along_one_axis(problem, coarse_cells), wording)};
  wording.ignores_time_error = true;
  if (!problem.law->carrier_outruns_waves) found.push_back(same_steps(what, problem, wording));
  return found;
}

std::vector<Comparison> with_other_widths(Dice& dice, const TrialProblem& problem,
                                          double most_stretch) {
  const ErrorGauge gauge(problem);
  std::vector<Comparison> found;
  for (const double sign : {-1, 1}) {
    TrialProblem stretched = along_one_axis(problem, coarse_cells);
    stretched.widths[1] = std::pow(most_stretch, sign * dice.between(0.2, 1));
    if (problem.dim() == 3) stretched.widths[2] = std::pow(stretched.widths[1], dice.between(0, 1));
    const Wording wording = dice.one_in(2) ? rotated(dice, problem.dim()) : Wording{};
    const std::string what =
        fmt::format("widths {:.3g}",
                    fmt::join(&stretched.widths[1], &stretched.widths[0] + problem.dim(), " and "));
    found.push_back(gauge.compare(what, stretched, wording));
  }
  return found;
}

}  // namespace

std::string name_of(Invariance invariance) {
  constexpr const char* names[invariance_count] = {
      "rotation",       "mirroring",        "shift",     "numbering", "units",
      "variable order", "passive variable", "cell width"};
  return names[static_cast<int>(invariance)];
}

std::vector<Comparison> try_invariance(Invariance invariance, const TrialProblem& problem,
                                       Dice& dice, double most_stretch) {
  const int dim = problem.dim();
  const auto same = [&](const Wording& wording) {
    return std::vector{same_steps(name_of(invariance), problem, wording)};
  };
  switch (invariance) {
    case Invariance::Rotation:
      return dim > 1 ? same(rotated(dice, dim)) : std::vector<Comparison>{};
    case Invariance::Mirroring:
      return same(mirrored(dice, dim));
    case Invariance::Shift:
      return same(shifted(dice, problem));
    case Invariance::Numbering:
      return same({.numbering = 1U + dice.below(1 << 30)});
    case Invariance::ChoiceOfUnits:
      return same(in_other_units(dice, problem.precision));
    case Invariance::VariableOrder:
      if (problem.law->variables.size() == 1) return {};
      return same(reordered(dice, *problem.law));
    case Invariance::PassiveVariable:
      return with_a_dye(dice, problem);
    case Invariance::CellWidth:
      if (dim == 1) return {};
      return with_other_widths(dice, problem, most_stretch);
  }
  return {};
}

}  // namespace dgcc::testing

#pragma once

#include <array>
#include <vector>

#include "dsl/law.h"

namespace dgcc::dsl {

/// The inputs at one point. Those that the roots do not read may be left out.
struct PointValues {
  std::vector<double> state;
  std::vector<double> outside;
  std::vector<double> gradient;
  std::array<double, 3> position{};
  std::array<double, 3> normal{};
  double time = 0;
  double viscosity = 0;
  double penalty = 0;
  std::vector<double> mean;  ///< Of the cell. If it is left out, the point stands for its cell.
  std::vector<double> statistics;
  std::vector<double> readings;
  double residual = 0;
};

/// One operation other than Constant, Input, Call and those of tables. Booleans are 0 and 1.
double evaluate(Op op, const double* operands);

/// Interprets part of a law on the host: for settings, checks and tests, never for the time loop.
class Evaluator {
 public:
  /// Of every input and every result.
  enum class Rounding { Double, Single };

  /// The law must outlive the evaluator.
  Evaluator(const Law& law, const std::vector<NodeId>& roots, Rounding rounding = Rounding::Double);

  /// The roots' values.
  std::vector<double> operator()(const PointValues& point) const;

 private:
  struct Step {
    NodeId node;
    std::vector<int> operands;  ///< Earlier steps.
  };

  const Law& law_;
  Rounding rounding_;
  std::vector<Step> steps_;
  std::vector<int> results_;
};

}  // namespace dgcc::dsl

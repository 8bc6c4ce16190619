#pragma once

#include <array>
#include <memory>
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
  std::vector<double> params;          ///< If they are left out, the law's.
  std::vector<double> fields;          ///< If they are left out, their formulas give them.
  std::vector<double> outside_fields;  ///< If they are left out, the inside's.
  std::vector<double> slopes;          ///< Of the carriers. If they are left out, 0.
  int cell = -1;                       ///< Spares a search for the region.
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

  double read(const Node& node, const PointValues& point) const;
  double field(int index, const PointValues& point) const;
  double field_slope(int index, PointValues point) const;

  const Law& law_;
  Rounding rounding_;
  std::vector<Step> steps_;
  std::vector<int> results_;
  std::vector<std::shared_ptr<const Evaluator>> fields_;  ///< Null where it is not read.
  std::vector<Surroundings::Reader> data_;
};

}  // namespace dgcc::dsl

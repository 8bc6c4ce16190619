#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tests/invariance/trials/problem.h"

namespace dgcc::testing {

/// One of the ways in which a problem can be put to dgcc. None of this changes the physics.
struct Wording {
  std::array<Point, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};  ///< Where the problem's point.
  Point origin{};
  Units units{1, 1, 1, 1, 1};
  std::uint64_t numbering = 0;  ///< Seeds the order of cells, vertices and corners; 0 leaves it.
  std::vector<int> variables;   ///< Their order in the state; empty leaves it.
  double dye = 0;               ///< The size of a passive variable; 0 for none.
  bool is_dye_first = false;
  bool gives_measured_params = false;
  /// Only stability limits the steps, as the error of a dye rightly counts otherwise.
  bool ignores_time_error = false;

  /// What a quantity that is 1 in the problem's units is in these.
  double size_of(const Powers& powers) const;
  Point position(const Point& in_problem) const;
  Point value(const Point& in_problem, Rank rank, const Powers& powers) const;
  Point value_in_problem(const Point& value, Rank rank, const Powers& powers) const;
};

Program program_for(const TrialProblem& problem, const Wording& wording, double end);
MeshArrays mesh_for(const TrialProblem& problem, const Wording& wording);

/// As many as a quantity of this rank has in `dim` dimensions.
inline int entries_of(Rank rank, int dim) {
  return rank == Rank::Real ? 1 : rank == Rank::Vector ? dim : 3;
}

}  // namespace dgcc::testing

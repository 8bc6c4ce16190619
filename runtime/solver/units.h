#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

namespace dgcc::runtime {

/// What the kernels count in, so that single precision's narrow range and few digits serve a
/// problem of any size and place. Nothing outside the solver sees these units.
struct Units {
  std::array<double, 3> origin{};
  double length = 1;
  double time = 1;
  std::vector<double> state;  ///< [component]; empty where the kernels count as the user does.
  std::vector<double> outputs;
  std::vector<double> sensors;
  std::vector<double> readings;  ///< Of the value that each one takes.
  std::vector<double> statistics;
  std::vector<double> params;   ///< What the kernels need in these units.
  std::vector<double> largest;  ///< [component]: a state that grows past these needs other units.

  bool are_the_users() const { return state.empty(); }
  double speed() const { return length / time; }
  double viscosity() const { return length * speed(); }
  double of_component(std::size_t c) const { return state.empty() ? 1 : state[c % state.size()]; }

  bool operator==(const Units&) const = default;
};

/// Gives units that suit the law's data and, unless it is empty, a state whose components have
/// these largest magnitudes. The origin, the length and the count of params never change.
using UnitChoice = std::function<Units(std::span<const double> sizes)>;

}  // namespace dgcc::runtime

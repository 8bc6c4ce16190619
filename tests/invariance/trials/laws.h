// The laws of the trials, with what is needed to write each in other units and axes.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace dgcc::testing {

/// Length, time, and three more that each law uses as it likes.
using Units = std::array<double, 5>;
/// The powers of those that a quantity has.
using Powers = Units;

enum class Rank {
  Real,
  Vector,       ///< Of the mesh's dimension.
  Vector3,      ///< Of three entries in every dimension.
  AxialVector3  ///< The same, but a mirror also reverses it.
};

struct LawVariable {
  std::string name;
  Rank rank = Rank::Real;
  Powers powers{};
  double low = 0, high = 0;  ///< Of a real's values, or of a vector's length. All are admissible.
};

struct LawParam {
  std::string name;
  Rank rank = Rank::Real;
  Powers powers{};
  double value = 1;  ///< A vector's length. Its direction is drawn.
  /// Its default is measured from the problem, along the mesh's axes. So it must follow a change of
  /// units by itself, but cannot follow a rotation.
  bool is_measured = false;
};

/// At these values of its params and variables, a law's waves have speeds of about 1.
struct TrialLaw {
  std::string name;
  bool is_in_library = false;
  std::vector<LawVariable> variables;
  std::vector<LawParam> params;
  double faintest = 1;  ///< A factor on a whole state that leaves it admissible.
  bool has_wall = false;
  std::string carrier;  ///< The velocity of a dye; empty for one that stays where it is.
  bool carrier_outruns_waves = false;

  std::string text() const;
};

const std::vector<TrialLaw>& trial_laws();

}  // namespace dgcc::testing

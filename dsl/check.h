#pragma once

#include <array>
#include <vector>

#include "dsl/check/findings.h"
#include "dsl/check/probe.h"

namespace dgcc::dsl {

struct BoundaryPoint {
  std::array<double, 3> position{};
  std::array<double, 3> normal{};  ///< Unit, outward.
  int condition = 0;               ///< Into Law::boundaries.
  std::string side;  ///< The boundary's name or number, as messages give it; or empty.

  std::string name() const { return side.empty() ? "an unnamed boundary" : "the boundary " + side; }
};

/// Where `check` takes its states from. A few thousand points of each kind cost milliseconds.
struct CheckPoints {
  std::vector<std::array<double, 3>> interior;
  std::vector<BoundaryPoint> boundary;
  double end = 0;  ///< Boundary data are sampled from time 0 to this.
};

/// Tries a law on states from its initial and boundary data: they are finite and admissible, the
/// flux Jacobian has real eigenvalues, `wavespeed` bounds them, `riemann` is consistent and
/// conservative, and diffusion runs forwards. Each fault is reported once, as an Error at its
/// statement, with a state that shows it; Notes may follow it. A boundary that gives an entering
/// wave no data gets a Warning. A law without `initial` has no states, so nothing is found.
void check(const Probe& probe, const CheckPoints& points, Findings& findings);

}  // namespace dgcc::dsl

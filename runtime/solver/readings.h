#pragma once

#include <optional>
#include <vector>

#include "runtime/parallel/communicator.h"
#include "runtime/solver/problem.h"
#include "templates/shared/arguments.h"
#include "templates/shared/layout.h"

namespace dgcc::runtime {

/// The solution's extent over the whole domain. Kernels get it from the step before.
struct Scales {
  std::vector<double> sizes;  ///< [component]; never 0 merely because the component is at rest.
  std::vector<double> sensor_highs;
  std::vector<double> sensor_lows;
  std::vector<double> sensor_units;  ///< What a sensor is small or large beside.
  bool has_jumps = true;             ///< As a JumpWatch finds.

  /// In the order of kernels::ConstantLayout.
  std::vector<double> flattened() const;
  static Scales from(std::span<const double> flattened, int components);
};

/// What the kernels of one attempted step reported, on all ranks.
struct Readings {
  kernels::Failure::Kind failure = kernels::Failure::None;  ///< The root cause on any rank.
  kernels::Word local_failure = 0;                          ///< This rank's code.
  double spectral_radius = 0;
  double diffusive_radius = 0;  ///< The part of that which is due to physical diffusion.
  double viscosity = 0;
  double speed = 0;                    ///< Of the fastest wave.
  std::vector<double> errors;          ///< [component]
  std::vector<double> sensor_jumps;    ///< Across a face, in the units that the kernels were given.
  std::vector<double> boundary_jumps;  ///< [sensor]
  std::vector<double> carried;         ///< [component]: its flux over the fastest wave's speed.
  Scales scales;
  int stop = 0;
};

/// Collective: the one global reduction of a step. `words` follow kernels::ResultLayout.
Readings reduce_results(std::span<const kernels::Word> words, const LawSummary& law, int stop,
                        Communicator& communicator);

}  // namespace dgcc::runtime

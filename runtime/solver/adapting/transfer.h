#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "runtime/solver/adapting/basin.h"
#include "runtime/solver/adapting/cargo.h"
#include "runtime/solver/adapting/prolongation.h"
#include "runtime/solver/coefficient_fit.h"

namespace dgcc::runtime {

/// A rank's leaves on the next mesh, and their values.
struct Arrival {
  struct Family {
    Leaf parent;
    std::size_t first_value = 0;
  };

  std::vector<Leaf> leaves;
  std::vector<double> state;
  std::vector<double> statistics;
  std::vector<Family> new_families;
  double lost_volume = 0;
};

/// Carries values from leaves to their children or their parent. It conserves them, and where the
/// law has a state at rest it carries the departure from that.
class CellTransfer {
 public:
  /// `fitter` is null for a law without coefficients.
  CellTransfer(const SolverParts& parts, CoefficientFitter* fitter);

  /// May throw InputError, from the coefficients or the weight of a new cell.
  Arrival operator()(const Cargo& cargo);
  /// Gives the whole of a new family its mean. False if the leaf is in none, or in a flat one.
  bool flatten_around(const Leaf& leaf, Arrival& arrival);
  /// Adds to projected data what their equilibrium has been lifted by.
  void lift(std::span<const Leaf> leaves, std::span<double> state);
  /// That of a leaf's water if it lay flat; minus infinity if there is none.
  double level_of(const Leaf& leaf, std::span<const double> state);
  bool are_covered(std::span<const Leaf> leaves, std::span<const double> state);

 private:
  using Values = std::vector<double>;
  using Items = std::span<const Cargo::Item>;

  Forest& forest() { return parts_.leaves->forest(); }
  int element_of(const Leaf& leaf) const;
  Values mapped(Items from, std::span<const double> values);
  Values carry_statistics(Items from, std::span<const Leaf> to, std::span<const double> values);
  Values carry_state(Items from, std::span<const Leaf> to, std::span<const double> values,
                     double& lost_volume);
  /// [column], and then the volume.
  Values integrals(std::span<const Leaf> leaves, std::span<const double> state, std::size_t width);
  Values integrals(std::span<const Leaf> leaves, std::span<const double> state) {
    return integrals(leaves, state, components_);
  }
  void add_rest(std::span<const Leaf> leaves, double factor, std::span<double> state);
  Basin basin_of(const Leaf& leaf);
  std::optional<double> level_at_rest(Items from, std::span<const double> state);
  Values pooled(Items from, std::span<const Leaf> to, std::span<const double> state,
                double& lost_volume);

  const SolverParts& parts_;
  CoefficientFitter* fitter_;
  std::size_t components_;
  NodalVolumes volumes_;
  std::array<std::optional<Prolongation>, halving_count> prolongations_;
  std::vector<Basin::Tables> basin_tables_;
};

/// A state is still if it changes by less than this share of its size in a step.
double still_share(Precision precision);

}  // namespace dgcc::runtime

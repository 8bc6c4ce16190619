#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "data/table.h"
#include "dgcc/error.h"
#include "dsl/graph.h"
#include "dsl/medium.h"

namespace dgcc::dsl {

/// A named real, vector or matrix: a state variable or an output.
struct Field {
  std::string name;
  std::vector<std::string> columns;  ///< One name for each scalar: `rho`, or `m_x`, `m_y`.
  bool is_vector = false;
  Place place = {};  ///< Of an output.
};

/// One scalar of a `positive` or `viscosity.sensor` statement.
struct Quantity {
  std::string name;
  NodeId value = 0;
  Place place;
  int entry = 0;  ///< Which of a vector's scalars it is.
};

/// A boundary as the program names it. A number has its digits as `name`.
struct BoundaryName {
  std::string name;
  bool is_number = false;
  Place place;
};

struct Boundary {
  std::vector<BoundaryName> names;
  bool is_default = false;
  std::vector<NodeId> outside;  ///< [component], from State, Position, Normal, Time.
  Place place;
  /// [component], or empty where none is given: a condition that holds where the diffusive flux is
  /// given, and that flux into the domain. They read what `outside` does.
  std::vector<NodeId> has_inflow = {};
  std::vector<NodeId> inflow = {};
};

/// The physical diffusive flux. All is empty where the law has none.
struct Diffusion {
  /// [component * dim + axis], from State, Gradient and FieldGradient: as written, for the host.
  std::vector<NodeId> flux;
  /// What the kernels differentiate, from State, Field and Position. Each is continuous across a
  /// face, as a temperature is where the heat capacity jumps.
  std::vector<NodeId> carriers;
  /// `flux` as the kernels form it: from State, and affine in Slope. A component that does not
  /// diffuse has constant zeros.
  std::vector<NodeId> carried;
  /// [carrier], or empty: its value at the equilibrium, which `carriers` have had taken off.
  std::vector<NodeId> resting;
  Place place;

  bool is_present() const { return !carried.empty(); }
};

/// The split of Law::source that `implicit` asks for. All is empty where the law has none.
struct Stiff {
  std::vector<NodeId> source;  ///< [component]: the part that is solved point by point.
  std::vector<NodeId> rest;    ///< [component]: the explicit part, with `forcing`.
  /// [component], or empty: `source` at a manufactured solution, which is taken off it; and the
  /// rest of the manufactured source.
  std::vector<NodeId> at_exact = {};
  std::vector<NodeId> forcing = {};
  std::vector<int> components = {};  ///< Those that `source` changes.

  bool is_present() const { return !components.empty(); }
};

struct PeriodicPair {
  BoundaryName first;
  BoundaryName second;
};

/// The functions of all `cpp` blocks, checked already.
struct CppCode {
  /// Declarations for a namespace of their own. They compile with no header under Clang and under
  /// NVRTC with `-default-device`; the target layer declares the C maths functions of doubles.
  std::string source;
  std::vector<std::string> functions;  ///< Each takes and returns doubles.
  /// Runs one of `functions` on the host.
  std::function<double(int function, const double* arguments)> call;
};

/// A table as a law reads it. The units are 1 until the law is rescaled.
struct LawTable {
  std::shared_ptr<const data::Table> rows;
  double origin = 0;
  double argument_unit = 1;
  double value_unit = 1;

  /// `op` is Table or TableSlope.
  double operator()(Op op, double argument) const {
    const double at = origin + argument_unit * argument;
    return (op == Op::Table ? rows->at(at) : rows->slope(at) * argument_unit) / value_unit;
  }
};

/// What was read from a file. A file has an entry for each of its columns or variables.
struct DataFile {
  std::string name;  ///< As the program has it.
  std::string digest;

  bool operator==(const DataFile&) const = default;
};

/// What a program measures as it runs. A *reading* is one number from the whole solution.
/// Input::Reading counts `integrals`, then `maxima`, then each site's formula.
struct Measuring {
  /// Boundaries to integrate over, or else a point.
  struct Site {
    std::vector<BoundaryName> boundaries;
    std::vector<NodeId> point;  ///< [axis], from Param.
    Place place;
    int formula = 0;
  };
  /// A value's average or maximum over time, at each point.
  struct Statistic {
    bool is_average = false;
    NodeId value = 0;
    NodeId from = 0;  ///< From Param; minus infinity for the start of the run.
    Place place;
  };

  // These, and a statistic's value, are from State and Gradient.
  std::vector<NodeId> integrals;
  std::vector<NodeId> maxima;
  std::vector<std::vector<NodeId>> formulas;  ///< From Normal too. Sites may share one.
  std::vector<Site> sites;
  std::vector<Statistic> statistics;

  // These are from Reading and Residual, and are worked out on the host.
  std::vector<Field> monitors;
  std::vector<NodeId> monitor_values;  ///< One for each column of `monitors`.
  std::optional<NodeId> stop;
  Place stop_place;
  bool has_residual = false;

  bool needs_kernels() const {
    return has_residual || integrals.size() + maxima.size() + sites.size() + statistics.size() > 0;
  }
  /// All that the kernels work out.
  std::vector<NodeId> point_values() const {
    std::vector<NodeId> all = integrals;
    all.insert(all.end(), maxima.begin(), maxima.end());
    for (const auto& formula : formulas) all.insert(all.end(), formula.begin(), formula.end());
    for (const Statistic& statistic : statistics) all.push_back(statistic.value);
    return all;
  }
};

/// A program's mathematics for one dimension, as roots in one graph. "component" runs over the
/// state's scalars. Param, Position, Field and Time may appear in every root. The graph does not
/// depend on the params' values, so changing one leaves the kernels as they are. Each root has its
/// unit in units/rescale.cpp.
struct Law {
  int dim = 0;
  Graph graph;
  std::vector<Field> state;
  int components = 0;
  std::vector<double> param_values;
  std::vector<std::string> param_names;  ///< One for each value, like a column's.

  std::vector<NodeId> flux;    ///< [component * dim + axis], from State.
  std::vector<NodeId> source;  ///< [component], from State. Empty where the law has none.
  /// [component]: the rest of the source, linear in Gradient and FieldGradient. Or empty.
  std::vector<NodeId> products;
  std::vector<NodeId> forcing;  ///< [component]: the manufactured part of `source`. Or empty.
  NodeId wavespeed = 0;         ///< From State and Normal; given or derived.
  std::vector<NodeId> riemann;  ///< [component], from State, Outside and Normal.
  /// The fastest signal between State and Outside along Normal: at least both sides' wavespeed.
  NodeId face_speed = 0;
  std::vector<Place> source_places;  ///< [component], where `source` has one.
  Place flux_place;                  ///< The `flux` statement nearest to the main file.
  Place wavespeed_place;             ///< `flux_place`, where the speed is derived.
  Place riemann_place;               ///< `flux_place`, where the numerical flux is the default.

  /// The factor in every integral, from Position. The host works it out, and the kernels find it in
  /// their geometry.
  std::optional<NodeId> weight;
  Place weight_place;
  bool has_library_riemann = true;

  Stiff stiff;
  Diffusion diffusion;
  Medium medium;
  std::vector<NodeId> equilibrium;  ///< [component], or empty.
  Place equilibrium_place;
  std::optional<Floor> floor;
  WeakForm weak;

  std::vector<Quantity> positive;  ///< From State, in the order in which they are enforced.
  std::vector<Quantity> sensors;   ///< From State and Gradient; never empty.
  std::vector<NodeId> viscous;     ///< [component * dim + axis], from State, Gradient, Viscosity.
  /// [component]: `viscous` along Normal with each grad(e) replaced by
  /// Penalty * (e(Outside) - e(State)) * Normal, and all else averaged over the two sides, so that
  /// swapping the sides only flips the sign.
  std::vector<NodeId> penalty;

  std::vector<NodeId> initial;  ///< [component]. Empty where the program gives none.
  Place initial_place;
  std::vector<NodeId> exact;  ///< [component], or empty.
  Place exact_place;
  /// [component * dim + axis], where an output reads Gradient; NaN if it cannot be derived.
  std::vector<NodeId> exact_gradient;
  std::vector<Boundary> boundaries;
  std::vector<PeriodicPair> periodic;

  std::vector<Field> outputs;  ///< Without the state's own variables.
  /// One for each column of `outputs`, from State, Gradient and Statistic.
  std::vector<NodeId> output_values;
  /// Every name in `output` lines, once and in order, the state's variables too.
  std::vector<std::string> listed_outputs;

  /// From State: 1 or 0 for `adapt.where`, then `adapt.level` as a whole number. Empty where the
  /// mesh is fixed.
  std::vector<NodeId> adapt_limits;
  Place adapt_place;

  Measuring measuring;
  CppCode cpp;
  std::vector<LawTable> tables;
  std::vector<DataFile> data_files;  ///< Those that params and settings read too.

  bool adapts() const { return !adapt_limits.empty(); }
  const std::vector<NodeId>& explicit_source() const {
    return stiff.is_present() ? stiff.rest : source;
  }
  void add_data_file(const DataFile& file) {
    if (std::ranges::count(data_files, file) == 0) data_files.push_back(file);
  }
};

}  // namespace dgcc::dsl

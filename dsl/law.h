#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dgcc/error.h"
#include "dsl/graph.h"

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

/// A program's mathematics for one dimension, as roots in one graph. "component" runs over the
/// state's scalars. Param, Position and Time may appear in every root. The graph does not depend
/// on the params' values, so changing one leaves the kernels as they are. Each root has its
/// unit in units/rescale.cpp.
struct Law {
  int dim = 0;
  Graph graph;
  std::vector<Field> state;
  int components = 0;
  std::vector<double> param_values;
  std::vector<std::string> param_names;  ///< One for each value, like a column's.

  std::vector<NodeId> flux;     ///< [component * dim + axis], from State.
  std::vector<NodeId> source;   ///< [component], from State. Empty where the law has none.
  NodeId wavespeed = 0;         ///< From State and Normal; given or derived.
  std::vector<NodeId> riemann;  ///< [component], from State, Outside and Normal.
  /// The fastest signal between State and Outside along Normal: at least both sides' wavespeed.
  NodeId face_speed = 0;
  std::vector<Place> source_places;  ///< [component], where `source` has one.
  Place flux_place;                  ///< The `flux` statement nearest to the main file.
  Place wavespeed_place;             ///< `flux_place`, where the speed is derived.
  Place riemann_place;               ///< `flux_place`, where the numerical flux is the default.

  std::vector<Quantity> positive;  ///< From State, in the order in which they are enforced.
  std::vector<Quantity> sensors;   ///< From State; never empty.
  std::vector<NodeId> viscous;     ///< [component * dim + axis], from State, Gradient, Viscosity.
  /// [component]: `viscous` along Normal with each grad(e) replaced by
  /// Penalty * (e(Outside) - e(State)) * Normal, and all else averaged over the two sides, so that
  /// swapping the sides only flips the sign.
  std::vector<NodeId> penalty;

  std::vector<NodeId> initial;  ///< [component]. Empty where the program gives none.
  Place initial_place;
  std::vector<NodeId> exact;  ///< [component], or empty.
  Place exact_place;
  std::vector<Boundary> boundaries;
  std::vector<PeriodicPair> periodic;

  std::vector<Field> outputs;         ///< Without the state's own variables.
  std::vector<NodeId> output_values;  ///< One for each column of `outputs`, from State.
  /// Every name in `output` lines, once and in order, the state's variables too.
  std::vector<std::string> listed_outputs;

  CppCode cpp;
};

}  // namespace dgcc::dsl

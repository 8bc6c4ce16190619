#pragma once

#include <map>
#include <string>
#include <vector>

#include "dsl/law.h"
#include "dsl/passes/substitute.h"

namespace dgcc::dsl {

/// Turns functions of position into a law's coefficients.
class Coefficients {
 public:
  explicit Coefficients(Law& law) : law_(law), graph_(law.graph) {}

  /// What stands for a real or a condition. One that is the same everywhere stands for itself.
  NodeId hold(NodeId value, const std::string& name, const Place& place);
  /// The reverse.
  NodeId formula_of(NodeId value) {
    return substitute(graph_, {value}, {{Input::Field, law_.medium.formulas()}})[0];
  }
  /// A region's condition, or a grid's value.
  NodeId read(const Datum& datum);
  /// `roots`, with their largest parts that read only the position, and may jump, held.
  std::vector<NodeId> hold_jumps(const std::vector<NodeId>& roots, const Place& place) {
    return hold_parts(roots, place, has_seam);
  }
  /// The same for those that do not jump, too.
  std::vector<NodeId> hold_all(const std::vector<NodeId>& roots, const Place& place) {
    return hold_parts(roots, place, true);
  }
  /// `roots`, reading whatever is held in place of its formula, so that all parts of a law agree.
  std::vector<NodeId> reading_held(const std::vector<NodeId>& roots, bool sampled_too);

  /// Whether a periodic seam joins unlike values, which makes any function of position jump.
  bool has_seam = false;

 private:
  std::vector<NodeId> hold_parts(const std::vector<NodeId>& roots, const Place& place, bool all);

  Law& law_;
  Graph& graph_;
  std::map<NodeId, NodeId> held_;  ///< By formula.
};

}  // namespace dgcc::dsl

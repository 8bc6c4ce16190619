#include "api/library/table_corners.h"

#include <algorithm>
#include <cmath>

#include "dsl/evaluate.h"
#include "dsl/passes/differentiate.h"

namespace dgcc::api {

TableCorners::TableCorners(const dsl::Law& law) {
  using dsl::Input;
  if (law.tables.empty()) return;
  law_ = law;
  law_.graph.lift_limit();
  std::vector<dsl::NodeId> drivers;
  const auto add = [&](const std::vector<dsl::NodeId>& roots) {
    drivers.insert(drivers.end(), roots.begin(), roots.end());
  };
  for (const auto* roots : {&law.flux, &law.source, &law.diffusion.flux}) add(*roots);
  for (const dsl::Boundary& boundary : law.boundaries) {
    add(boundary.outside);
    add(boundary.inflow);
  }
  for (const dsl::NodeId id : law.graph.dependents(drivers, bit(Input::Time))) {
    const dsl::Node& node = law.graph[id];
    if (node.op != dsl::Op::Table) continue;
    if ((law.graph.inputs_of({id}) & ~bit(Input::Param)) != bit(Input::Time)) continue;
    try {
      const dsl::NodeId rate = differentiate(law_.graph, node.operands, Input::Time, 0)[0];
      roots_.insert(roots_.end(), {node.operands[0], rate});
      corners_.push_back(law.tables[node.index].rows->corners());
    } catch (const dsl::NoDerivative&) {
      continue;  // Nothing tells where a `cpp` function is going.
    }
  }
}

double TableCorners::limit(const dsl::Law& law, double t, double until) {
  if (roots_.empty()) return until;
  law_.param_values = law.param_values;
  const std::vector<double> found = dsl::Evaluator(law_, roots_)({.time = t});
  for (std::size_t i = 0; i < corners_.size(); ++i) {
    const double at = found[2 * i], rate = found[2 * i + 1];
    if (!std::isfinite(at) || !std::isfinite(rate) || rate == 0) continue;
    // A corner within round-off of either end of the step counts as reached there.
    const double slack = 1e-11 * std::abs(t) + 1e-14 * std::abs(at / rate);
    const std::vector<double>& corners = corners_[i];
    const auto next = rate > 0 ? std::ranges::upper_bound(corners, at + slack * rate)
                               : std::ranges::lower_bound(corners, at + slack * rate);
    if (next == (rate > 0 ? corners.end() : corners.begin())) continue;
    const double when = t + (next[rate > 0 ? 0 : -1] - at) / rate;
    if (when > t && when * (1 + 1e-12) < until) until = when;
  }
  return until;
}

}  // namespace dgcc::api

#include "dsl/lower/coefficients.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "dsl/passes/coefficient_roles.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {

NodeId Coefficients::hold(NodeId value, const std::string& name, const Place& place) {
  std::vector<Coefficient>& all = law_.medium.coefficients;
  const NodeId formula = formula_of(value);
  if ((graph_.inputs_of({formula}) & ~bit(Input::Param)) == 0) return value;
  if (const auto known = held_.find(formula); known != held_.end()) return known->second;

  const NodeId input = graph_.input(Input::Field, static_cast<int>(all.size()));
  if (!is_condition(graph_[formula].op)) {
    all.push_back({name, formula, place});
    return held_[formula] = input;
  }
  const NodeId one = graph_.constant(1);
  all.push_back({name, graph_.apply(Op::Select, {formula, one, graph_.constant(0)}), place});
  // In a cell that the condition's edge cuts, the larger part decides.
  return held_[formula] = graph_.apply(Op::Less, {graph_.constant(0.5), input});
}

NodeId Coefficients::read(const Datum& datum) {
  std::vector<Datum>& data = law_.medium.data;
  const auto key = [](const Datum& d) { return std::tie(d.file, d.name, d.is_number); };
  const auto number = std::ranges::find(data, key(datum), key) - data.begin();
  if (number == std::ssize(data)) data.push_back(datum);
  const NodeId value = graph_.input(Input::Datum, static_cast<int>(number));
  if (!datum.file.empty()) return hold(value, datum.file_as_written, datum.place);
  return hold(graph_.apply(Op::Less, {graph_.constant(0), value}), datum.name, datum.place);
}

std::vector<NodeId> Coefficients::hold_parts(const std::vector<NodeId>& roots, const Place& place,
                                             bool all) {
  std::map<NodeId, NodeId> images;
  std::set<NodeId> needed(roots.begin(), roots.end());
  // A node's operands come before it, so each is reached after all that need it.
  while (!needed.empty()) {
    const NodeId id = needed.extract(std::prev(needed.end())).value();
    const Inputs inputs = graph_.inputs_of({id}) & ~bit(Input::Param);
    if (inputs == bit(Input::Position)) {
      if (!all && !may_jump(graph_, id)) continue;
      const std::string name = graph_.name(id);
      images[id] = hold(id, name.empty() ? "a function of position" : name, place);
    } else if (inputs & bit(Input::Position)) {
      needed.insert(graph_[id].operands.begin(), graph_[id].operands.end());
    }
  }
  return replace_nodes(graph_, roots, images);
}

std::vector<NodeId> Coefficients::reading_held(const std::vector<NodeId>& roots, bool sampled_too) {
  std::map<NodeId, NodeId> images = held_;
  std::erase_if(images, [&](const auto& entry) {
    const int field = indices_in(graph_, {entry.second}, Input::Field)[0];
    return graph_[entry.first].op == Op::Input ||
           (!sampled_too && law_.medium.coefficients[field].role.is_sampled);
  });
  return replace_nodes(graph_, roots, images);
}

}  // namespace dgcc::dsl

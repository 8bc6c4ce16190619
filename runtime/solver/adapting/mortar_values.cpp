#include "runtime/solver/adapting/mortar_values.h"

namespace dgcc::runtime {

MortarValues::MortarValues(const Element& element, const MortarMatrices& matrices)
    : element_(element),
      nodes_to_parts_(matrices.nodes_to_parts),
      parts_to_nodes_(matrices.parts_to_nodes),
      nodes_to_points_(matrices.nodes_to_points) {}

std::vector<double> MortarValues::with_points(const std::vector<double>& nodes) const {
  std::vector<double> values = nodes_to_points_(nodes);
  values.insert(values.end(), nodes.begin(), nodes.end());
  return values;
}

std::vector<double> MortarValues::on_part(std::span<const double> whole, int part,
                                          std::uint8_t orientation) {
  std::vector<int>& match = matches_[orientation];
  if (match.empty()) match = element_.matching_nodes(orientation);
  const std::vector<double> all = nodes_to_parts_(whole.last(match.size()));
  std::vector<double> nodes;
  for (const int i : match) nodes.push_back(all[part * match.size() + i]);
  return with_points(nodes);
}

std::vector<double> MortarValues::on_whole(const std::vector<std::vector<double>>& parts) const {
  std::vector<double> nodes;
  for (const std::vector<double>& part : parts)
    nodes.insert(nodes.end(), part.begin() + element_.face.size(), part.end());
  return with_points(parts_to_nodes_(nodes));
}

}  // namespace dgcc::runtime

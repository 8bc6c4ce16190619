#pragma once

#include <functional>
#include <span>
#include <vector>

#include "runtime/solver/spatial_operator.h"

namespace dgcc::runtime {

/// [owned cell][node][component], in the user's units.
std::vector<double> download_field(const CellLayout& layout, DeviceAddress field);
void upload_field(const CellLayout& layout, std::span<const double> values, DeviceAddress field);
/// Collective. [component], of such values on all ranks.
std::vector<double> largest_magnitudes(const SolverParts& parts, std::span<const double> values);

/// The points at which initial data are projected; more than a flux gets, as it is done once.
Rule projection_rule(const Element& element);
/// The rule for the law's own initial data. A shore finds its level at the volume's points, so on a
/// floor the data are taken there too.
Rule initial_rule(const ElementPlan& plan);

/// [point]: the row that `locate_by` in templates/element/medium.h takes.
Matrix locating_weights(const LawSummary& law, const Element& element,
                        std::span<const Point> points);

/// Projects the law's own initial data, on the device.
void project_initial(const CellLayout& layout, const SpatialOperator& spatial, DeviceAddress field);

using StateFunction = std::function<void(const Point&, std::span<double>)>;
/// Projects a host function, in the order of `download_field`.
std::vector<double> project_function(const CellLayout& layout, const StateFunction& state);

}  // namespace dgcc::runtime

#pragma once

#include <functional>
#include <vector>

#include "runtime/mesh/cell_map.h"
#include "runtime/solver/cell_layout.h"
#include "runtime/solver/device_array.h"

namespace dgcc::runtime {

/// For each kind of element, the array that kernels::GeometryLayout describes. A weight multiplies
/// the Jacobian; an unusable one is an InputError.
std::vector<Scalars> build_geometry(const CellLayout& layout, const Weight& weight);
/// For each kind of element, what `describe` says of its cells, as [block][entry][lane].
std::vector<Scalars> gather_into_blocks(
    const CellLayout& layout, const std::function<int(const kernels::Sizes&)>& entries_of,
    const std::function<void(int cell, std::vector<double>& entries)>& describe);

std::vector<CellMap> maps_at(const ElementKind& kind, std::span<const Point> points);

/// [point][geometry node]
Matrix position_weights(const ElementKind& kind, std::span<const Point> points);

/// [point][reference axis][geometry node]: their derivatives.
Matrix position_slopes(const ElementKind& kind, std::span<const Point> points);
/// Those, and after them [reference axis][node], as templates/element/gradients.h takes them.
Matrix gradient_slopes(const Element& element, std::span<const Point> points);

Point position_of(const Mesh& mesh, const CellPoint& point);

}  // namespace dgcc::runtime

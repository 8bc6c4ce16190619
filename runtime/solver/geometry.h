#pragma once

#include <functional>
#include <vector>

#include "runtime/mesh/cell_map.h"
#include "runtime/solver/adapting/cell_memo.h"
#include "runtime/solver/cell_layout.h"
#include "runtime/solver/device_array.h"

namespace dgcc::runtime {

/// Works out the geometry of each mesh that a solver has, with one weight.
class GeometrySource {
 public:
  /// A weight multiplies the Jacobian. Here and in `build`, an unusable one is an InputError.
  GeometrySource(const SolverParts& parts, Weight weight);
  ~GeometrySource();

  /// For each kind of element, the array that kernels::GeometryLayout describes.
  std::vector<Scalars> build(const CellLayout& layout);

  struct Probes;

 private:
  Weight weight_;
  double size_unit_ = 1;  ///< Keeps a weighted cell's size within a float's range.
  std::vector<Probes> probes_;
  CellMemo memo_;
};

/// For each kind of element, what `describe` says of its cells, as [block][entry][lane]. A mesh
/// that adapts has it say only what the memo lacks.
std::vector<Scalars> gather_into_blocks(
    const CellLayout& layout, CellMemo& memo,
    const std::function<int(const kernels::Sizes&)>& entries_of,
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

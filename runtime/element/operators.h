#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/element/element.h"
#include "runtime/element/mirror.h"

namespace dgcc::runtime {

struct NamedMatrix {
  std::string name;
  Matrix matrix;
  Mirror row_mirror;  ///< With `column_mirror`, a symmetry that a product may use; or empty.
  Mirror column_mirror;
  /// The form in which kernels apply it, if their plan has chosen another than the plain matrix.
  std::optional<MirroredMatrix> split;
};

/// The matrices that templates/element/simplex.h or tensor.h apply, which describe them.
/// Those of quads and hexes act along one axis.
std::vector<NamedMatrix> element_operators(const Element& element, bool has_source);

}  // namespace dgcc::runtime

#pragma once

#include <string>
#include <vector>

#include "runtime/element/element.h"

namespace dgcc::runtime {

struct NamedMatrix {
  std::string name;
  Matrix matrix;
};

/// The matrices that templates/basis_simplex.h or basis_tensor.h apply, which describe them.
/// Those of quads and hexes act along one axis.
std::vector<NamedMatrix> element_operators(const Element& element, bool has_source);

}  // namespace dgcc::runtime

#pragma once

#include <string>

#include "dsl/law.h"
#include "dsl/lower/algebra.h"

namespace dgcc::dsl {

/// Names a settled shape's scalars: `m_x`, `stress_xy`, and `q_0` beyond three entries.
Field field_of(const std::string& name, const Shape& shape);

/// Gives a value's nodes the names of its scalars, for readable kernels.
void name_entries(Algebra& algebra, const Value& value, const std::string& name);

}  // namespace dgcc::dsl

#pragma once

// What the runtime is told of a program's coefficients.

#include <memory>
#include <vector>

#include "dsl/law.h"
#include "runtime/solver/coefficients.h"

namespace dgcc::api {

runtime::MediumSummary summarise_medium(const dsl::Law& law);

/// Null for a law without coefficients. `units` is empty where the kernels count as the user does.
std::shared_ptr<const runtime::CoefficientSource> coefficient_source(const dsl::Law& law,
                                                                     std::vector<double> units);

}  // namespace dgcc::api

#pragma once

#include <string>

#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

/// Whether a value is the word `periodic`, as if that were a boundary's state.
bool asks_for_periodic(const Expression& value);

/// The message for a statement that has that value, or that sets `periodic`. The remedy pairs the
/// boundaries of all such statements, in place of the first.
std::string periodic_advice(const Definitions& definitions, const Statement& statement);

}  // namespace dgcc::dsl

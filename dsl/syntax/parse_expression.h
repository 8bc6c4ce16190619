#pragma once

#include "dsl/syntax/cursor.h"

namespace dgcc::dsl {

/// Reads one expression, which ends with its line unless something in it is unfinished.
Expression parse_expression(Cursor& cursor);

}  // namespace dgcc::dsl

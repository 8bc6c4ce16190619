#pragma once

#include <memory>

#include "dsl/syntax/report.h"
#include "dsl/syntax/tree.h"

namespace dgcc::dsl {

/// Reports each statement that does not parse, and goes on with the next. One whose name was read
/// is kept with an Invalid value, so that the uses of that name are not errors too.
std::shared_ptr<Module> parse(Source source, Report& report);

/// Null unless all of it parses.
std::shared_ptr<Module> parse_if_sound(Source source);

}  // namespace dgcc::dsl

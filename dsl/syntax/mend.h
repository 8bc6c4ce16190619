#pragma once

#include <memory>
#include <optional>

#include "dsl/syntax/report.h"
#include "dsl/syntax/tree.h"

namespace dgcc::dsl {

struct Mending {
  /// At the first habit. It ends with the mended line, if there is one.
  Problem problem;
  std::string mended_text;               ///< Empty if some habit has no known remedy.
  std::shared_ptr<const Module> module;  ///< Of that text, if it parses.
};

/// Looks for ways of writing from other languages in a statement that is known to be at fault. All
/// are mended at once, so that one remedy does not lead to the next error.
std::optional<Mending> mend(Span statement);

}  // namespace dgcc::dsl

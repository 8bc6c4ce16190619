#pragma once

#include <string>
#include <vector>

#include "dsl/syntax/source.h"

namespace dgcc::dsl {

/// New text for a stretch of a source.
struct Edit {
  Span span;
  std::string text;
};

/// The text of `span`, with those of the edits that lie in it. They do not overlap.
std::string edited(Span span, std::vector<Edit> edits);

/// "; the line becomes: ..." or "; remove this line", to end a message with: the lines that `span`
/// touches, with the edits that lie in them. Nothing if they are too long to show.
std::string remedy(Span span, const std::vector<Edit>& edits);
inline std::string remedy(const Edit& edit) { return remedy(edit.span, {edit}); }

}  // namespace dgcc::dsl

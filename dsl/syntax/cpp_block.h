#pragma once

#include <cstddef>
#include <string_view>

namespace dgcc::dsl {

/// Where the C++ block that opens at `opening` closes, or npos. Braces in comments and in literals
/// do not count.
std::size_t closing_brace(std::string_view text, std::size_t opening);

}  // namespace dgcc::dsl

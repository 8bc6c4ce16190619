#pragma once

#include <map>
#include <string_view>

namespace dgcc {

/// Text files built into the library by CMake's `dgcc_embed`, keyed by base name.
using EmbeddedFiles = std::map<std::string_view, std::string_view>;

}  // namespace dgcc

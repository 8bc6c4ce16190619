#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc::dsl {

/// Whether other languages put this before their functions and constants, like `np`.
bool is_foreign_module(std::string_view name);

/// What to write for a constant from another language.
std::optional<std::string> own_constant(std::string_view name);

/// What to write for a call from another language, with these arguments. It may stand wherever the
/// call did.
std::optional<std::string> own_call(std::string_view name,
                                    const std::vector<std::string>& arguments);

}  // namespace dgcc::dsl

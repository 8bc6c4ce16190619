#pragma once

#include <string>
#include <string_view>

namespace dgcc {

/// Invalid UTF-8 gives U+FFFD.
std::u32string code_points(std::string_view utf8);
std::string to_utf8(std::u32string_view text);

/// The composed form (NFC), so that an accent typed in either way gives one name.
std::string composed(std::string_view utf8);

bool is_letter(char32_t c);
/// A letter, a digit, a combining mark or a subscript: what may follow a name's first letter.
bool continues_name(char32_t c);
/// White space of any script, and characters that take no room.
bool is_blank(char32_t c);

/// The cells that a character takes in a terminal: 0, 1 or 2.
int display_width(char32_t c);

}  // namespace dgcc

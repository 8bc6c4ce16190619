#pragma once

#include <string_view>

namespace dgcc::dsl {

struct Spelling {
  std::string_view typed;
  std::string_view meaning;
};

// In each table, a spelling comes before those that it starts with.
// clang-format off

/// Habits from elsewhere whose meaning would be a guess, and the message for each.
constexpr Spelling refused_symbols[] = {
    {"//", "a comment starts with '#'; for whole division write floor(a / b)"},
    {"/*", "a comment starts with '#' and ends with its line"},
    {"%", "for a remainder write mod(a, b); a comment starts with '#'"},
    {"?", "for a choice write 'if a then b else c'"},
    {":=", "write '=' to define a name"},
    {":", "':' has no meaning here; a choice is 'if a then b else c', and a function 'fn f(a) = ...'"},
    {"->", "a function is written 'fn f(a) = ...'"},
    {"=>", "for 'greater or equal' write '>='; a function is 'fn f(a) = ...'"},
    {"=<", "for 'less or equal' write '<='"},
    {"<>", "for 'not equal' write '!='"},
    {".*", "write '*'; there are no element-wise operators"},
    {"./", "write '/', or put a path in double quotes"},
    {".^", "write '^'; there are no element-wise operators"},
    {"\\", "to continue on the next line, end this one with an operator or open a bracket"},
    {"@", "write '*' for a matrix product, or dot(a, b)"},
    {"√", "write sqrt(a)"},
    {"∇", "write grad(a)"},
    {"⊗", "write outer(a, b)"},
};

constexpr Spelling symbols[] = {
    {"**", "^"}, {"&&", "and"}, {"||", "or"}, {"<=", "<="}, {">=", ">="}, {"==", "=="},
    {"!=", "!="}, {"~=", "!="}, {"!", "not"},
    {"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {"<", "<"}, {">", ">"}, {"=", "="},
    {"(", "("}, {")", ")"}, {"[", "["}, {"]", "]"}, {"{", "{"}, {"}", "}"},
    {",", ","}, {";", ";"}, {".", "."},
    {"−", "-"}, {"–", "-"}, {"—", "-"}, {"‐", "-"}, {"‑", "-"},
    {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∗", "*"}, {"÷", "/"}, {"∕", "/"},
    {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
};

/// Tried after `symbols`, whose spellings they start.
constexpr Spelling refused_halves[] = {
    {"&", "write 'and'"},
    {"|", "write 'or' for a condition, abs(a) for a real or norm(v) for a vector"},
    {"~", "write 'not'"},
};

constexpr std::string_view reserved_words[] = {"if", "then", "else", "and", "or", "not"};
constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹";
constexpr std::u32string_view double_quotes = U"\"“”„«»";
constexpr std::u32string_view single_quotes = U"'‘’‚";

// clang-format on

}  // namespace dgcc::dsl

#include "dsl/syntax/foreign_names.h"

#include <algorithm>

#include "dsl/syntax/spellings.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

// clang-format off
constexpr std::string_view foreign_modules[] = {
    "np", "numpy", "jnp", "sp", "scipy", "sympy", "torch", "math", "Math", "linalg", "std", "Base"};

constexpr Spelling foreign_constants[] = {
    {"pi", "pi"}, {"m_pi", "pi"}, {"e", "exp(1)"}, {"m_e", "exp(1)"}, {"time", "t"}};

constexpr std::string_view shared_functions[] = {
    "abs", "sign", "floor", "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan",
    "sinh", "cosh", "tanh", "atan2", "mod", "min", "max", "clamp", "dot", "outer", "cross", "norm",
    "trace", "transpose", "erf", "sum", "det"};

constexpr Spelling renamed_functions[] = {
    {"ln", "log"}, {"fabs", "abs"}, {"absolute", "abs"}, {"fmin", "min"}, {"fmax", "max"},
    {"minimum", "min"}, {"maximum", "max"}, {"fmod", "mod"}, {"modulo", "mod"}, {"clip", "clamp"},
    {"arcsin", "asin"}, {"arccos", "acos"}, {"arctan", "atan"}, {"arctan2", "atan2"},
    {"sgn", "sign"}, {"inv", "inverse"}, {"dot_product", "dot"}, {"linspace", "interval"}};

/// `$0` is the first argument, and `@0` the same as an operand, in brackets if it needs them.
constexpr Spelling rewritten_functions[] = {
    {"pow", "(@0^@1)"}, {"power", "(@0^@1)"}, {"square", "(@0^2)"}, {"hypot", "norm([$0, $1])"},
    {"log10", "(log($0) / log(10))"}, {"log2", "(log($0) / log(2))"}, {"ceil", "(-floor(-@0))"},
    {"round", "floor(@0 + 0.5)"}, {"where", "(if $0 then $1 else $2)"},
    {"ifelse", "(if $0 then $1 else $2)"}, {"merge", "(if $2 then $0 else $1)"},
    {"heaviside", "(if @0 > 0 then 1 else 0)"}, {"array", "@0"}, {"float", "@0"}, {"dble", "@0"},
    {"zeros_like", "(0 * @0)"}, {"ones_like", "(0 * @0 + 1)"}};
// clang-format on

template <std::size_t size>
std::optional<std::string> meaning_of(const std::string& typed, const Spelling (&table)[size]) {
  const Spelling* entry = std::ranges::find(table, typed, &Spelling::typed);
  return entry == std::end(table) ? std::nullopt : std::optional(std::string(entry->meaning));
}

std::string as_operand(const std::string& text) {
  const bool is_list = text.starts_with('[') && text.find(']') == text.size() - 1;
  return is_list || text.find_first_of(" +-*/^<>=") == text.npos ? text : "(" + text + ")";
}

}  // namespace

bool is_foreign_module(std::string_view name) { return is_one_of(name, foreign_modules); }

std::optional<std::string> own_constant(std::string_view name) {
  return meaning_of(ascii_lower(name), foreign_constants);
}

std::optional<std::string> own_call(std::string_view name,
                                    const std::vector<std::string>& arguments) {
  const std::string lower = ascii_lower(name);
  const auto call = [&](const std::string& own) { return own + "(" + join(arguments) + ")"; };
  if (is_one_of(lower, shared_functions)) return call(lower);
  // Fortran's names for double precision.
  if (lower.starts_with('d') && is_one_of(lower.substr(1), shared_functions)) {
    return call(lower.substr(1));
  }
  if (const auto own = meaning_of(lower, renamed_functions)) return call(*own);
  const auto pattern = meaning_of(lower, rewritten_functions);
  if (!pattern) return {};
  std::string text;
  for (std::size_t i = 0; i < pattern->size(); ++i) {
    const char c = (*pattern)[i];
    if (c != '$' && c != '@') {
      text += c;
      continue;
    }
    const std::size_t which = (*pattern)[++i] - '0';
    if (which >= arguments.size()) return {};
    text += c == '$' ? arguments[which] : as_operand(arguments[which]);
  }
  return text;
}

}  // namespace dgcc::dsl

#include "dsl/syntax/tree.h"

#include <algorithm>

namespace dgcc::dsl {
namespace {

void append_names_in(const Expression& expression, const std::vector<Word>& hidden,
                     std::vector<std::string>& names) {
  using enum Expression::Kind;
  if (expression.kind == Name || expression.kind == Call || expression.kind == Member) {
    const std::string& name = expression.words[0].text;
    if (std::ranges::find(hidden, name, &Word::text) == hidden.end()) names.push_back(name);
  }
  for (const Expression& child : expression.children) append_names_in(child, hidden, names);
}

}  // namespace

void Statement::append_names(std::vector<std::string>& names) const {
  if (kind == Kind::Use) return;
  for (const Expression& each : values) append_names_in(each, parameters, names);
}

}  // namespace dgcc::dsl

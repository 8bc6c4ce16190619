#include "dsl/syntax/tree.h"

#include <algorithm>

namespace dgcc::dsl {
namespace {

void append_names_in(const Expression& expression, std::vector<Word>& hidden,
                     std::vector<std::string>& names) {
  using enum Expression::Kind;
  if (expression.kind == Name || expression.kind == Call || expression.kind == Member) {
    const std::string& name = expression.words[0].text;
    if (std::ranges::find(hidden, name, &Word::text) == hidden.end()) names.push_back(name);
  }
  // Each of a block's names hides another from its next line on.
  const std::size_t outer = hidden.size();
  for (std::size_t i = 0; i < expression.children.size(); ++i) {
    append_names_in(expression.children[i], hidden, names);
    if (expression.kind == Block && i < expression.words.size()) {
      hidden.push_back(expression.words[i]);
    }
  }
  hidden.resize(outer);
}

}  // namespace

void Statement::append_names(std::vector<std::string>& names) const {
  if (kind == Kind::Use) return;
  std::vector<Word> hidden = parameters;
  for (const Expression& each : values) append_names_in(each, hidden, names);
}

}  // namespace dgcc::dsl

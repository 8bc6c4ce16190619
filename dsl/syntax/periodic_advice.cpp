#include "dsl/syntax/periodic_advice.h"

#include <fmt/core.h>

#include <algorithm>

#include "dsl/syntax/edit.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

/// Those of a built-in mesh, each beside its opposite.
std::vector<std::string> sides_of_grid(const Definitions& definitions) {
  const Statement* mesh = definitions.setting("mesh");
  const auto is = [&](const char* grid) { return mesh && mesh->value().is_call(grid); };
  const int dim = is("interval") ? 1 : is("rectangle") ? 2 : is("box") ? 3 : 0;
  return {grid_sides, grid_sides + 2 * dim};
}

}  // namespace

bool asks_for_periodic(const Expression& value) {
  const bool is_word = value.kind == Expression::Kind::Name ||
                       value.kind == Expression::Kind::Text || value.kind == Expression::Kind::Call;
  return is_word && ascii_lower(value.words[0].text) == "periodic";
}

std::string periodic_advice(const Definitions& definitions, const Statement& statement) {
  std::vector<std::string> wanted;
  std::vector<std::string> taken;
  std::vector<Edit> edits;
  bool wants_rest = statement.labels.empty();
  if (wants_rest) edits.push_back({statement.whole, ""});
  for (const auto& [condition, labels] : definitions.conditions()) {
    const bool asks = !statement.labels.empty() && !condition->values.empty() &&
                      asks_for_periodic(condition->value());
    if (asks) edits.push_back({condition->whole, ""});
    for (const Expression* label : labels) {
      wants_rest |= asks && label->is_name("default");
      if (!label->is_name("default")) (asks ? wanted : taken).emplace_back(label->span.text());
    }
  }

  const std::string message = "periodic boundaries come in pairs, each in a statement of its own";
  std::vector<std::string> pairs;
  const std::vector<std::string> sides = sides_of_grid(definitions);
  for (std::size_t i = 0; i < sides.size(); i += 2) {
    const bool is_named = std::erase(wanted, sides[i]) + std::erase(wanted, sides[i + 1]) > 0;
    const auto others =
        std::ranges::count(taken, sides[i]) + std::ranges::count(taken, sides[i + 1]);
    if (others == 0 && (is_named || wants_rest)) {
      pairs.push_back(fmt::format("periodic {}, {}", sides[i], sides[i + 1]));
    } else if (is_named || (wants_rest && others == 1)) {
      return fmt::format(
          "{0}; write 'periodic {1}, {2}' in place of the conditions of both '{1}' and '{2}'",
          message, sides[i], sides[i + 1]);
    }
  }
  for (std::size_t i = 0; i + 1 < wanted.size(); i += 2) {
    pairs.push_back(fmt::format("periodic {}, {}", wanted[i], wanted[i + 1]));
  }
  if (wanted.size() % 2 == 1 || (wants_rest && sides.empty()) || edits.empty()) {
    return message + ": write 'periodic a, b' with the names of two opposite boundaries";
  }
  edits[0].text = join(pairs, "; ");
  return message + remedy(statement.whole, edits);
}

}  // namespace dgcc::dsl

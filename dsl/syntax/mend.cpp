#include "dsl/syntax/mend.h"

#include "dsl/syntax/parse.h"
#include "dsl/syntax/token_row.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

constexpr int most_mended_bytes = 600;
constexpr int most_habits = 40;

std::optional<Habit> first_habit(const Source& source) {
  const TokenRow row(source);
  for (int i = 0; i < row.size(); ++i) {
    if (auto habit = statement_habit(row, i)) return habit;
    if (auto habit = expression_habit(row, i)) return habit;
  }
  return {};
}

}  // namespace

std::optional<Mending> mend(Span statement) {
  if (!statement.source || statement.end - statement.begin > most_mended_bytes) return {};
  Source copy{.kind = statement.source->kind, .text = std::string(statement.text())};
  std::optional<Habit> habit = first_habit(copy);
  if (!habit) return {};
  const Span span{statement.source, statement.begin + habit->span.begin,
                  statement.begin + habit->span.end};
  Mending mending{{span, habit->message}};
  for (int count = 0; habit; ++count, habit = first_habit(copy)) {
    if (habit->edits.empty() || count == most_habits) return mending;
    copy.text = edited({&copy, 0, static_cast<int>(copy.text.size())}, habit->edits);
    if (copy.text.size() > 2 * most_mended_bytes) return mending;
  }
  mending.mended_text = trim(copy.text);
  mending.module = parse_if_sound(copy);
  if (mending.module) mending.problem.message += remedy({statement, mending.mended_text});
  return mending;
}

}  // namespace dgcc::dsl

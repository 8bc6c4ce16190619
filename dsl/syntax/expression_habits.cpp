#include <fmt/core.h>

#include "dsl/syntax/foreign_names.h"
#include "dsl/syntax/spellings.h"
#include "dsl/syntax/token_row.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

constexpr const char* choice_form = "for a choice write 'if a then b else c'";

/// `.lt.` and its like, whose dots may have gone into numbers.
std::optional<Habit> dotted_operator(const TokenRow& row, int i) {
  // clang-format off
  constexpr Spelling dotted[] = {
      {".lt.", "<"}, {".le.", "<="}, {".gt.", ">"}, {".ge.", ">="}, {".eq.", "=="}, {".ne.", "!="},
      {".and.", "and"}, {".or.", "or"}, {".not.", "not"}, {".true.", "true"}, {".false.", "false"}};
  // clang-format on
  const Span token = row[i].span;
  if (row[i].kind == Token::Kind::Text) return {};
  for (int at = token.begin; at < token.end; ++at) {
    const std::string rest = ascii_lower(std::string_view(token.source->text).substr(at, 7));
    for (const auto& [typed, meaning] : dotted) {
      if (!rest.starts_with(typed)) continue;
      const Span span{token.source, at, at + static_cast<int>(typed.size())};
      return Habit{span,
                   fmt::format("'{}' is written '{}'", span.text(), meaning),
                   {row.replace_spaced(span, std::string(meaning))}};
    }
  }
  return {};
}

std::optional<Habit> foreign_symbol(const TokenRow& row, int i) {
  // clang-format off
  constexpr Spelling plain[] = {
      {".*", "*"}, {"./", "/"}, {".^", "^"}, {"<>", "!="}, {"=<", "<="}, {":=", "="}};
  // clang-format on
  const Token& token = row[i];
  if (!token.meant.empty()) return Habit{token.span, token.text, {row.replace(i, token.meant)}};
  for (const auto& [typed, meaning] : plain) {
    if (row.typed(i) != typed) continue;
    return Habit{token.span, token.text, {row.replace(i, std::string(meaning))}};
  }
  if (row.typed(i) == "&" || row.typed(i) == "~") {
    const char* word = row.typed(i) == "&" ? "and" : "not";
    return Habit{token.span, token.text, {row.replace_spaced(token.span, word)}};
  }
  if (token.is("/") && row[i + 1].is("=") && row.find(0, "=") < i) {
    return Habit{token.span, "for 'not equal' write '!='", {{row.span(i, i + 1), "!="}}};
  }
  const int start = token.is("=") ? row.expression_start(i) : 0;
  const bool is_condition =
      row[start].is("if") || (row[start - 1].is("(") && row[start - 2].is("if"));
  if (token.is("=") && is_condition)
    return Habit{token.span, "to compare, write '=='", {row.replace(i, "==")}};
  return {};
}

/// `np.sin(x)`, `math.pi`, `std::exp(x)`.
std::optional<Habit> module_prefix(const TokenRow& row, int i) {
  if (!row.is_name(i) || !is_foreign_module(row[i].text) || row[i - 1].is(".")) return {};
  int last = i;
  if (row.typed(i + 1) == ":" && row.typed(i + 2) == ":" && row.is_name(i + 3)) last = i + 3;
  while (row[last + 1].is(".") && row.is_name(last + 2)) last += 2;
  if (last == i) return {};
  const std::string& name = row[last].text;
  const bool is_call = row[last + 1].is("(");
  const auto own = is_call ? own_call(name, row.items(last + 1)) : own_constant(name);
  if (!own) {
    return Habit{row.span(i, last),
                 fmt::format("there is no module '{}', and no built-in '{}'; define it with '{}'",
                             row[i].text, name, is_call ? "fn" : "let")};
  }
  return Habit{row.span(i, last),
               fmt::format("there is no module '{}': functions and 'pi' are built in", row[i].text),
               {{row.span(i, is_call ? row.closing(last + 1) : last), *own}}};
}

/// `a if c else b` and `c ? a : b`.
std::optional<Habit> foreign_choice(const TokenRow& row, int i) {
  const bool is_question = row.typed(i) == "?";
  if ((!is_question && !row[i].is("if")) || !row.ends_operand(i - 1)) return {};
  const int first = row.expression_start(i);
  if (first == 0) return {};
  int other = row.find(i, is_question ? ":" : "else");
  for (int inner = row.find(i + 1, "?"); is_question && inner < other;) {
    inner = row.find(inner + 1, "?");
    other = row.find(other + 1, ":");
  }
  if (!is_question && row.find(i, "then") < other) return {};
  if (other == row.size()) return Habit{row[i].span, choice_form};
  const std::string before = row.text(first, i - 1);
  const std::string between = row.text(i + 1, other - 1);
  return Habit{
      row[i].span,
      choice_form,
      {{row.span(first, other - 1), fmt::format("if {} then {}", is_question ? before : between,
                                                is_question ? between : before)},
       row.replace_spaced(row[other].span, "else")}};
}

/// Colons, `elif` and `end if`.
std::optional<Habit> foreign_branch(const TokenRow& row, int i) {
  const Token& token = row[i];
  if (token.is_name("elif") || token.is_name("elseif")) {
    return Habit{token.span, "write 'else if'", {row.replace(i, "else if")}};
  }
  if (row.typed(i) == ":" && row[i - 1].is("else")) {
    return Habit{token.span, choice_form, {row.replace(i, "")}};
  }
  if (row.typed(i) == ":" && row[row.expression_start(i)].is("if")) {
    return Habit{token.span, choice_form, {row.replace_spaced(token.span, "then")}};
  }
  if ((token.is_name("end") || token.is_name("endif")) && row.ends_operand(i - 1) &&
      row[row.expression_start(i) - 1].is("else")) {
    return Habit{token.span,
                 "a choice ends with the value after 'else'",
                 {row.after(i - 1, ""), {row.span(i, row[i + 1].is("if") ? i + 1 : i), ""}}};
  }
  return {};
}

/// `(0, 0)` and `{0, 0}`.
std::optional<Habit> foreign_brackets(const TokenRow& row, int i) {
  if ((!row[i].is("(") && !row[i].is("{")) || row.ends_operand(i - 1)) return {};
  const int comma = row.find(i + 1, ",");
  const int end = row.closing(i);
  if (comma >= end || end == row.size()) return {};
  const bool stands_alone = row.expression_start(i) == i;
  if (!stands_alone && row.is_number(comma - 1) && row.touches_next(comma)) return {};  // 2 * (1,5)
  const auto with = [&](const char* message, const char* opening, const char* closing) {
    return Habit{row[i].span, message, {row.replace(i, opening), row.replace(end, closing)}};
  };
  constexpr std::string_view take_states[] = {"initial", "exact", "manufactured", "boundary"};
  const bool is_result = row[i - 1].is("=") || row[i - 1].is("then") || row[i - 1].is("else");
  if (is_result && is_one_of(row[0].text, take_states) && !row.closes(end + 1) &&
      !row[end + 1].is(",")) {
    return with("a state is written state(a, b)", "state(", ")");
  }
  if (row[i - 2].is_name("interval")) return with("an interval's ends are reals", "", "");
  return with("a vector stands in square brackets", "[", "]");
}

/// `[0 0]`, `[1 -1]` and `[1 0; 0 1]`.
std::optional<Habit> foreign_list(const TokenRow& row, int i) {
  if (!row[i].is("[") || row.ends_operand(i - 1)) return {};
  const int end = row.closing(i);
  const bool has_commas = row.find(i + 1, ",") < end;
  Habit habit{{}, "a list's entries are separated by commas"};
  std::vector<int> row_ends;
  for (int k = row.next_outside(i + 1); k < end; k = row.next_outside(k)) {
    const bool is_signed = (row[k].is("-") || row[k].is("+")) && row.touches_next(k) && !has_commas;
    const bool starts_entry = row.is_name(k) || row.is_number(k) || row.opens(k) || is_signed;
    if (row[k].is(";")) {
      row_ends.push_back(k);
    } else if (starts_entry && row.ends_operand(k - 1) && !row.touches_next(k - 1)) {
      habit.edits.push_back(row.after(k - 1, ", "));
    } else {
      continue;
    }
    if (!habit.span.source) habit.span = row[k].span;
  }
  if (!habit.span.source) return {};
  const bool is_matrix = !row_ends.empty() && (has_commas || !habit.edits.empty());
  for (const int k : row_ends) {
    habit.edits.push_back({{row[k].span.source, row[k - 1].span.end, row[k + 1].span.begin},
                           is_matrix ? "], [" : ", "});
  }
  if (!is_matrix) return habit;
  habit.message = "a matrix is a list of rows, with commas between entries";
  habit.edits.insert(habit.edits.end(), {row.replace(i, "[["), row.replace(end, "]]")});
  return habit;
}

std::optional<Habit> missing_symbol(const TokenRow& row, int i) {
  if (row[i].starts_line) return {};
  if (row[i].is("(") && (row.is_number(i - 1) || row[i - 1].is(")"))) {
    return Habit{row[i].span, "for a product write '*'", {row.after(i - 1, " * ")}};
  }
  const int before = row.expression_start(i) - 1;
  const bool is_argument = row[before].is(",") || (row[before].is("(") && row.is_name(before - 1));
  if (is_argument && row.is_number(i) && row.is_number(i - 1) && !row.touches_next(i - 1)) {
    return Habit{row[i].span, "arguments are separated by commas", {row.after(i - 1, ", ")}};
  }
  return {};
}

}  // namespace

std::optional<Habit> expression_habit(const TokenRow& row, int i) {
  for (const auto find : {dotted_operator, foreign_symbol, module_prefix, foreign_choice,
                          foreign_branch, foreign_brackets, foreign_list, missing_symbol}) {
    if (auto habit = find(row, i)) return habit;
  }
  return {};
}

}  // namespace dgcc::dsl

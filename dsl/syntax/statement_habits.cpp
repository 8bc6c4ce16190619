#include <fmt/core.h>

#include <algorithm>

#include "dsl/syntax/load.h"
#include "dsl/syntax/token_row.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

std::optional<Habit> foreign_comment(const TokenRow& row, int i) {
  const std::string_view typed = row.typed(i);
  const bool starts_statement = row[i].starts_line || row[i - 1].is(";");
  const bool is_comment = starts_statement
                              ? typed == "%" || typed == "//" || typed == "!"
                              : typed == "!" && row.ends_operand(i - 1) && !row.touches_next(i - 1);
  if (!is_comment) return {};
  return Habit{row[i].span, "a comment starts with '#'", {row.replace(i, "#")}};
}

/// Lines of a script, which drive a solver by hand.
std::optional<Habit> script_line(const TokenRow& row, int i) {
  // clang-format off
  constexpr std::string_view showing[] = {
      "print", "printf", "println", "fprintf", "disp", "display", "write", "echo", "cout", "plot",
      "plt", "figure", "show", "save", "savefig"};
  constexpr std::string_view driving[] = {
      "solve", "run", "main", "clear", "clc", "close", "program"};
  constexpr std::string_view importing[] = {"import", "include", "using", "from"};
  // clang-format on
  if (i > 0 || !row.is_name(0) || row[1].is("=")) return {};
  const std::string word = ascii_lower(row[0].text);
  int last = 0;
  while (!row[last + 1].starts_line && !row[last + 1].is(";"))
    last = row.next_outside(last + 1) - 1;
  const auto replaced_by = [&](const std::string& message, const std::string& text) {
    return Habit{row[0].span, message, {{row.span(0, last), text}}};
  };
  if (is_one_of(word, showing)) {
    return replaced_by(
        fmt::format("there is no '{}': a run writes the state to its folder, as files "
                    "and a picture, and 'output' adds other quantities",
                    row[0].text),
        "");
  }
  if (is_one_of(word, driving)) {
    return replaced_by("a program only states a problem, and dgcc solves it", "");
  }
  if (!is_one_of(word, importing)) return {};
  const bool is_law = row[1].kind == Token::Kind::Text ? row[1].text.ends_with(".claw")
                                                       : is_library_law(row[1].text);
  if (is_law) return replaced_by("a law is taken in with 'use'", "use " + row.text(1, 1));
  return replaced_by("the mathematical functions are built in, and 'use' takes in only laws", "");
}

/// The edits that call a formula's parameters x, y and z, where it is one of the position.
std::vector<Edit> as_position(const TokenRow& row, std::vector<std::string> parameters, int body) {
  std::vector<Edit> edits;
  if (!row[0].is_name("initial") && !row[0].is_name("exact") && !row[0].is_name("manufactured")) {
    return edits;
  }
  std::erase(parameters, "t");
  parameters.resize(std::min<std::size_t>(parameters.size(), 3));
  for (int k = body; k < row.size(); ++k) {
    const auto match = std::ranges::find(parameters, row.typed(k));
    if (match == parameters.end() || !row.is_name(k) || is_one_of(*match, fixed_names)) continue;
    edits.push_back(row.replace(k, {"xyz"[match - parameters.begin()]}));
  }
  return edits;
}

/// A setting that is written as a function. `head` is all that stands before its formula.
Habit without_parameters(const TokenRow& row, Span span, const std::vector<std::string>& parameters,
                         const std::string& head, int body) {
  const Span before{span.source, row[0].span.begin, row[body].span.begin};
  if (head == "riemann") {
    return {span,
            "'riemann' takes the name of a function",
            {{before, fmt::format("riemann = own_flux; fn own_flux({}) = ", join(parameters))}}};
  }
  Habit habit{span, fmt::format("'{}' takes a formula, with no list of parameters", row[0].text),
              as_position(row, parameters, body)};
  habit.edits.push_back({before, head + " = "});
  return habit;
}

/// `@(x) ...` and `lambda x: ...`.
std::optional<Habit> nameless_function(const TokenRow& row, int i) {
  const bool is_handle = row.typed(i) == "@" && row[i + 1].is("(");
  const bool is_lambda = row[i].is_name("lambda") && row.is_name(i + 1);
  if ((!is_handle && !is_lambda) || i < 2 || !row[i - 1].is("=")) return {};
  const int body = (is_handle ? row.closing(i + 1) : row.find(i, ":")) + 1;
  if (body >= row.size()) return {};
  std::vector<std::string> parameters;
  for (int k = i + 1; k < body; ++k) {
    if (row.is_name(k)) parameters.push_back(row[k].text);
  }
  const bool is_definition = row[0].is_name("let") || row[0].is_name("param");
  if (!is_definition &&
      (is_one_of(row[0].text, keywords) || is_one_of(row[0].text, setting_names))) {
    return without_parameters(row, row[i].span, parameters, row.text(0, i - 2), body);
  }
  // Whether a bare name is a function or a state variable shows once all names are known.
  return Habit{row[i].span,
               "a function is written 'fn f(a) = ...'",
               {{{row[0].span.source, row[0].span.begin, row[body].span.begin},
                 fmt::format("{}{}({}) = ", is_definition ? "fn " : "", row[i - 2].text,
                             join(parameters))}}};
}

/// `def f(a): return ...` and `let f(a) = ...`.
std::optional<Habit> foreign_function(const TokenRow& row, int i) {
  constexpr std::string_view words[] = {"def", "function", "func", "let", "param"};
  if (i > 0 || !is_one_of(row[0].text, words) || !row.is_name(1) || !row[2].is("(")) return {};
  Habit habit{row[0].span, "a function is written 'fn f(a) = ...'", {row.replace(0, "fn")}};
  if (const int colon = row.closing(2) + 1; row.typed(colon) == ":") {
    const int last = row[colon + 1].is_name("return") ? colon + 1 : colon;
    habit.edits.push_back(row.replace_spaced(row.span(colon, last), "="));
  }
  return habit;
}

/// `flux(u) = ...` and `initial(x) = ...`.
std::optional<Habit> bracketed_head(const TokenRow& row, int i) {
  if (i != 1 || !row.is_name(0) || !(row[1].is("(") || row[1].is("["))) return {};
  const std::string& word = row[0].text;
  const int end = row.closing(1);
  if (is_one_of(word, keywords) && (row[end + 1].is("=") || row[end + 1].starts_line)) {
    return Habit{row[1].span,
                 fmt::format("what follows '{}' needs no brackets", word),
                 {{row.span(0, end), word + " " + join(row.items(1))}}};
  }
  if (!is_one_of(word, setting_names) || !row[end + 1].is("=")) return {};
  return without_parameters(row, row[1].span, row.items(1), word, end + 2);
}

/// `state u(2)` and `state u(x, t)`.
std::optional<Habit> bracketed_variable(const TokenRow& row, int i) {
  if (!row[0].is_name("state") || !row[i].is("(") || i < 2 || row.find(0, "=") < i) return {};
  if (!row.is_name(i - 1) || (i > 2 && !row[i - 2].is(","))) return {};
  const int end = row.closing(i);
  if (is_one_of(row[i + 1].text, fixed_names) && !row[i + 1].is_name("dim")) {
    return Habit{row[i].span,
                 "a state variable depends on position and time without saying so",
                 {{row.span(i, end), ""}}};
  }
  return Habit{row[i].span,
               "a vector's size stands in square brackets",
               {row.replace(i, "["), row.replace(end, "]")}};
}

std::optional<Habit> missing_separator(const TokenRow& row, int i) {
  if (i == 0 || row[i].starts_line || row[i].is("=")) return {};
  const std::string& word = row[0].text;
  const bool is_setting = is_one_of(word, setting_names) && word != "positive";
  const bool is_definition =
      word == "param" || word == "let" || word == "flux" || word == "source" || word == "diffusion";
  const bool ends_head = (is_setting && i == 1) || (is_definition && i == 2) ||
                         (word == "boundary" && row.typed(i) == ":");
  if (ends_head && row.find(0, "=") == row.size() && row.is_name(i - 1) && !row[i].is(",")) {
    return Habit{
        row[i].span,
        "expected '='",
        {row.typed(i) == ":" ? row.replace_spaced(row[i].span, "=") : row.after(i - 1, " = ")}};
  }
  const auto is_item = [&](int k) {
    if (word == "boundary" || word == "periodic") return is_one_of(row[k].text, grid_sides);
    return word == "state" || word == "positive" || word == "output";
  };
  if (i < 2 || !row.is_name(i) || !row.is_name(i - 1) || row.find(0, "=") < i) return {};
  if (!is_item(i) || !is_item(i - 1)) return {};
  return Habit{row[i].span, "names are separated by commas", {row.after(i - 1, ", ")}};
}

}  // namespace

std::optional<Habit> statement_habit(const TokenRow& row, int i) {
  for (const auto find : {foreign_comment, script_line, nameless_function, foreign_function,
                          bracketed_head, bracketed_variable, missing_separator}) {
    if (auto habit = find(row, i)) return habit;
  }
  return {};
}

}  // namespace dgcc::dsl

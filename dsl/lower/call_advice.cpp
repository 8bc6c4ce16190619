#include "dsl/lower/call_advice.h"

#include <fmt/core.h>

#include <algorithm>

#include "dsl/syntax/edit.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Form = Expression::Kind;

/// Whether an expression is a real, as far as its text tells.
bool is_plainly_real(const Definitions& definitions, const Expression& value, int depth = 0) {
  constexpr int deepest = 2;
  if (value.kind == Form::Name && depth < deepest) {
    const Statement* other = definitions.value(value.words[0]);
    if (!other || other->values.empty()) return value.is_name("pi");
    return is_plainly_real(definitions, other->value(), depth + 1);
  }
  if (value.kind != Form::Unary && value.kind != Form::Chain) return value.kind == Form::Number;
  return std::ranges::all_of(value.children, [&](const Expression& part) {
    return is_plainly_real(definitions, part, depth);
  });
}

std::string vector_text(const std::vector<std::string>& entries) {
  return "[" + join(entries) + "]";
}

}  // namespace

std::vector<std::string> argument_texts(const Expression& call) {
  std::vector<std::string> texts;
  for (const Expression& argument : call.children) texts.emplace_back(argument.span.text());
  return texts;
}

Problem wrong_argument_count(const Expression& call, int expected, const std::string& form) {
  const int extra = static_cast<int>(call.children.size()) - expected;
  std::vector<std::string> hints;
  for (std::size_t i = 1; i < call.children.size(); ++i) {
    const Expression& before = call.children[i - 1];
    const Expression& after = call.children[i];
    if (before.kind == Form::Number && after.kind == Form::Number &&
        before.span.end + 1 == after.span.begin) {
      hints.push_back(fmt::format("; if {0},{1} is one number, write {0}.{1}", before.span.text(),
                                  after.span.text()));
    }
  }
  const std::string hint = extra <= 0 ? ""
                           : std::ssize(hints) == extra
                               ? hints[0]
                               : "; a vector is one argument, such as [1, 0]";
  return {call.words[0].span, fmt::format("'{}' takes {}, but this gives {}{}", call.words[0].text,
                                          form, call.children.size(), hint)};
}

bool has_named_argument(const Expression& call) {
  return std::ranges::count(call.children, Form::Named, &Expression::kind) > 0;
}

Problem named_arguments(const Expression& call, const std::vector<std::string>& parameters) {
  const std::string& function = call.words[0].text;
  const Span span = std::ranges::find(call.children, Form::Named, &Expression::kind)->words[0].span;
  std::string message = "arguments have no names, and go by their order";
  if (!parameters.empty()) message += fmt::format(": {}({})", function, join(parameters));

  std::vector<std::string> values(std::max(call.children.size(), parameters.size()));
  for (std::size_t i = 0; i < call.children.size(); ++i) {
    const Expression& argument = call.children[i];
    const bool is_named = argument.kind == Form::Named;
    const auto match =
        is_named ? std::ranges::find(parameters, argument.words[0].text) : parameters.end();
    std::string& value = values[match == parameters.end() ? i : match - parameters.begin()];
    if (!value.empty()) return {span, message};
    value = (is_named ? argument.children[0] : argument).span.text();
  }
  if (!parameters.empty() && values.size() > parameters.size()) return {span, message};
  const auto missing = std::ranges::find(values, "");
  if (missing != values.end()) {
    return {span, fmt::format("{}; give '{}' too", message, parameters[missing - values.begin()])};
  }
  return {span, message + remedy({call.span, function + "(" + join(values) + ")"})};
}

bool is_cell_word(const Expression& argument) {
  constexpr std::string_view words[] = {"triangle", "quad", "tet", "hex"};
  return argument.kind == Form::Name && is_one_of(argument.words[0].text, words);
}

std::vector<std::string> grid_parameters(const Expression& call) {
  if (call.is_call("interval")) return {"a", "b", "n"};
  if (call.children.size() == 4) return {"low", "high", "cells", "shape"};
  return {"low", "high", "cells"};
}

std::string mended_grid(const Definitions& definitions, const Expression& call, int dim) {
  constexpr const char* usual_cells[] = {"", "40", "20", "8"};
  std::vector<std::string> texts = argument_texts(call);
  std::string cell;
  if (dim > 1 && !texts.empty() && is_cell_word(call.children.back())) {
    cell = ", " + texts.back();
    texts.pop_back();
  }
  const int count = static_cast<int>(texts.size());
  const auto is_real = [&](int i) {
    return dim > 1 && is_plainly_real(definitions, call.children[i]);
  };
  const auto along_each_axis = [&](const std::string& text) {
    return dim == 1 ? text : vector_text(std::vector(dim, text));
  };
  const std::vector<std::string> typed = texts;
  if (dim == 1 && count > 0 && count < 3 && call.children[0].kind == Form::List &&
      call.children[0].children.size() == 2) {
    texts = argument_texts(call.children[0]);
    if (count == 2) texts.push_back(typed[1]);
  } else if (dim > 1 && count == 2 + dim && !is_real(1) && is_real(2) && is_real(count - 1)) {
    texts = {typed[0], typed[1], vector_text({typed.begin() + 2, typed.end()})};
  } else if (count == 2 || count == 3) {
    // The literal 0 is a vector too.
    for (int i = 0; i < count; ++i) {
      const Expression& argument = call.children[i];
      const bool may_be_zero = i < 2 && (argument.kind != Form::Number || argument.number == 0);
      if (is_real(i) && !may_be_zero) texts[i] = along_each_axis(texts[i]);
    }
  }
  if (texts.size() == 2) texts.push_back(along_each_axis(usual_cells[dim]));
  return texts == typed ? "" : call.words[0].text + "(" + join(texts) + cell + ")";
}

}  // namespace dgcc::dsl

#include "dsl/syntax/options.h"

#include <fmt/core.h>

#include "dsl/limits.h"
#include "dsl/syntax/intent.h"
#include "dsl/syntax/parse.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// A shell takes the quotes off `mesh="wing.msh"`.
bool is_bare_path(std::string_view name, std::string_view value) {
  if ((name != "mesh" && name != "gauges.points") || value.empty()) return false;
  if (value[0] == '"' || value[0] == '\'' || value.starts_with("“")) return false;
  if (name != "mesh") {
    constexpr std::string_view tables[] = {".csv", ".tsv", ".txt", ".dat"};
    return is_one_of(ascii_lower(std::filesystem::path(value).extension().string()), tables);
  }
  return ascii_lower(value).ends_with(".msh") || value.find('(') == value.npos;
}

std::string in_quotes(std::string_view path) {
  std::string text = "\"";
  for (const char c : path) text += c == '"' ? "\\\"" : std::string(1, c);
  return text + "\"";
}

Problem cannot_set(const Definitions& definitions, const Word& name) {
  if (const Statement* other = definitions.named(name.text)) {
    const char* advice = other->kind == Kind::State ? "; 'initial' gives the state at the start"
                         : other->kind == Kind::Let && !other->keyword.in_library()
                             ? "; if it is a constant, 'param' would let it be set"
                             : "";
    return {name.span,
            fmt::format("'{}' is not a param or a setting, so it cannot be set", name.text),
            {{other->name.span, fmt::format("it is defined here{}", advice)}}};
  }
  std::vector<std::string> params;
  for (const Statement* param : definitions.all(Kind::Param)) params.push_back(param->name.text);
  std::vector<std::string> names = params;
  append_words(names, setting_names);
  const std::string setting = setting_meant_by(name.text);
  std::string hint =
      setting.empty() ? why_there_is_no(name.text) : "; did you mean '" + setting + "'?";
  if (hint.empty()) hint = did_you_mean(name.text, names);
  if (!hint.ends_with('?') && !is_step_word(name.text) && !params.empty()) {
    hint += "; the params are " + join(params);
  }
  return {name.span, fmt::format("unknown param or setting '{}'{}", name.text, hint)};
}

void adapt(Statement& statement, const Definitions& definitions) {
  if (statement.kind == Kind::Use || statement.kind == Kind::Cpp) {
    throw Problem(statement.keyword, "this statement belongs in the program's file");
  }
  if (statement.kind != Kind::Setting) return;
  const Statement* earlier = definitions.named(statement.name.text);
  if (earlier && earlier->can_be_given_again()) {
    statement.kind = earlier->kind;
  } else if (!is_one_of(statement.name.text, setting_names)) {
    throw cannot_set(definitions, statement.name);
  }
}

}  // namespace

void add_option(Definitions& definitions, const std::string& name, const std::string& expression,
                Report& report) {
  const bool is_path = is_bare_path(trim(name), trim(expression));
  const std::string text = name + "=" + (is_path ? in_quotes(trim(expression)) : expression);
  if (text.size() > limits::file_bytes) throw InputError("a --set option is too long");
  const auto module = parse({Source::Kind::Option, "--set", decode_text(text, "--set"),
                             definitions.file().source->folder},
                            report);
  std::erase_if(module->statements, [&](Statement& statement) {
    bool is_kept = false;
    report.attempt([&] {
      adapt(statement, definitions);
      is_kept = true;
    });
    return !is_kept;
  });
  definitions.add(module, report);
}

}  // namespace dgcc::dsl

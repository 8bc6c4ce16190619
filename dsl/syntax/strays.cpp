#include "dsl/syntax/strays.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "dsl/syntax/edit.h"
#include "dsl/syntax/intent.h"
#include "dsl/syntax/periodic_advice.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// With its habits from other languages mended.
const Statement& as_meant(const Statement& stray) {
  return stray.mended ? stray.mended->statements[0] : stray;
}

std::string value_text(const Statement& stray) {
  const Expression& value = as_meant(stray).value();
  return value.kind == Expression::Kind::Invalid ? "..." : std::string(value.span.text());
}

std::vector<std::string> texts_of(const std::vector<Word>& words) {
  std::vector<std::string> texts;
  for (const Word& word : words) texts.push_back(word.text);
  return texts;
}

class StrayReporter {
 public:
  explicit StrayReporter(const Definitions& definitions)
      : definitions_(definitions), intents_(definitions) {
    for (const Statement* stray : definitions.strays()) by_name_.emplace(stray->name.text, stray);
    std::vector<std::string> pending = definitions.unparsed_names();
    for (const Statement* statement : definitions.all()) statement->append_names(pending);
    // What a stray reads counts, unless the stray itself is to go.
    for (const auto& [name, stray] : by_name_) {
      if (definitions.named(name) || is_one_of(name, keywords) || !setting_meant_by(name).empty()) {
        as_meant(*stray).append_names(pending);
      }
    }
    for (std::size_t i = 0; i < pending.size(); ++i) {
      const auto stray = by_name_.find(pending[i]);
      if (!read_.insert(pending[i]).second || stray == by_name_.end()) continue;
      as_meant(*stray->second).append_names(pending);
    }
  }

  Problem explain(const Statement& stray) {
    const std::string& name = stray.name.text;
    const Statement* other = definitions_.named(name);
    // `diffusion` is as often the name of a coefficient.
    const bool is_keyword =
        is_one_of(name, keywords) && !(name == "diffusion" && read_.contains(name));
    if (is_keyword && !other) return {stray.name.span, as_keyword(stray)};
    if (is_one_of(name, fixed_names)) return {stray.name.span, as_built_in(stray)};
    if (other) return as_defined(stray, *other);
    return {stray.name.span, as_new_name(stray)};
  }

 private:
  static std::string with_head(const Statement& stray, const std::string& head) {
    return remedy({stray.whole, head + " = " + value_text(stray)});
  }
  static std::string removed(const Statement& stray) { return remedy({stray.whole, ""}); }

  std::string as_keyword(const Statement& stray) const {
    const std::string& word = stray.name.text;
    const bool is_periodic = asks_for_periodic(as_meant(stray).value());
    if (word == "periodic" || (word == "boundary" && is_periodic)) {
      return periodic_advice(definitions_, stray);
    }
    if (word == "boundary") return "name the boundaries" + with_head(stray, "boundary default");
    if (word == "implicit") return "name the variables with stiff sources: write 'implicit NAME'";
    if (word == "monitor") return "name the monitor: write 'monitor NAME = ...'";
    if (word == "flux" || word == "source" || word == "viscous" || word == "diffusion") {
      const std::vector<const Statement*> state = definitions_.all(Kind::State);
      return "name the state variable" +
             (state.size() == 1 ? with_head(stray, word + " " + state[0]->name.text)
                                : fmt::format(": write '{} NAME = ...' for each", word));
    }
    std::string message = fmt::format("write '{}' without '='", word);
    if (word != "state" && word != "output" && word != "use") return message;
    const bool is_list = as_meant(stray).value().kind == Expression::Kind::List;
    const std::string items = value_text(stray);
    return message + remedy({stray.whole,
                             word + " " + (is_list ? items.substr(1, items.size() - 2) : items)});
  }

  std::string as_built_in(const Statement& stray) {
    const std::string& name = stray.name.text;
    if (name == "t") {
      const std::string message = "'t' is the time, which runs from 0 to 'end'";
      const Expression& value = as_meant(stray).value();
      const bool is_start = value.kind == Expression::Kind::Number && value.number == 0;
      return message +
             (!is_start && intents_.claim("end", stray) ? with_head(stray, "end") : removed(stray));
    }
    const char* meaning =
        name == "nu" ? "the artificial viscosity, which dgcc chooses; a physical one is a factor "
                       "in 'diffusion'"
        : name == "dim"                      ? "the dimension, which 'mesh' sets"
        : name == "self" || name == "normal" ? "built in"
                                             : "the position, whose range 'mesh' sets";
    return fmt::format("'{}' is {}{}", name, meaning, removed(stray));
  }

  Problem as_defined(const Statement& stray, const Statement& other) {
    const std::string& name = stray.name.text;
    const bool is_used_file = other.keyword.source != stray.keyword.source;
    if (other.kind == Kind::Param && is_used_file) {
      return {stray.name.span,
              fmt::format("'{}' is a param", name) + with_head(stray, "param " + name)};
    }
    if (other.is_default && is_used_file) return {stray.name.span, as_definition(stray)};
    if (other.kind == Kind::State || (other.kind == Kind::Let && !state_form(name).empty())) {
      return {stray.name.span, as_initial_data(stray)};
    }
    return {stray.name.span,
            fmt::format("'{}' is already defined, and a name has one value; {}", name,
                        other.keyword.in_library() ? "choose another name, with 'let'"
                                                   : "change it there" + removed(stray)),
            {{other.name.span, "it is defined here"}}};
  }

  /// A way to make a state that has `name` among its parts: a function's name, then its parameters.
  /// It is the one that covers most of the strays.
  std::vector<std::string> state_form(const std::string& name) const {
    std::vector<std::vector<std::string>> forms = {{"state"}};
    for (const Statement* variable : definitions_.all(Kind::State)) {
      forms[0].push_back(variable->name.text);
    }
    for (const Statement* function : definitions_.all(Kind::Function)) {
      if (!function->value().is_call("state")) continue;
      forms.push_back(texts_of(function->parameters));
      forms.back().insert(forms.back().begin(), function->name.text);
    }
    std::erase_if(
        forms, [&](const auto& form) { return !std::count(form.begin() + 1, form.end(), name); });
    const auto best = std::ranges::max_element(forms, {}, [&](const auto& form) {
      return std::count_if(form.begin() + 1, form.end(),
                           [&](const std::string& part) { return by_name_.contains(part); });
    });
    return best == forms.end() ? std::vector<std::string>() : *best;
  }

  /// All the values that the state's parts are given go into one `initial`, in place of the first.
  std::string as_initial_data(const Statement& stray) const {
    const std::vector<std::string> form = state_form(stray.name.text);
    std::vector<std::string> parts(form.begin() + 1, form.end());
    std::vector<std::string> missing = parts;
    std::vector<const Statement*> group;
    std::vector<Edit> edits;
    for (const Statement* each : definitions_.strays()) {
      const auto part = std::find(form.begin() + 1, form.end(), each->name.text);
      if (part == form.end() || each->keyword.source != stray.keyword.source) continue;
      parts[part - form.begin() - 1] = value_text(*each);
      std::erase(missing, *part);
      group.push_back(each);
      const bool is_declaration = each->keyword.text() == "state";
      edits.push_back({is_declaration ? each->assignment : each->whole, ""});
    }
    const std::string message =
        fmt::format("'{}' belongs to the state, whose value at the start is given by 'initial'",
                    stray.name.text);
    if (intents_.is_given("initial", stray) || intents_.is_given("exact", stray)) {
      return message + "; the program has that already" + remedy(stray.whole, edits);
    }
    const bool is_bare = parts.size() == 1 && form[0] == "state";
    const std::string initial =
        "initial = " + (is_bare ? parts[0] : form[0] + "(" + join(parts) + ")");
    if (!missing.empty()) {
      return fmt::format("{}; in place of this, write '{}' with a value for {}", message, initial,
                         join(missing, " and "));
    }
    const Span first = group[0]->whole;
    if (edits[0].span == first) {
      edits[0].text = initial;
    } else {
      edits.push_back({{first.source, first.end, first.end}, "; " + initial});
    }
    return message + remedy(stray.whole, edits);
  }

  /// Whether a value reads nothing but params, and strays that can become params.
  bool is_constant(const Statement& stray) const {
    std::vector<std::string> names;
    as_meant(stray).append_names(names);
    std::set<std::string> seen;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const std::string name = names[i];
      if (!seen.insert(name).second) continue;
      const Statement* other = definitions_.named(name);
      const bool varies =
          is_one_of(name, fixed_names) || is_one_of(name, setting_names) || name == "cell_mean";
      if (other ? other->kind != Kind::Param : varies && name != "dim") return false;
      const auto inner = by_name_.find(name);
      if (!other && inner != by_name_.end()) as_meant(*inner->second).append_names(names);
    }
    return true;
  }

  std::string definition_head(const Statement& stray) const {
    const std::vector<Word>& parameters = as_meant(stray).parameters;
    if (parameters.empty()) return (is_constant(stray) ? "param " : "let ") + stray.name.text;
    return fmt::format("fn {}({})", stray.name.text, join(texts_of(parameters)));
  }

  std::string as_definition(const Statement& stray) const {
    const std::string head = definition_head(stray);
    return fmt::format("'{}' is not a setting, and a name of yours is defined with '{}'{}",
                       stray.name.text, head.substr(0, head.find(' ')), with_head(stray, head));
  }

  std::string as_new_name(const Statement& stray) {
    const std::string& name = stray.name.text;
    if (name == "pi" || name == "π") return "'pi' is built in" + removed(stray);
    if (by_name_.at(name) != &stray) {
      return fmt::format("'{}' is given a value above, and a name has one value{}", name,
                         removed(stray));
    }
    if (read_.contains(name)) {
      return (is_step_word(name) ? std::string(how_steps_are_chosen) + "; " : "") +
             as_definition(stray);
    }
    const std::vector<Word>& parameters = as_meant(stray).parameters;
    const Statement* variable =
        parameters.size() == 1 ? definitions_.value(parameters[0]) : nullptr;
    if (variable && variable->kind == Kind::State &&
        !definitions_.equation(Kind::Flux, variable->name.text)) {
      return fmt::format("nothing calls '{}', and '{}' has no flux{}", name, variable->name.text,
                         with_head(stray, "flux " + variable->name.text));
    }
    const std::string advice = intents_.advice(stray, value_text(stray));
    if (!advice.empty()) return fmt::format("unknown setting '{}'{}", name, advice);
    return fmt::format(
        "unknown setting '{}', and nothing reads that name (one that is read is "
        "defined as '{} = ...'){}",
        name, definition_head(stray), removed(stray));
  }

  const Definitions& definitions_;
  Intents intents_;
  std::map<std::string, const Statement*> by_name_;  ///< The first of each name.
  std::set<std::string> read_;
};

}  // namespace

void report_strays(const Definitions& definitions, Report& report) {
  if (definitions.strays().empty()) return;
  StrayReporter reporter(definitions);
  for (const Statement* stray : definitions.strays()) report.add(reporter.explain(*stray));
}

}  // namespace dgcc::dsl

#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/lower.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// The function that `riemann` names, or else `rusanov`: the user's, if it has the right form.
const Statement& riemann_function(const Definitions& definitions) {
  const Statement* setting = definitions.setting("riemann");
  if (!setting) {
    const Statement* own = definitions.function({"rusanov"});
    return own && own->parameters.size() == 2 ? *own : *definitions.library_function("rusanov");
  }
  const Expression& value = setting->value();
  if (value.kind != Expression::Kind::Name) {
    throw Problem(value.span,
                  "'riemann' takes the name of a function of two states, as in "
                  "'riemann = hll' or, after 'fn f(L, R) = ...', 'riemann = f'");
  }
  const Word& name = value.words[0];
  const Statement* function = definitions.function(name);
  if (function && function->parameters.size() == 2) return *function;
  if (function) {
    throw Problem(name.span,
                  fmt::format("a numerical flux takes two states, but '{}' takes {}", name.text,
                              function->parameters.size()),
                  {{function->name.span, "it is defined here"}});
  }
  std::vector<std::string> names;
  for (const Statement* each : definitions.all(Kind::Function)) {
    if (each->parameters.size() == 2 && !std::ranges::count(names, each->name.text)) {
      names.push_back(each->name.text);
    }
  }
  const std::string hint = did_you_mean(name.text, names);
  throw Problem(name.span, fmt::format("unknown numerical flux '{}'{}", name.text,
                                       hint.empty() ? "; there are " + join(names) : hint));
}

}  // namespace

void lower_fluxes(const Lowering& lowering) {
  const Definitions& definitions = lowering.definitions;
  Elaborator& elaborator = lowering.elaborator;
  Law& law = lowering.law;
  for (const StateVariable& variable : elaborator.variables()) {
    const Statement* own = definitions.equation(Kind::Flux, variable.statement->name.text);
    const Statement& statement = own ? *own : *variable.statement;
    lowering.attempt(statement, [&] { elaborator.variable_flux(variable, statement.head()); });
  }
  const Statement* flux = definitions.nearest(Kind::Flux);
  // Products make waves too.
  if (const Statement* source = definitions.nearest(Kind::Source)) {
    const bool is_nearer = !flux || (flux->keyword.in_library() && !source->keyword.in_library());
    lowering.attempt(*source, [&] {
      if (is_nearer && !elaborator.products(source->head()).empty()) flux = source;
    });
  }
  if (!flux) flux = definitions.nearest(Kind::Diffusion);
  if (!flux) return;
  const auto or_flux = [&](const char* setting) {
    const Statement* given = definitions.setting(setting);
    return given && (!given->keyword.in_library() || flux->keyword.in_library()) ? given : flux;
  };
  const Statement* speed = or_flux("wavespeed");
  const Statement* riemann = or_flux("riemann");
  law.flux_place = flux->head().place();
  law.wavespeed_place = speed->head().place();
  law.riemann_place = riemann->head().place();
  lowering.attempt(*flux, [&] { law.flux = elaborator.flux(flux->head()); });
  lowering.attempt(*speed, [&] {
    law.wavespeed = elaborator.wavespeed(speed->head());
    law.face_speed = elaborator.face_speed(speed->head());
  });
  lowering.attempt(*riemann, [&] {
    const Statement& function = riemann_function(definitions);
    law.has_library_riemann = function.keyword.in_library();
    law.riemann = elaborator.numerical_flux(function, riemann->head());
  });
}

}  // namespace dgcc::dsl

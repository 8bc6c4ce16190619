#pragma once

#include <set>
#include <string>
#include <string_view>

#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

constexpr std::string_view how_steps_are_chosen =
    "dgcc chooses each time step itself, from the stability limit and an error estimate, and a "
    "lower 'tolerance' gives shorter steps";

/// Whether other solvers set their time step with this name, like `dt` or `cfl`.
bool is_step_word(const std::string& name);
/// The setting that has this name, or that other solvers call so; or nothing.
std::string setting_meant_by(const std::string& name);
/// "; ..." for a name that other solvers have and dgcc does without, or nothing.
std::string why_there_is_no(const std::string& name);

/// Guesses what a statement was meant to set, where nothing reads its name.
class Intents {
 public:
  explicit Intents(const Definitions& definitions) : definitions_(definitions) {}

  /// Whether the file that holds `statement` gives this setting.
  bool is_given(const std::string& setting, const Statement& statement) const;
  /// Whether `statement` may become this setting: true once, and only if it is not given.
  bool claim(const std::string& setting, const Statement& statement);
  /// "; ...", which ends with a remedy; or nothing if there is no good guess.
  std::string advice(const Statement& statement, const std::string& value);

 private:
  const Definitions& definitions_;
  std::set<std::string> claimed_;
};

}  // namespace dgcc::dsl

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dsl/lower/algebra.h"

namespace dgcc::dsl {

struct BuiltIn {
  static constexpr int any = 1 << 30;
  using Apply = Value (*)(Algebra&, std::string_view name, const std::vector<Value>& arguments);

  std::string_view name;
  int fewest;  ///< Arguments.
  int most;
  Apply apply;            ///< Null for those that need the law, such as `flux`.
  bool measures = false;  ///< It takes its first argument over space or time.
};

const BuiltIn* find_built_in(std::string_view name);
std::vector<std::string> built_in_names();

}  // namespace dgcc::dsl

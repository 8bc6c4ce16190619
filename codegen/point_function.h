#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include "dsl/law.h"

namespace dgcc::codegen {

enum class Arithmetic {
  Exact,     ///< Operation for operation.
  Fast,      ///< A divisor that is used again, or is the same everywhere, is inverted once.
  Interval,  ///< Over templates/target/interval.h, for roots that `has_bounds` accepts.
};

/// C++ statements that evaluate `roots` and return them, in the terms of templates/law/inputs.h.
/// The nodes in `placed` are read from an array of that name.
std::string function_body(const dsl::Law& law, const std::vector<dsl::NodeId>& roots,
                          Arithmetic arithmetic, const std::string& indent = "  ",
                          const std::vector<dsl::NodeId>& placed = {});

/// Whether interval arithmetic can bound the roots over a cell.
bool has_bounds(const dsl::Graph& graph, const std::vector<dsl::NodeId>& roots);

/// The arithmetic operations in one evaluation.
int operation_count(const dsl::Graph& graph, const std::vector<dsl::NodeId>& roots);

/// A C++ expression of exactly this value, whatever the locale.
std::string literal(double value);

/// A function of one index, which folds away in an unrolled loop.
template <class Entry>
std::string lookup(const char* type, const char* name, const std::vector<Entry>& entries) {
  std::string listed;
  for (const auto& entry : entries) listed += fmt::format("{}, ", entry);
  return fmt::format(
      "DGCC_INLINE constexpr {0} {1}(int i) {{\n  constexpr {0} all[] = {{{2}{{}}}};\n  return "
      "all[i];\n}}\n",
      type, name, listed);
}

/// What the kernels expect at `Arguments::tables`.
std::vector<double> table_data(const dsl::Law& law);

}  // namespace dgcc::codegen

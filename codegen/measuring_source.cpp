#include "codegen/measuring_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "codegen/point_function.h"

namespace dgcc::codegen {

std::string measuring_source(const dsl::Law& law) {
  using Roots = std::vector<dsl::NodeId>;
  const dsl::Measuring& measuring = law.measuring;
  Roots surveyed = measuring.integrals;
  std::ranges::copy(measuring.maxima, std::back_inserter(surveyed));

  Roots followed;
  std::uint64_t averages = 0;
  for (const dsl::Measuring::Statistic& statistic : measuring.statistics) {
    averages |= std::uint64_t{statistic.is_average} << followed.size();
    followed.push_back(statistic.value);
  }

  Roots probed;
  std::size_t longest = 0;
  std::string lengths;
  std::string choices;
  for (std::size_t number = 0; number < measuring.formulas.size(); ++number) {
    const Roots& formula = measuring.formulas[number];
    std::ranges::copy(formula, std::back_inserter(probed));
    longest = std::max(longest, formula.size());
    lengths += fmt::format("{}, ", formula.size());
    choices += fmt::format("  if (number == {}) {{\n{}  }}\n", number,
                           function_body(law, formula, Arithmetic::Exact, "    "));
  }

  std::string text = fmt::format(
      "constexpr int integrals = {};\nconstexpr int maxima = {};\nconstexpr int formulas = {};\n"
      "constexpr int longest_formula = {};\nDGCC_TABLE int formula_lengths[] = {{{}0}};\n"
      "constexpr Word averages = {:#x};  // A bit for each statistic.\n"
      "constexpr bool has_residual = {};\n",
      measuring.integrals.size(), measuring.maxima.size(), measuring.formulas.size(), longest,
      lengths, averages, measuring.has_residual);
  const auto reads_gradient = [&](const char* name, const Roots& roots) {
    text += fmt::format("constexpr bool {}_reads_gradient = {};\n", name,
                        law.graph.depends_on(roots, dsl::Input::Gradient));
  };
  reads_gradient("survey", surveyed);
  reads_gradient("maximum", measuring.maxima);
  reads_gradient("formula", probed);
  reads_gradient("statistic", followed);
  return text + fmt::format(
                    "\nnamespace law {{\n\n"
                    "DGCC_INLINE Values<integrals + maxima> surveyed({0}) {{\n{1}}}\n\n"
                    "DGCC_INLINE Values<statistics> followed({0}) {{\n{2}}}\n\n"
                    "DGCC_INLINE Values<longest_formula> formula(int number, {0}) {{\n"
                    "{3}  return {{}};\n}}\n\n}}  // namespace law\n",
                    "const Inputs& in, const State& u, const Gradient& gradient",
                    function_body(law, surveyed, Arithmetic::Fast),
                    function_body(law, followed, Arithmetic::Exact), choices);
}

}  // namespace dgcc::codegen

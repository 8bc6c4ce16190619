// Prints the detector's decay exponents on the paper's sample functions, as JSON for paper.py.
#include <fmt/core.h>

#include "tests/element/decay_samples.h"

int main() {
  using namespace dgcc::testing;
  const std::pair<const char*, double (*)(double)> samples[] = {{"H(x)", jump},
                                                                {"x H(x)", kink},
                                                                {"x^2 H(x)", spline},
                                                                {"the highest mode", highest_mode},
                                                                {"cos(3 + sin 1.3x)", nested_waves},
                                                                {"sin(pi x)", sine}};
  const char* separator = "{";
  for (const auto& [name, function] : samples) {
    const Exponents found = exponents_of(function);
    fmt::print("{}\"{}\": {{\"raw\": {}, \"skyline\": {}, \"baseline and skyline\": {}}}\n",
               separator, name, found.raw, found.skyline, found.baseline_and_skyline);
    separator = ",";
  }
  fmt::print("}}\n");
}

#include "codegen/diffusion_source.h"

#include <fmt/core.h>

#include "codegen/diffusive_boundary.h"
#include "codegen/diffusive_forms.h"
#include "codegen/point_function.h"
#include "dsl/passes/roles.h"

namespace dgcc::codegen {

using dsl::Input;
using dsl::Nodes;

int carrier_count(const dsl::Law& law) {
  return static_cast<int>(by_chain_rule(law).diffusion.carriers.size());
}

std::vector<int> diffusing_components(const dsl::Law& law) {
  std::vector<int> found;
  for (int c = 0; c < law.components; ++c) {
    if (dsl::diffuses(law, c)) found.push_back(c);
  }
  return found;
}

std::string diffusion_constants(const dsl::Law& written) {
  dsl::Law law = by_chain_rule(written);
  const dsl::Diffusion& diffusion = law.diffusion;
  const std::vector<int> diffusing = diffusing_components(law);
  const dsl::Inputs of_rate =
      diffusion.is_present() ? law.graph.inputs_of({diffusivity(law)}) : dsl::Inputs{};
  constexpr dsl::Inputs uniform = bit(Input::Param) | bit(Input::Time) | bit(Input::Normal);
  std::vector<bool> diffuses(law.components);
  for (const int c : diffusing) diffuses[c] = true;
  return fmt::format(
             "constexpr int carriers = {};\nconstexpr int diffusing = {};\n"
             "constexpr bool carriers_are_state = {};\nconstexpr bool diffusion_reads_state = {};\n"
             "constexpr bool diffusivity_varies = {};\nconstexpr bool damps_waves = {};\n",
             diffusion.carriers.size(), diffusing.size(),
             diffusion.carriers == law.graph.inputs(Input::State, law.components),
             law.graph.depends_on(diffusion.carried, Input::State), (of_rate & ~uniform) != 0,
             diffusion.is_present() && !law.graph.is_constant(damping(law), 0)) +
         lookup("int", "diffusing_component", diffusing) + lookup("bool", "diffuses", diffuses);
}

std::string diffusion_functions(dsl::Law written) {
  written.graph.lift_limit();
  dsl::Law law = by_chain_rule(written);
  const bool is_present = law.diffusion.is_present();
  std::string text;
  const auto add = [&](dsl::Law& of, const char* head, const char* parameters, auto roots) {
    text += fmt::format("DGCC_INLINE {}(const Inputs& in, const State& u{}) {{\n{}}}\n\n", head,
                        parameters,
                        function_body(of, is_present ? roots(of) : Nodes{}, Arithmetic::Fast));
  };
  const char* face = ", const State& outside";
  add(law, "State own_share", face, own_shares);
  add(written, "State flux_of_jump", face, flux_of_jump);
  add(written, "Values<1> diffusivity", "", [](dsl::Law& it) { return Nodes{diffusivity(it)}; });
  add(written, "Values<1> damping", "", [](dsl::Law& it) { return Nodes{damping(it)}; });
  if (!is_present) return text;

  add(law, "Values<carriers> carried", "", [](dsl::Law& it) { return it.diffusion.carriers; });
  add(law, "Values<carriers> carrier_jumps", face, carrier_jumps);
  add(law, "Values<dim * diffusing> diffusive_fluxes",
      ", const Values<carriers * dim>& slope, const Values<dim * dim>& gradient",
      [](dsl::Law& it) { return diffusive_fluxes(it, diffusing_components(it)); });
  std::string held;
  std::string passed;
  for (std::size_t number = 0; number < law.boundaries.size(); ++number) {
    const auto branch = [&](const Nodes& roots) {
      return fmt::format("  if (number == {}) {{\n{}  }}\n", number,
                         function_body(law, roots, Arithmetic::Exact, "    "));
    };
    const DiffusiveBoundary boundary = diffusive_boundary(law, law.boundaries[number]);
    held += branch(boundary.held);
    passed += branch(boundary.passed);
  }
  return text + fmt::format(
                    "DGCC_INLINE State held(int number, const Inputs& in, const State& u) {{\n"
                    "{}  return u;\n}}\n\n"
                    "DGCC_INLINE Values<components + 1> passed(int number, const Inputs& in, "
                    "const State& u, const State& mean) {{\n{}  return {{}};\n}}\n\n",
                    held, passed);
}

}  // namespace dgcc::codegen

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "dsl/limits.h"
#include "dsl/lower/lower.h"
#include "dsl/passes/balance.h"
#include "dsl/passes/coefficient_roles.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/floor.h"
#include "dsl/passes/interface_flux.h"
#include "dsl/passes/products.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

void assign(const std::vector<NodeId*>& roots, const Nodes& values) {
  for (std::size_t i = 0; i < roots.size(); ++i) *roots[i] = values[i];
}

/// Data are needed between a cell's points too, where a sampled coefficient is known only roughly.
void read_what_is_held(Law& law, Coefficients& coefficients) {
  assign_roles(law);
  const std::array data{&law.initial, &law.exact, &law.exact_gradient, &law.equilibrium};
  std::vector<Nodes> kept;
  for (const Nodes* roots : data) kept.push_back(coefficients.reading_held(*roots, false));
  const std::vector<NodeId*> roots = point_roots(law);
  assign(roots, coefficients.reading_held(values_at(roots), true));
  for (std::size_t i = 0; i < data.size(); ++i) *data.at(i) = kept[i];
}

/// Each entry that varies becomes a coefficient.
void hold_equilibrium(Law& law) {
  std::vector<Coefficient>& coefficients = law.medium.coefficients;
  auto entry = law.equilibrium.begin();
  for (const Field& variable : law.state) {
    for (const std::string& column : variable.columns) {
      NodeId& value = *entry++;
      if ((law.graph.inputs_of({value}) & ~bit(Input::Param)) == 0) continue;
      coefficients.push_back({"the equilibrium's " + column, value, law.equilibrium_place, true});
      value = law.graph.input(Input::Field, static_cast<int>(coefficients.size()) - 1);
    }
  }
}

/// Whether the equilibrium is one of those that the floor keeps anyway.
bool floor_covers_equilibrium(const Law& law) {
  for (int c = 0; c < std::ssize(law.equilibrium); ++c) {
    if (c != law.floor->component && !law.graph.is_constant(law.equilibrium[c], 0)) return false;
  }
  return true;
}

void add_interfaces(const Lowering& lowering) {
  Law& law = lowering.law;
  const auto makes_interfaces = [](const Coefficient& coefficient) {
    return coefficient.role.shapes_waves || coefficient.role.may_step;
  };
  assign_roles(law);
  law.weak.has_interfaces = std::ranges::any_of(law.medium.coefficients, makes_interfaces);
  if (!law.weak.has_interfaces || !law.has_library_riemann) return;
  try {
    law.weak.interface = interface_flux(law);
  } catch (const NoDerivative& missing) {
    throw lowering.elaborator.no_derivative(missing.function, lowering.definitions.file(),
                                            "the flux across a jump in a coefficient",
                                            "give a 'riemann' of your own");
  }
}

void build_weak_form(const Lowering& lowering) {
  Law& law = lowering.law;
  Entrywise algebra(law.graph);
  WeakForm& weak = law.weak;
  weak.flux = law.flux;
  weak.source =
      law.source.empty() ? law.products : algebra.sum(law.explicit_source(), law.products);
  weak.stiff_source = algebra.difference(law.stiff.source, law.stiff.at_exact);
  weak.path = path_integral(law.graph, law.products, law.dim);
  weak.face = algebra.difference(law.riemann, algebra.scaled(weak.path, law.graph.constant(0.5)));
  weak.face.push_back(law.face_speed);
  add_interfaces(lowering);

  law.floor = find_floor(law);
  if (law.floor && floor_covers_equilibrium(law)) return balance_floor(law);
  law.floor.reset();
  if (law.equilibrium.empty()) return;
  hold_equilibrium(law);
  try {
    balance_equilibrium(law);
  } catch (const NoDerivative& missing) {
    throw lowering.elaborator.no_derivative(
        missing.function, lowering.definitions.setting("equilibrium")->head(),
        "the diffusion of the equilibrium", "give its values by a 'field'");
  }
}

/// Keeps the coefficients that the kernels read, and numbers them anew.
void drop_unread_coefficients(Law& law) {
  Graph& graph = law.graph;
  std::vector<Coefficient>& coefficients = law.medium.coefficients;
  std::vector<NodeId*> roots = point_roots(law);
  std::ranges::copy(two_sided_roots(law), std::back_inserter(roots));
  for (Coefficient& coefficient : coefficients) roots.push_back(&coefficient.value);
  const Nodes values = values_at(roots);

  const std::pair<Input, int> readers[] = {{Input::Field, 1},
                                           {Input::OutsideField, 1},
                                           {Input::FieldMean, 1},
                                           {Input::FieldGradient, law.dim}};
  std::set<int> read;
  for (const auto& [input, width] : readers) {
    for (const int index : indices_in(graph, values, input)) read.insert(index / width);
  }
  Substitution renumbered;
  for (const auto& [input, width] : readers) {
    for (int index = 0; index < std::ssize(coefficients) * width; ++index) {
      const auto rank = std::distance(read.begin(), read.lower_bound(index / width));
      renumbered[input].push_back(
          graph.input(input, static_cast<int>(rank) * width + index % width));
    }
  }
  assign(roots, substitute(graph, values, renumbered));
  std::vector<Coefficient> kept;
  for (const int index : read) kept.push_back(coefficients[index]);
  coefficients = std::move(kept);
}

}  // namespace

void lower_equilibrium(const Lowering& lowering) {
  const Statement* given = lowering.definitions.setting("equilibrium");
  if (!given) return;
  lowering.law.equilibrium_place = given->head().place();
  lowering.attempt(*given, [&] {
    lowering.law.equilibrium = lowering.elaborator.equilibrium(given->head()).entries;
  });
}

void lower_weak_form(const Lowering& lowering) {
  Law& law = lowering.law;
  const Span file = lowering.definitions.file();
  attempt(lowering.report, file, [&] {
    read_what_is_held(law, lowering.elaborator.coefficients);
    build_weak_form(lowering);
    drop_unread_coefficients(law);
    assign_roles(law);
    if (law.medium.coefficients.size() <= limits::state_components) return;
    throw Problem(file, fmt::format("the program has {} coefficients that vary in space, and the "
                                    "limit is {}; join some into one field",
                                    law.medium.coefficients.size(), limits::state_components));
  });
}

}  // namespace dgcc::dsl

#pragma once

#include "dsl/lower/elaborator.h"
#include "dsl/lower/references.h"
#include "dsl/program.h"

namespace dgcc::dsl {

/// What the stages of lowering share. Each stage reports its faults and goes on.
struct Lowering {
  const Definitions& definitions;
  Report& report;
  Law& law;
  Elaborator& elaborator;

  void attempt(const Statement& statement, const std::function<void()>& action) const {
    dsl::attempt(report, statement.head(), action);
  }
};

/// Makes each param's scalars inputs of the law, with the values that `constants` finds.
void lower_params(const Lowering& lowering, Elaborator& constants);
/// False if there is no usable state, without which no later stage can work.
bool lower_state(const Lowering& lowering);
/// Checks the user's lets and fields. One that an `if` may skip is only at fault where it is used.
void lower_lets(const Lowering& lowering, const References& references);
/// The flux, the wave speeds and the numerical flux.
void lower_fluxes(const Lowering& lowering);
/// The physical diffusive flux, and its carriers.
void lower_diffusion(const Lowering& lowering);
void lower_weight(const Lowering& lowering);
/// With the source that a manufactured solution needs.
void lower_sources(const Lowering& lowering, const Settings& settings);
/// Splits the sources as written, for `lower_sources`.
void lower_implicit(const Lowering& lowering, const Settings& settings);
void lower_viscous(const Lowering& lowering);
/// Initial, exact and boundary data.
void lower_data(const Lowering& lowering);
void lower_equilibrium(const Lowering& lowering);
/// `positive`, `viscosity.sensor` and `output`.
void lower_quantities(const Lowering& lowering);
/// `monitor`, `stop`, and the statistics that the outputs read.
void lower_measuring(const Lowering& lowering);
/// `adapt.where` and `adapt.level`, which are checked even where the mesh is fixed.
void lower_adapting(const Lowering& lowering, const Settings& settings);
/// Warns of those on a fixed mesh, unless an option has turned `adapt` off.
std::vector<Diagnostic> idle_adapt_limits(const Definitions& definitions, const Settings& settings);
/// Comes last, and needs a law without faults.
void lower_weak_form(const Lowering& lowering);

/// `constants` has no param bound.
Settings lower_settings(const Definitions& definitions, Elaborator& constants, Report& report);
GaugeRequest lower_gauges(const Definitions& definitions, Elaborator& constants, Report& report);
/// Whether it calls `line` or `plane`, and the program has no function of that name.
bool is_gauge_pattern(const Definitions& definitions, const Expression& value);
MeshRequest lower_mesh(const Definitions& definitions, Report& report);

}  // namespace dgcc::dsl

#pragma once

#include "api/library/short_steps.h"

namespace dgcc::api {

/// The compiler's and the mesh's warnings, and what shows on states from the initial and boundary
/// data.
dsl::Findings findings(const LawSetup& setup, const dsl::Probe& probe, const ThinCells& thin);

/// The part of those that says what single precision cannot hold.
std::vector<Diagnostic> precision_warnings(const LawSetup& setup);
/// A false one would be kept at rest, so a run does not start with it.
void require_true_equilibrium(const LawSetup& setup);

}  // namespace dgcc::api

#include "api/library/check.h"

#include <algorithm>

#include "api/library/internals.h"
#include "api/library/mesh_points.h"
#include "api/library/same_problem.h"
#include "api/measuring.h"
#include "dsl/check.h"
#include "dsl/check/equilibrium.h"
#include "dsl/passes/roles.h"
#include "dsl/units/precision.h"
#include "runtime/solver/geometry.h"
#include "runtime/solver/weight_check.h"

namespace dgcc::api {
namespace {

dsl::CheckPoints check_points(const LawSetup& setup) {
  constexpr std::size_t interior_points = 1000;
  constexpr std::size_t points_per_side = 100;
  constexpr std::size_t boundary_points = 2000;
  const runtime::Mesh& mesh = *setup.request.mesh;
  dsl::CheckPoints points{.interior = interior_positions(mesh, interior_points),
                          .end = setup.lowered.settings.end.value_or(0)};
  for (const runtime::Region& region : mesh.regions) {
    if (setup.lowered.law.medium.data.empty() || region.cells.empty()) continue;
    points.interior.push_back(position_of(mesh, centre_of(mesh, region.cells[0])));
  }
  for (const runtime::Side& side : mesh.sides) {
    const std::size_t count =
        std::clamp<std::size_t>(boundary_points / mesh.sides.size(), 8, points_per_side);
    for (SidePoint& point : side_points(mesh, side, count))
      points.boundary.push_back(std::move(point.on_boundary));
  }
  return points;
}

void throw_any_errors(const std::vector<Diagnostic>& found) {
  if (std::ranges::count(found, Diagnostic::Severity::Error, &Diagnostic::severity) > 0) {
    throw InputError(found);
  }
}

/// A law without a mesh is sound if some dimension suits it.
std::vector<Diagnostic> check_shapes(const dsl::Program& program) {
  std::exception_ptr first_failure;
  for (const int dim : {2, 1, 3}) {
    try {
      std::vector<Diagnostic> warnings = program.lower(dim).warnings;
      warnings.push_back({Diagnostic::Severity::Warning,
                          {},
                          "the program has no mesh, so only its names and shapes were checked"});
      return warnings;
    } catch (const InputError&) {
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  std::rethrow_exception(first_failure);
}

}  // namespace

dsl::Findings findings(const LawSetup& setup, const dsl::Probe& probe, const ThinCells& thin) {
  const dsl::Law& law = probe.law();
  const runtime::Mesh& mesh = *setup.request.mesh;
  dsl::Findings found;
  found.append(setup.lowered.warnings);
  found.append(mesh.warnings);
  dsl::check(probe, check_points(setup), found);
  found.append(precision_warnings(setup));
  if (law.initial.empty()) return found;

  const dsl::Evaluator initial(law, law.initial);
  const StateReader read = [&](const std::vector<runtime::CellPoint>& wanted) {
    std::vector<dsl::PointValues> states;
    for (const runtime::CellPoint& point : wanted) {
      states.push_back({.position = position_of(mesh, point)});
      states.back().state = initial(states.back());
    }
    return states;
  };
  warn_of_thin_cells(setup, probe, thin, read, found);
  if (dsl::has_waves(law) || !law.diffusion.is_present()) {
    foresee_fast_source(setup, probe, thin, read, found);
  }
  return found;
}

void require_true_equilibrium(const LawSetup& setup) {
  if (setup.lowered.law.equilibrium.empty()) return;
  dsl::Findings found;
  dsl::check_equilibrium(dsl::Probe(setup.lowered.law), check_points(setup), found);
  throw_any_errors(found.diagnostics());
}

std::vector<Diagnostic> precision_warnings(const LawSetup& setup) {
  if (setup.request.precision == runtime::Precision::Double) return {};
  const runtime::Mesh& mesh = *setup.request.mesh;
  return dsl::check_single_precision(setup.lowered.law, domain_of(setup.lowered, mesh),
                                     check_points(setup));
}

}  // namespace dgcc::api

namespace dgcc {

std::vector<Diagnostic> check(const Program& program, const Options& options) {
  api::require_same_check(program, options);
  if (!api::has_mesh(program, options)) return api::check_shapes(Internals::program(program));
  const api::LawSetup setup(program, options);
  api::locate_gauges(setup.lowered.law, *setup.request.mesh);
  api::statistics_from(setup.lowered.law);
  runtime::check_weight(*setup.request.mesh, api::weight_of(setup.lowered.law),
                        [](int) { return true; });
  std::vector<Diagnostic> found =
      api::findings(setup, dsl::Probe(setup.lowered.law), api::ThinCells(*setup.request.mesh))
          .diagnostics();
  api::throw_any_errors(found);
  if (setup.lowered.law.initial.empty()) {
    found.push_back({Diagnostic::Severity::Warning,
                     {},
                     "the program has no 'initial', so only its names and shapes were checked"});
  }
  if (!setup.lowered.settings.end && !setup.lowered.law.measuring.stop) {
    found.push_back({Diagnostic::Severity::Warning,
                     {.file = setup.program.name()},
                     "the program gives no final time, so it runs only with --steps; add a line "
                     "such as 'end = 1'"});
  }
  return found;
}

}  // namespace dgcc

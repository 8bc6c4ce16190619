#pragma once

#include <array>
#include <memory>
#include <string>

#include "api/build_solver.h"
#include "api/library/gauge_sites.h"
#include "api/surroundings.h"
#include "dgcc/dgcc.h"
#include "dsl/program.h"
#include "runtime/output/solution.h"

namespace dgcc::api {

enum class GaugeTable { Points, Boundary };

/// A program, lowered for its mesh: all that comes before a device.
struct LawSetup {
  /// Collective.
  LawSetup(const Program& source, const Options& options);

  /// The same with another value for a param or a setting. UsageError if the mesh or the kernels
  /// would change.
  LawSetup with(const std::string& name, const std::string& expression) const;

  /// Whether it reads `initial_wavespeed` and has no `initial`, so that a state must be given.
  bool measures_given_state() const;
  /// The law in which that state's waves are measured.
  dsl::Law law_to_measure() const;
  void take_wavespeed(double speed);
  /// The program for this mesh.
  dsl::Lowered lower(const dsl::Measurements& known) const;

  runtime::Adapting adapting() const { return adapting_of(lowered.settings, request); }

  const std::shared_ptr<const GaugeSites>& sites(GaugeTable table) const {
    return gauge_sites[static_cast<int>(table)];
  }
  bool has_gauges(GaugeTable table) const { return !sites(table)->points.empty(); }

  dsl::Program program;
  dsl::Measurements measurements;  ///< Those that the program reads.
  dsl::Lowered lowered;
  Place mesh_place;
  SolverRequest request;  ///< For one rank.
  std::shared_ptr<const MeshSurroundings> surroundings;
  std::array<std::shared_ptr<const GaugeSites>, 2> gauge_sites;
  std::vector<dsl::GaugeSet> placed_sets;  ///< What the points' sites were found for.
};

bool has_mesh(const Program& program, const Options& options);

runtime::Columns columns_of(const dsl::Law& law);

/// A number as the language writes it. UsageError, naming `name`, unless it is finite.
std::string literal(const std::string& name, double value);

}  // namespace dgcc::api

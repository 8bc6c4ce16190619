#include "api/library/law_setup.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "api/library/internals.h"
#include "api/library/measurements.h"
#include "api/library/same_problem.h"
#include "api/library/seam.h"
#include "api/load_mesh.h"
#include "runtime/parallel/node_share.h"
#include "runtime/parallel/together.h"

namespace dgcc::api {
namespace {

void validate(const Options& options) {
  for (const auto& [name, value] : {std::pair{"threads", options.threads},
                                    {"lanes", options.lanes},
                                    {"refine", options.refine}}) {
    if (value < 0) throw UsageError(fmt::format("'{}' is {}, but cannot be negative", name, value));
  }
  if (options.mesh_arrays && !options.mesh_file.empty()) {
    throw UsageError("the options give both 'mesh_arrays' and 'mesh_file'; give one");
  }
}

UnconnectedMesh mesh_of(const dsl::Program& program, const Options& options) {
  if (options.mesh_arrays) return UnconnectedMesh(*options.mesh_arrays);
  if (!options.mesh_file.empty()) return UnconnectedMesh(options.mesh_file);
  return UnconnectedMesh(program.mesh());
}

bool is_control(const std::string& name) {
  return name == "end" || name == "tolerance" || name == "integrator" ||
         name == "viscosity.scale" || name == "frames" || name == "frames.every" ||
         name == "monitor.every";
}

bool is_param(const dsl::Law& law, const std::string& name) {
  return std::ranges::any_of(law.param_names, [&](const std::string& column) {
    return column == name || column.starts_with(name + "_");
  });
}

bool same_graph(const dsl::Graph& a, const dsl::Graph& b) {
  if (a.size() != b.size()) return false;
  for (dsl::NodeId id = 0; id < a.size(); ++id) {
    const auto parts = [&](const dsl::Graph& graph) {
      return std::tie(graph[id].op, graph[id].input, graph[id].index, graph[id].operands);
    };
    const bool same_value = a[id].value == b[id].value || std::isnan(a[id].value);
    if (parts(a) != parts(b) || !same_value) return false;
  }
  return true;
}

/// What the mesh and the kernels depend on, beside the graph. A param may stand in any of them.
auto fixed_settings(const LawSetup& setup) {
  const dsl::MeshRequest mesh = setup.program.mesh();
  const dsl::Settings& settings = setup.lowered.settings;
  return std::tuple(mesh.kind, mesh.file, mesh.low, mesh.high, mesh.cells, settings.order,
                    settings.quadrature, settings.detector, settings.adapt,
                    setup.lowered.law.param_names, setup.lowered.law.weight,
                    setup.lowered.law.stiff.components);
}

/// Finds the gauges in the mesh, unless they are where they were.
void place_gauges(LawSetup& setup) {
  const dsl::GaugeRequest& request = setup.lowered.gauges;
  const runtime::Mesh& mesh = *setup.request.mesh;
  auto& [points, boundary] = setup.gauge_sites;
  if (points && request.sets == setup.placed_sets) return;
  points = std::make_shared<GaugeSites>(point_sites(request.sets, mesh));
  // A table keeps its sites for a whole run, so they are as dense as the fine cells need.
  const int halvings =
      setup.adapting().least + std::min(setup.lowered.settings.adapt, mesh.dim == 2 ? 4 : 2);
  boundary = std::make_shared<GaugeSites>(
      boundary_sites(mesh, request.boundaries.size(), setup.lowered.settings.order << halvings));
  setup.placed_sets = request.sets;
}

/// Lowers the program again with each measurement that it lacks.
void add_measurements(LawSetup& setup) {
  const runtime::Mesh& mesh = *setup.request.mesh;
  const std::optional<double> of_given_state = setup.measurements.initial_wavespeed;
  setup.measurements = {};
  if (has_seam(setup.lowered.law, mesh)) {
    setup.measurements.has_seam = true;
    setup.lowered = setup.lower(setup.measurements);
  }
  if (!setup.lowered.lacks_measurement) return;
  setup.measurements.domain_size = domain_size(mesh);
  setup.lowered = setup.lower(setup.measurements);
  if (!setup.lowered.lacks_measurement) return;
  const dsl::Law& law = setup.lowered.law;
  if (!law.initial.empty()) {
    setup.take_wavespeed(initial_wavespeed(law, mesh));
  } else if (of_given_state) {
    setup.take_wavespeed(*of_given_state);
  }
}

}  // namespace

LawSetup::LawSetup(const Program& source, const Options& options)
    : program(Internals::program(source)) {
  const auto ranks = Internals::communicator(options.ranks);
  require_same_setup(*ranks, options);
  const runtime::MemoryAllowance memory = share_of_memory(*ranks);
  runtime::together(*ranks, [&] {
    validate(options);
    const UnconnectedMesh mesh = mesh_of(program, options);
    lowered = program.lower(mesh.dim());
    request.mesh = mesh.connect(lowered, options.refine, ranks->size());
    request.least_level = lowered.law.adapts() ? options.refine : 0;
    surroundings = std::make_shared<MeshSurroundings>(request.mesh);
    settle_in(lowered.law, surroundings);
    add_measurements(*this);
    place_gauges(*this);
    if (!options.mesh_arrays)
      mesh_place =
          options.mesh_file.empty() ? program.mesh().place : Place{.file = options.mesh_file};
  });
  require_same_program(*ranks, lowered);
  require_same_mesh(*ranks, *request.mesh);
  require_same_gauges(*ranks, *this);
  const bool is_single = options.precision == Precision::Single;
  request.precision = is_single ? runtime::Precision::Single : runtime::Precision::Double;
  request.lanes = options.lanes;
}

LawSetup LawSetup::with(const std::string& name, const std::string& expression) const {
  LawSetup result = *this;
  result.program = program.with({{name, expression}});
  result.lowered = result.lower({});
  add_measurements(result);
  if (!(is_control(name) || is_param(lowered.law, name)) ||
      fixed_settings(result) != fixed_settings(*this) ||
      !same_graph(result.lowered.law.graph, lowered.law.graph)) {
    throw UsageError(fmt::format(
        "'{}' shapes the mesh or the kernels; give it to Program::with, and make a new Solver",
        name));
  }
  place_gauges(result);
  return result;
}

dsl::Lowered LawSetup::lower(const dsl::Measurements& known) const {
  dsl::Lowered result = program.lower(request.mesh->dim, known);
  settle_in(result.law, surroundings);
  return result;
}

bool LawSetup::measures_given_state() const {
  return lowered.law.initial.empty() &&
         (lowered.lacks_measurement || measurements.initial_wavespeed.has_value());
}

dsl::Law LawSetup::law_to_measure() const {
  return lower({.domain_size = measurements.domain_size, .has_seam = measurements.has_seam}).law;
}

void LawSetup::take_wavespeed(double speed) {
  lowered = lower({measurements.domain_size, speed, measurements.has_seam});
  measurements.initial_wavespeed = speed;
  place_gauges(*this);
}

bool has_mesh(const Program& program, const Options& options) {
  return options.mesh_arrays || !options.mesh_file.empty() ||
         Internals::program(program).mesh().kind != dsl::MeshRequest::Kind::None;
}

runtime::Columns columns_of(const dsl::Law& law) {
  runtime::Columns columns{.dim = law.dim,
                           .components = law.components,
                           .names = {"x", "y", "z"},
                           .has_exact = !law.exact.empty()};
  columns.names.resize(law.dim);
  for (const auto* fields : {&law.state, &law.outputs}) {
    for (const dsl::Field& field : *fields) {
      const int count = static_cast<int>(field.columns.size());
      columns.fields.push_back({field.name, columns.size(), count, field.is_vector && count <= 3});
      columns.names.insert(columns.names.end(), field.columns.begin(), field.columns.end());
    }
  }
  columns.names.emplace_back("nu");

  // The outputs as listed; and the state, unless the list has chosen from it.
  const auto is_listed = [&](const std::string& name) {
    return std::ranges::count(law.listed_outputs, name) > 0;
  };
  const bool lists_state = std::ranges::any_of(law.state, is_listed, &dsl::Field::name);
  for (int i = 0; i < std::ssize(columns.fields); ++i) {
    if (!lists_state || is_listed(columns.fields[i].name)) columns.plotted.push_back(i);
  }
  return columns;
}

std::string literal(const std::string& name, double value) {
  if (!std::isfinite(value)) {
    throw UsageError(fmt::format("'{}' cannot be {}; give a finite number", name, value));
  }
  return fmt::format("{}", value);
}

}  // namespace dgcc::api

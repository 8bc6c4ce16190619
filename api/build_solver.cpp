#include "api/build_solver.h"

#include <chrono>
#include <utility>

#include "api/measuring.h"
#include "api/medium.h"
#include "codegen/assemble.h"
#include "codegen/diffusion_source.h"
#include "codegen/kernel_work.h"
#include "codegen/law_source.h"
#include "codegen/placed_values.h"
#include "codegen/point_function.h"
#include "dsl/evaluate.h"
#include "dsl/limits.h"
#include "dsl/passes/roles.h"
#include "runtime/parallel/node_share.h"
#include "runtime/parallel/together.h"
#include "runtime/solver/parts.h"

namespace dgcc::api {
namespace {

std::vector<std::string> columns_of(const std::vector<dsl::Field>& fields) {
  std::vector<std::string> columns;
  for (const dsl::Field& field : fields) {
    columns.insert(columns.end(), field.columns.begin(), field.columns.end());
  }
  return columns;
}

kernels::Detector detector_of(dsl::Detector detector) {
  switch (detector) {
    case dsl::Detector::Decay:
      return kernels::Detector::Decay;
    case dsl::Detector::Persson:
      return kernels::Detector::Persson;
    case dsl::Detector::None:
      return kernels::Detector::None;
    default:
      return kernels::Detector::Auto;
  }
}

runtime::Integrator integrator_of(dsl::Integrator integrator) {
  switch (integrator) {
    case dsl::Integrator::Ssp43:
      return runtime::Integrator::Ssp43;
    case dsl::Integrator::Dp54:
      return runtime::Integrator::Dp54;
    case dsl::Integrator::Rkc:
      return runtime::Integrator::Rkc;
    default:
      return runtime::Integrator::Bs32;
  }
}

runtime::LawSummary summarise(const dsl::Lowered& program, const SolverRequest& request) {
  const dsl::Law& law = program.law;
  const auto reads_time = [&](const std::vector<dsl::NodeId>& roots) {
    return law.graph.depends_on(roots, dsl::Input::Time);
  };
  runtime::LawSummary summary{
      .state_columns = columns_of(law.state),
      .output_columns = columns_of(law.outputs),
      .sensors = static_cast<int>(law.sensors.size()),
      .is_linear = dsl::is_linear(law),
      .has_source = !law.source.empty(),
      .has_stiff_source = law.stiff.is_present(),
      .has_weight = law.weight.has_value(),
      .has_products = !law.products.empty(),
      .carriers = codegen::carrier_count(law),
      .diffusing = static_cast<int>(codegen::diffusing_components(law).size()),
      .has_initial = !law.initial.empty(),
      .has_exact = !law.exact.empty(),
      .detector = detector_of(program.settings.detector),
      .source_depends_on_time = reads_time(law.source),
      .faces_depend_on_time =
          reads_time(law.flux) || reads_time(law.products) || reads_time(law.diffusion.flux),
      .initial_place = law.initial_place,
      .output_reads_gradient = law.graph.depends_on(law.output_values, dsl::Input::Gradient),
      .sensor_reads_gradient =
          law.graph.depends_on(codegen::values_of(law.sensors), dsl::Input::Gradient),
      .measuring = summarise_measuring(law),
      .table_data = codegen::table_data(law),
      .medium = summarise_medium(law),
      .adapting = adapting_of(program.settings, request)};
  for (const dsl::Quantity& quantity : law.positive)
    summary.positive_names.push_back(quantity.name);
  for (const dsl::Quantity& sensor : law.sensors) {
    summary.driven_sensors.push_back(dsl::driven_component(law, sensor));
  }
  for (const dsl::Boundary& boundary : law.boundaries) {
    summary.boundary_places.push_back(boundary.place);
    summary.faces_depend_on_time |= reads_time(boundary.outside) || reads_time(boundary.inflow) ||
                                    reads_time(boundary.has_inflow);
  }
  return summary;
}

/// `compiled` is the law as the kernels have it.
runtime::KernelPlan plan_for(const dsl::Lowered& program, const dsl::Law& compiled,
                             const runtime::LawSummary& law, const SolverRequest& request,
                             const runtime::DeviceLimits& limits) {
  return runtime::plan_kernels(
      *request.mesh, law,
      {program.settings.order, program.settings.quadrature, request.precision, request.lanes,
       static_cast<int>(codegen::placed_values(compiled).size())},
      limits);
}

std::optional<Rescaling> rescaling_for(const dsl::Lowered& program, const SolverRequest& request) {
  if (request.precision == runtime::Precision::Double) return std::nullopt;
  return Rescaling(program, *request.mesh);
}

}  // namespace

runtime::Adapting adapting_of(const dsl::Settings& settings, const SolverRequest& request) {
  static_assert(dsl::limits::halvings == runtime::deepest_level);
  if (settings.adapt == 0) return {};
  return {.least = request.least_level, .most = request.least_level + settings.adapt};
}

runtime::Weight weight_of(const dsl::Law& law) {
  if (!law.weight) return {};
  const auto kept = std::make_shared<const dsl::Law>(law);
  const auto at = [kept, evaluate = dsl::Evaluator(*kept, {*law.weight})](const runtime::Point& x) {
    return evaluate({.position = x})[0];
  };
  return {at, law.param_values, law.weight_place};
}

runtime::Controls BuiltSolver::controls(const dsl::Lowered& program) const {
  const dsl::Settings& settings = program.settings;
  const bool is_stiff = program.law.stiff.is_present();
  return {.params = program.law.param_values,
          .viscosity_scale = settings.viscosity_scale,
          .integrator = is_stiff ? runtime::Integrator::Imex
                                 : integrator_of(settings.integrator.value_or(pair)),
          .may_stabilise = !is_stiff && !settings.integrator && program.law.diffusion.is_present(),
          .tolerance = settings.tolerance,
          .end = settings.end.value_or(0),
          .choose_units = rescaling ? rescaling->unit_choice(program) : nullptr,
          .gauges = locate_gauges(program.law, *mesh),
          .statistics_from = statistics_from(program.law),
          .weight = weight_of(program.law),
          .coefficients = coefficient_source(
              program.law, rescaling ? rescaling->field_units(program) : std::vector<double>())};
}

std::string kernel_source(const dsl::Lowered& program, const SolverRequest& request,
                          const runtime::DeviceLimits& limits) {
  const runtime::LawSummary law = summarise(program, request);
  const std::optional<Rescaling> rescaling = rescaling_for(program, request);
  const dsl::Law& compiled = rescaling ? rescaling->law() : program.law;
  return codegen::assemble(compiled, law.detector,
                           plan_for(program, compiled, law, request, limits));
}

BuiltSolver build_solver(const dsl::Lowered& program, const SolverRequest& request,
                         Backend& backend) {
  const auto communicator =
      request.communicator ? request.communicator : std::make_shared<runtime::Communicator>();
  const runtime::MemoryAllowance memory = share_of_memory(*communicator);
  BuiltSolver built{.mesh = request.mesh};
  runtime::together(*communicator, [&] {
    const auto start = std::chrono::steady_clock::now();
    built.rescaling = rescaling_for(program, request);
    const dsl::Law& law = built.rescaling ? built.rescaling->law() : program.law;
    runtime::SolverParts parts{.mesh = request.mesh,
                               .communicator = communicator,
                               .owners = request.owners,
                               .law = summarise(program, request),
                               .controls = built.controls(program),
                               .device = &backend.device()};
    parts.plan = plan_for(program, law, parts.law, request, backend.device().limits());
    LoadedKernels loaded = backend.load(codegen::assemble(law, parts.law.detector, parts.plan));
    parts.module = std::move(loaded.module);
    built.cache_hit = loaded.cache_hit;
    built.compile_seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    built.work = codegen::count_work(law, parts);
    built.solver = std::make_unique<runtime::Solver>(std::move(parts));
  });
  return built;
}

}  // namespace dgcc::api

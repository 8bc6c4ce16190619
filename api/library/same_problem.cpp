#include "api/library/same_problem.h"

#include <fmt/format.h>

#include "api/library/internals.h"
#include "api/measuring.h"
#include "codegen/compile/kernel_cache.h"
#include "codegen/law_source.h"
#include "codegen/measuring_source.h"
#include "runtime/parallel/agreement.h"
#include "runtime/parallel/together.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

using runtime::Communicator;
using runtime::Fact;

template <class Value>
Fact fact_of(const std::string& name, const Value& value) {
  return {name, fmt::format("{}", value)};
}

template <class Value>
Fact fact_of(const std::string& name, const std::optional<Value>& value) {
  return value ? fact_of(name, *value) : Fact{name, "not given"};
}

/// The same name may mean another file in another rank's current folder.
Fact fact_of(const std::string& name, const std::filesystem::path& path) {
  if (path.empty()) return {name, "not given"};
  std::error_code error;
  std::filesystem::path full = weakly_canonical(absolute(path, error), error);
  if (!full.has_filename()) full = full.parent_path();
  return {name, "'" + (error ? path : full).string() + "'"};
}

Fact hidden_fact(const std::string& name, std::string_view text) {
  return {name, codegen::digest(text), false};
}

/// For values without padding.
template <class Values>
std::string digest_of_values(const Values& values) {
  const auto bytes = std::as_bytes(std::span(values));
  return codegen::digest({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

void require_same_call(Communicator& ranks, const std::string& call, std::vector<Fact> facts) {
  facts.insert(facts.begin(), {{"dgcc's version", version()}, {"the task", call}});
  require_agreement(ranks, facts);
}

/// What the host works out of the monitors.
std::string monitors_text(const dsl::Law& law) {
  const dsl::Measuring& measuring = law.measuring;
  std::vector<dsl::NodeId> roots = measuring.monitor_values;
  std::string text = measuring.stop ? "stop " : "";
  if (measuring.stop) roots.push_back(*measuring.stop);
  for (const dsl::Field& monitor : measuring.monitors) text += join(monitor.columns) + " ";
  for (const dsl::Measuring::Site& site : measuring.sites) {
    text += fmt::format("{} ", site.formula);
    roots.insert(roots.end(), site.point.begin(), site.point.end());
    for (const dsl::BoundaryName& boundary : site.boundaries) text += boundary.name + " ";
  }
  for (const auto& statistic : measuring.statistics) roots.push_back(statistic.from);
  for (const dsl::NodeId root : roots) text += fingerprint(law, root);
  return text;
}

std::string law_text(const dsl::Law& law) {
  const runtime::Columns columns = columns_of(law);
  return codegen::law_constants(law) + codegen::law_functions(law) + law.cpp.source +
         join(law.param_names) + join(columns.names) + join(law.listed_outputs) +
         codegen::measuring_source(law) + monitors_text(law) +
         (law.weight ? fingerprint(law, *law.weight) : "");
}

std::vector<Fact> facts_of(const dsl::Settings& settings) {
  // This stops compiling when there is a new setting to compare.
  const auto& [order, quadrature, detector, scale, end, integrator, tolerance, frames, frames_every,
               monitor_every, adapt] = settings;
  return {
      fact_of("'order'", order),
      fact_of("'quadrature'", quadrature),
      hidden_fact("the detector", std::to_string(static_cast<int>(detector))),
      fact_of("'viscosity.scale'", scale),
      fact_of("'end'", end),
      hidden_fact("'integrator'", integrator ? std::to_string(static_cast<int>(*integrator)) : ""),
      fact_of("'tolerance'", tolerance),
      fact_of("'frames'", frames),
      fact_of("'frames.every'", frames_every),
      fact_of("'monitor.every'", monitor_every),
      fact_of("'adapt'", adapt)};
}

}  // namespace

void require_same_setup(Communicator& ranks, const Options& options) {
  const char* backend = options.backend == dgcc::Backend::Cpu    ? "cpu"
                        : options.backend == dgcc::Backend::Cuda ? "cuda"
                                                                 : "auto";
  require_same_call(
      ranks, "a solve",
      {{"the back end", backend},
       {"the precision", options.precision == Precision::Single ? "single" : "double"},
       fact_of("the number of refinements", options.refine)});
}

void require_same_run(Communicator& ranks, const RunOptions& options) {
  require_same_call(
      ranks, "a run",
      {fact_of("the step limit", options.steps),
       fact_of("the checkpoint to restart from", options.restart),
       fact_of("whether there are points to sample", !options.sample_file.empty()),
       fact_of("whether to draw an animation", options.animation),
       fact_of("the time between checkpoints", options.checkpoint_seconds),
       fact_of("'overwrite'", options.overwrite), fact_of("the output folder", options.folder)});
}

void require_same_check(const Program& program, const Options& options) {
  const auto ranks = Internals::communicator(options.ranks);
  require_same_call(*ranks, "'check'", {});
  bool is_meshed = false;
  runtime::together(*ranks, [&] { is_meshed = has_mesh(program, options); });
  require_agreement(*ranks, {fact_of("whether there is a mesh", is_meshed)});
}

void require_same_emit(const Options& options, Target target, const std::string& arch) {
  require_same_call(*Internals::communicator(options.ranks), "'emit'",
                    {hidden_fact("the target", std::to_string(static_cast<int>(target))),
                     {"the architecture", ascii_lower(arch)}});
}

void require_same_study(const Options& options, const ConvergenceOptions& study) {
  require_same_call(*Internals::communicator(options.ranks), "'converge'",
                    {{"the list of orders", fmt::format("[{}]", fmt::join(study.orders, ", "))},
                     fact_of("the number of levels", study.levels),
                     fact_of("the output folder", study.folder)});
}

void require_same_bench(const Options& options, const BenchmarkOptions& plan) {
  require_same_call(
      *Internals::communicator(options.ranks), "'bench'",
      {fact_of("the number of steps", plan.steps), fact_of("the time to step for", plan.seconds),
       fact_of("the output folder", plan.folder)});
}

void require_same_program(Communicator& ranks, const dsl::Lowered& program) {
  if (ranks.size() == 1) return;
  const dsl::Law& law = program.law;
  std::string files;
  for (const dsl::DataFile& file : law.data_files) files += file.name + '\n';
  std::vector<Fact> facts{fact_of("the mesh's dimension", law.dim),
                          hidden_fact("the list of data files", files)};
  // Before the program, whose kernels hold the sizes of the tables.
  for (const auto& [name, digest] : law.data_files) {
    facts.push_back({"the data file '" + name + "'", digest, false});
  }
  // Likewise for the settings, as `adapt` shapes the kernels.
  std::ranges::move(facts_of(program.settings), std::back_inserter(facts));
  facts.push_back(hidden_fact("the program", law_text(law)));
  for (std::size_t i = 0; i < law.param_names.size(); ++i) {
    facts.push_back(fact_of("the param '" + law.param_names[i] + "'", law.param_values[i]));
  }
  require_agreement(ranks, facts);
}

void require_same_mesh(Communicator& ranks, const runtime::Mesh& mesh) {
  if (ranks.size() == 1) return;
  std::string text;
  for (const runtime::Cell& cell : mesh.cells) {
    text += {static_cast<char>(cell.shape), static_cast<char>(cell.geometry_order)};
  }
  text += digest_of_values(mesh.points) + digest_of_values(mesh.cell_nodes) +
          digest_of_values(mesh.cell_vertices) + digest_of_values(mesh.links);
  std::string regions;
  for (const auto& [name, number, cells] : mesh.regions) {
    regions += fmt::format("{} {} {} ", name, number, digest_of_values(cells));
  }
  require_agreement(ranks, {fact_of("the number of elements", mesh.cells.size()),
                            hidden_fact("the mesh, or a boundary's condition,", text),
                            hidden_fact("a region of the mesh", regions)});
}

void require_same_gauges(Communicator& ranks, const LawSetup& setup) {
  if (ranks.size() == 1) return;
  const auto digest = [&](GaugeTable table) {
    return digest_of_values(setup.sites(table)->labels.values);
  };
  require_agreement(ranks,
                    {{"'gauges.points'", digest(GaugeTable::Points), false},
                     {"'gauges.every'", setup.lowered.gauges.at_every_step ? "step" : "frame"},
                     {"'gauges.boundary'", digest(GaugeTable::Boundary), false}});
}

void require_same_time(Communicator& ranks, const std::string& name, double t) {
  if (ranks.size() > 1) require_agreement(ranks, {fact_of(name, t)});
}

void require_same_points(Communicator& ranks, std::span<const Point> points) {
  if (ranks.size() == 1) return;
  require_agreement(ranks, {{"the list of points to sample", digest_of_values(points), false}});
}

void require_same_checkpoint(Communicator& ranks, const runtime::Checkpoint& checkpoint) {
  if (ranks.size() == 1) return;
  const runtime::Progress& progress = checkpoint.progress;
  std::string text = digest_of_values(progress.memory) + digest_of_values(checkpoint.levels);
  for (const auto& [name, value] : checkpoint.record.params)
    text += fmt::format("{} {} ", name, value);
  require_agreement(ranks, {fact_of("the checkpoint's time", progress.t),
                            fact_of("the checkpoint's step", progress.steps),
                            hidden_fact("the checkpoint", text)});
}

}  // namespace dgcc::api

#include <algorithm>
#include <limits>

#include "api/library/engine.h"
#include "api/library/peaks.h"
#include "api/library/reports.h"
#include "api/library/same_problem.h"
#include "runtime/output/atomic_file.h"
#include "runtime/output/gather.h"
#include "runtime/output/output_folder.h"
#include "runtime/parallel/together.h"

namespace dgcc {
namespace {

using api::Engine;

constexpr std::int64_t warm_up_steps = 3;

struct Timing {
  std::int64_t steps = 0;
  double node_evals = 0;
  double own_cells = 0;  ///< Summed over the steps.
  double seconds = 0;
};

/// Steps until either limit is reached, and starts afresh whenever the program ends. Only the
/// steps are timed.
Timing time_steps(Engine& engine, std::int64_t steps, double seconds, bool times_kernels = false) {
  const double end = engine.settings().end.value_or(std::numeric_limits<double>::infinity());
  runtime::Solver& solver = engine.solver();
  Timing timing;
  do {
    if (engine.time() >= end) engine.reset();
    const std::int64_t evaluations = solver.progress().rhs_evals;
    solver.request_stop(timing.seconds >= seconds);
    if (times_kernels) solver.time_kernels(true);
    const api::Stopwatch stopwatch;
    engine.step(end);
    timing.seconds += stopwatch.seconds();
    if (times_kernels) solver.time_kernels(false);
    timing.node_evals +=
        static_cast<double>((solver.progress().rhs_evals - evaluations) * solver.census().nodes);
    timing.own_cells += static_cast<double>(solver.owned_cells().size());
  } while (++timing.steps < steps && solver.stop_requested() == 0);
  return timing;
}

std::vector<Benchmark::Kernel> kernels_of(Engine& engine, const Timing& timing) {
  const runtime::Solver& solver = engine.solver();
  // The work was counted on the coarse mesh.
  const double scale =
      solver.adapts() ? timing.own_cells / timing.steps / solver.coarse_mesh().cells.size() : 1;
  std::vector<Benchmark::Kernel> kernels;
  for (const auto& [name, launches, seconds] : solver.kernel_times()) {
    if (launches == 0) continue;
    Benchmark::Kernel& kernel =
        kernels.emplace_back(Benchmark::Kernel{name, launches, seconds / launches});
    const auto work = std::ranges::find(engine.kernel_work(), name, &api::KernelWork::name);
    if (work == engine.kernel_work().end()) continue;
    kernel.flops = scale * work->flops;
    kernel.bytes = scale * work->bytes;
  }
  return kernels;
}

}  // namespace

Benchmark bench(const Program& program, const BenchmarkOptions& plan, const Options& options) {
  api::require_same_bench(options, plan);
  if (plan.steps.value_or(1) < 1 || !(plan.seconds > 0)) {
    throw UsageError("a benchmark needs at least one step, and some time");
  }
  Engine engine(program, options);
  engine.stop_watching();
  if (engine.settings().end == 0.0) throw InputError("'end' is 0, so there is no step to time");
  std::optional<runtime::OutputFolder> folder;
  on_first_rank(engine.ranks(), [&] {
    if (plan.folder.empty()) return;
    folder.emplace(plan.folder, [](std::string_view name) { return name == "bench.json"; });
  });

  constexpr double unlimited = std::numeric_limits<double>::infinity();
  time_steps(engine, warm_up_steps, unlimited);
  const Timing timing =
      plan.steps ? time_steps(engine, *plan.steps, unlimited)
                 : time_steps(engine, std::numeric_limits<std::int64_t>::max(), plan.seconds);
  Benchmark result{.summary = engine.summary(), .steps = timing.steps};
  result.ns_per_node_rhs = 1e9 * timing.seconds / timing.node_evals;

  result.kernels = kernels_of(engine, time_steps(engine, (timing.steps + 3) / 4, unlimited, true));
  runtime::together(engine.ranks(), [&] {
    const api::Peaks peaks = measure_peaks(engine.backend(), engine.setup().request.precision);
    result.peak_flops = peaks.flops;
    result.peak_bytes = peaks.bytes;
  });
  on_first_rank(engine.ranks(), [&] {
    if (folder) runtime::write_file(plan.folder / "bench.json", api::to_json(result));
  });
  return result;
}

}  // namespace dgcc

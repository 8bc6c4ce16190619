#include <algorithm>
#include <cmath>
#include <set>

#include "api/library/check.h"
#include "api/library/convergence_files.h"
#include "api/library/engine.h"
#include "api/library/internals.h"
#include "api/library/same_problem.h"
#include "runtime/output/gather.h"
#include "runtime/output/output_folder.h"

namespace dgcc {
namespace {

using api::Engine;

/// How a level is stepped so that its error in time stays well below its error in space.
struct Stepping {
  bool is_smooth = false;  ///< Then it takes the fifth-order integrator.
  double tolerance = runtime::default_tolerance;

  /// At a shock a tight tolerance only slows the solve: the error there is the viscosity's.
  static Stepping for_error(double relative_error, bool is_viscous, Precision precision) {
    const bool is_smooth = !is_viscous || relative_error < 1e-5;
    const double least = precision == Precision::Single ? 1e-6 : 1e-14;
    const double tolerance = is_smooth ? 1e-3 * relative_error : relative_error;
    return {is_smooth, std::clamp(tolerance, least, runtime::default_tolerance)};
  }

  bool is_as_good_as(const Stepping& wanted) const {
    return tolerance <= 8 * wanted.tolerance && (is_smooth || !wanted.is_smooth);
  }
};

/// The largest mean error of a state column, against that column's size.
double relative_error(const Summary& summary, const std::vector<std::string>& state) {
  double largest = 0;
  for (const std::string& name : state) {
    const auto [min, max] = summary.range.at(name);
    const Summary::Norms error = summary.errors.at(name);
    const double size = std::max(std::abs(min), std::abs(max));
    // A column that should be zero is all error, and says nothing of the accuracy.
    if (error.linf < size / 2) largest = std::max(largest, error.l1 / summary.volume / size);
  }
  return largest > 0 ? largest : 1;
}

/// Solves with the stepping that is expected to do, and again if the error shows that it did not.
/// Leaves in `stepping` what is expected to do for the next level.
Summary solve_level(Engine& engine, Stepping& stepping) {
  const dsl::Settings given = engine.settings();
  if (engine.setup().lowered.law.exact.empty() || !given.end) {
    throw InputError(Place{.file = engine.setup().lowered.law.initial_place.file},
                     "a convergence study needs an 'end' and a known solution; add a line "
                     "'exact = ...' or 'manufactured = ...'");
  }
  while (true) {
    engine.use_pair(stepping.is_smooth ? dsl::Integrator::Dp54 : dsl::Integrator::Bs32);
    if (!given.tolerance) engine.set("tolerance", api::literal("tolerance", stepping.tolerance));
    engine.reset();
    Step last;
    while (engine.time() < *given.end) last = engine.step(*given.end);

    Summary summary = engine.summary();
    const double error = relative_error(summary, engine.columns().state_names());
    const bool is_viscous = last.max_viscosity > 0;
    const Stepping wanted = Stepping::for_error(error, is_viscous, summary.precision);
    if (given.tolerance || stepping.is_as_good_as(wanted)) {
      const double gain = wanted.is_smooth ? std::exp2(summary.order + 1) : 2;
      stepping = Stepping::for_error(error / gain, is_viscous, summary.precision);
      return summary;
    }
    stepping = {stepping.is_smooth || wanted.is_smooth,
                std::min(stepping.tolerance, wanted.tolerance)};
  }
}

std::map<std::string, Summary::Norms> rates(const Summary& coarse, const Summary& fine) {
  std::map<std::string, Summary::Norms> result;
  for (const auto& [name, after] : fine.errors) {
    const Summary::Norms& before = coarse.errors.at(name);
    result[name] = {std::log2(before.l1 / after.l1), std::log2(before.l2 / after.l2),
                    std::log2(before.linf / after.linf)};
  }
  return result;
}

}  // namespace

std::vector<ConvergenceLevel> converge(const Program& program, const ConvergenceOptions& study,
                                       const Options& options) {
  api::require_same_study(options, study);
  if (study.levels < 1) throw UsageError("a convergence study needs at least one level");
  std::vector<Program> programs;
  for (const int order : study.orders) programs.push_back(program.with("order", order));
  if (programs.empty()) programs.push_back(program);
  std::set<std::string> heard;
  const auto warn_once = [&](const Diagnostic& warning) {
    if (study.on_warning && heard.insert(warning.text()).second) study.on_warning(warning);
  };
  // An order that is out of range should not wait until the others are solved.
  for (const Program& variant : programs) {
    const api::LawSetup setup(variant, options);
    if (!study.on_warning || &variant != &programs.front()) continue;
    for (const Diagnostic& warning : api::precision_warnings(setup)) warn_once(warning);
  }

  const auto ranks = Internals::communicator(options.ranks);
  std::optional<runtime::OutputFolder> folder;
  if (!study.folder.empty()) {
    on_first_rank(*ranks, [&] { folder.emplace(study.folder, api::is_convergence_file); });
  }
  std::vector<ConvergenceLevel> results;
  for (const Program& variant : programs) {
    Stepping stepping;
    Options refined = options;
    for (int level = 0; level < study.levels; ++level, ++refined.refine) {
      Engine engine(variant, refined);
      ConvergenceLevel result{level, solve_level(engine, stepping)};
      if (level > 0) result.rates = rates(results.back().summary, result.summary);
      results.push_back(std::move(result));
      for (const Diagnostic& warning : results.back().summary.warnings) warn_once(warning);
      if (study.observer) study.observer(results.back());
      // After each level, so that a study that is cut short keeps what it has.
      on_first_rank(*ranks, [&] {
        if (folder) api::write_convergence_files(study.folder, results);
      });
    }
  }
  return results;
}

}  // namespace dgcc

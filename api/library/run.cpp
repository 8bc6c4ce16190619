#include "api/library/run.h"

#include <fmt/core.h>

#include <cmath>
#include <exception>
#include <limits>

#include "api/library/run_files.h"
#include "api/library/schedule.h"
#include "runtime/parallel/together.h"

namespace dgcc::api {
namespace {

using runtime::RunStatus;

constexpr double never = std::numeric_limits<double>::infinity();

/// What one rank may need all of them to do, by rising urgency. It travels with the next step.
enum Request { Nothing, FinishFrame, Checkpoint, Stop, Fail };

void validate(const Engine& engine, const RunOptions& options) {
  if (options.folder.empty()) throw UsageError("a run needs an output folder");
  if (options.steps.value_or(0) < 0 || !(options.checkpoint_seconds >= 0)) {
    throw UsageError("neither the step limit nor the time between checkpoints can be negative");
  }
  if (!engine.settings().end && !engine.setup().lowered.law.measuring.stop && !options.steps) {
    throw InputError(
        Place{.file = engine.setup().lowered.law.initial_place.file},
        "the program gives no final time; add a line such as 'end = 1', or pass --steps");
  }
}

class Run {
 public:
  Run(Engine& engine, const RunOptions& options)
      : engine_(engine), options_(options), files_(engine, options) {}

  RunResult to_end() {
    hold_failure([&] { warn_of_news(); });
    const RunStatus status = advance();
    if (engine_.time() != engine_.settings().end) engine_.watch().look(engine_.solver());
    hold_failure([&] { warn_at_end(); });
    rethrow_held_failure();
    using enum RunResult::Ending;
    return {status == RunStatus::Finished    ? Finished
            : status == RunStatus::StepLimit ? StepLimit
                                             : Interrupted,
            files_.write_results(status)};
  }

 private:
  RunStatus advance() {
    runtime::Solver& solver = engine_.solver();
    // A run that could not write a frame has left its checkpoint at that very time.
    if (files_.last_frame_time() < engine_.time() &&
        is_frame_time(engine_.settings(), engine_.time())) {
      files_.add_frame();
    }
    double frame_time = next_frame_time(engine_.settings(), engine_.time());
    for (std::int64_t taken = 0; !is_over(); ++taken) {
      if (taken == options_.steps) return RunStatus::StepLimit;
      solver.request_stop(own_request());
      const Step step = step_or_save(frame_time);
      const int request = solver.stop_requested();
      if (request == Fail) rethrow_held_failure();
      observe(step);
      files_.read_gauges();
      if (request == FinishFrame) files_.finish_frame();
      if (step.t >= frame_time) {
        files_.add_frame();
        frame_time = next_frame_time(engine_.settings(), step.t);
      }
      if (request == Stop && !is_over()) return RunStatus::Interrupted;
      if (request == Checkpoint) {
        files_.write_checkpoint(RunStatus::Running);
        since_checkpoint_ = {};
      }
    }
    return RunStatus::Finished;
  }

  bool is_over() const {
    return engine_.time() >= engine_.settings().end.value_or(never) ||
           engine_.monitors().stop_holds();
  }

  Request own_request() const {
    if (held_failure_) return Fail;
    if (options_.interrupted && options_.interrupted()) return Stop;
    if (files_.is_history_behind()) return Checkpoint;
    const double interval = options_.checkpoint_seconds;
    if (interval > 0 && since_checkpoint_.seconds() >= interval) return Checkpoint;
    return files_.is_frame_ready() ? FinishFrame : Nothing;
  }

  Step step_or_save(double until) {
    try {
      return engine_.step(until);
    } catch (const SolutionError& error) {
      throw SolutionError(save_last_good_state(error));
    } catch (const InputError& error) {
      throw InputError(save_last_good_state(error));
    }
  }

  std::vector<Diagnostic> save_last_good_state(const Error& cause) {
    std::vector<Diagnostic> all = cause.diagnostics();
    try {
      engine_.watch().look(engine_.solver());
      hold_failure([&] { warn_at_end(); });
      files_.write_results(RunStatus::Failed);
      all.push_back({Diagnostic::Severity::Note,
                     {},
                     fmt::format("the last good state, at t = {:.6g}, is in '{}'", engine_.time(),
                                 options_.folder.string())});
    } catch (const Error& error) {
      all.insert(all.end(), error.diagnostics().begin(), error.diagnostics().end());
    }
    return all;
  }

  void observe(const Step& step) {
    hold_failure([&] {
      files_.add_to_history(step);
      warn_of_news();
      if (options_.observer) options_.observer(step);
    });
  }

  bool is_heard() const { return options_.on_warning && engine_.ranks().rank() == 0; }

  void warn_of_news() {
    if (!is_heard()) return;
    const std::vector<Diagnostic> noticed = engine_.watch().noticed(warned_);
    warned_ = engine_.watch().noticed_count();
    for (const Diagnostic& warning : noticed) options_.on_warning(warning);
  }

  void warn_at_end() {
    warn_of_news();
    if (!is_heard()) return;
    for (const Diagnostic& warning : engine_.watch().verdicts()) options_.on_warning(warning);
  }

  /// The other ranks are about to step, so a failure here has to wait until they can hear of it.
  template <class Work>
  void hold_failure(const Work& work) {
    try {
      work();
    } catch (...) {
      held_failure_ = std::current_exception();
      if (engine_.ranks().size() == 1) rethrow_held_failure();
    }
  }

  void rethrow_held_failure() {
    files_.finish_frame();
    runtime::together(engine_.ranks(), [&] {
      if (held_failure_) std::rethrow_exception(held_failure_);
    });
  }

  Engine& engine_;
  const RunOptions& options_;
  RunFiles files_;
  Stopwatch since_checkpoint_;
  std::exception_ptr held_failure_;
  std::size_t warned_ = 0;
};

}  // namespace

RunResult run(Engine& engine, const RunOptions& options) {
  validate(engine, options);
  if (!options.restart.empty()) engine.load_checkpoint(options.restart);
  if (const double end = engine.settings().end.value_or(never); engine.time() > end) {
    throw InputError(
        Place{.file = options.restart},
        fmt::format("the solution is at t = {} already, past 'end' = {}; set a later end",
                    engine.time(), end));
  }
  return Run(engine, options).to_end();
}

}  // namespace dgcc::api

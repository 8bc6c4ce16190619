// The dgcc command: a client of the public header, and of nothing else in the project.
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>

#include "api/command/arguments.h"
#include "api/command/console.h"
#include "api/command/progress.h"
#include "api/command/signals.h"
#include "api/command/tables.h"
#include "dgcc/dgcc.h"

namespace dgcc::command {
namespace {

RunResult run_with_progress(Solver& solver, const Arguments& arguments, const Console& console) {
  RunOptions options = arguments.run;
  options.folder = arguments.folder;
  options.interrupted = [] { return stop_signal() != 0; };
  Progress progress(solver, options.steps);
  options.on_warning = [&](const Diagnostic& warning) {
    progress.erase();
    console.warn(warning);
  };
  if (console.is_verbose()) options.observer = [&](const Step& step) { progress.update(step); };
  catch_stop_signals();
  return solver.run(options);
}

int run(const Program& program, const Arguments& arguments, const Console& console) {
  Solver solver(program, arguments.options);
  console.say(format_backend(solver.backend_description()));
  // Before the warnings, which would otherwise report bad initial data a second time.
  if (arguments.run.restart.empty()) solver.reset();
  for (const Diagnostic& warning : solver.warnings()) console.warn(warning);

  const auto [ending, summary] = run_with_progress(solver, arguments, console);
  console.say(format_summary(summary) + fmt::format("results in {}\n", arguments.folder.string()));
  if (ending != RunResult::Ending::Interrupted) return 0;
  console.warn({Diagnostic::Severity::Note,
                {},
                fmt::format("interrupted at t = {:.6g}; to resume, add --restart '{}'", summary.t,
                            (arguments.folder / "checkpoint").string())});
  return 128 + (stop_signal() != 0 ? stop_signal() : SIGTERM);  // Another rank may have had it.
}

void write_code(const std::string& code, const std::filesystem::path& path) {
  std::FILE* file = path.empty() ? stdout : std::fopen(path.c_str(), "wb");
  const bool written =
      file != nullptr && std::fwrite(code.data(), 1, code.size(), file) == code.size();
  if (file == nullptr || (path.empty() ? std::fflush(file) : std::fclose(file)) != 0 || !written) {
    throw InputError(fmt::format("cannot write '{}': {}",
                                 path.empty() ? "standard output" : path.string(),
                                 std::generic_category().message(errno)));
  }
}

void emit_code(const Program& program, const Arguments& arguments) {
  if (arguments.target == Target::Cubin && arguments.output.empty() && isatty(STDOUT_FILENO) != 0) {
    throw UsageError("a cubin is not text; name a file for it with -o");
  }
  if (std::error_code absent; equivalent(arguments.output, arguments.file, absent)) {
    throw UsageError("-o names the program itself; choose another file");
  }
  const std::string code = emit(program, arguments.target, arguments.arch, arguments.options);
  if (arguments.options.ranks.rank() == 0) write_code(code, arguments.output);
}

int plot_results(const Arguments& arguments, const Console& console) {
  if (arguments.options.ranks.rank() != 0) return 0;
  // A program's name stands for its default folder.
  const bool is_program = arguments.file.extension() == ".claw";
  const auto picture = plot(is_program ? arguments.folder : arguments.file, arguments.picture);
  console.say(fmt::format("picture in {}\n", picture.string()));
  return 0;
}

int carry_out(Arguments arguments) {
  const Console console(arguments.options.ranks, arguments.quiet && arguments.reply.empty());
  if (!arguments.reply.empty()) {
    console.say(arguments.reply);
    return 0;
  }
  if (arguments.verb == Verb::Plot) return plot_results(arguments, console);
  Program program = Program::from_file(arguments.file);
  for (const auto& [name, expression] : arguments.overrides)
    program = program.with(name, expression);

  switch (arguments.verb) {
    case Verb::Plot:
      break;
    case Verb::Run:
      return run(program, arguments, console);
    case Verb::Check:
      for (const Diagnostic& warning : check(program, arguments.options)) console.warn(warning);
      console.say(fmt::format("{}: no faults found\n", arguments.file.string()));
      return 0;
    case Verb::Emit:
      emit_code(program, arguments);
      return 0;
    case Verb::Converge:
      arguments.study.folder = arguments.folder;
      arguments.study.on_warning = [&](const Diagnostic& warning) { console.warn(warning); };
      arguments.study.observer = [&, shown = std::string()](const auto& level) mutable {
        // A finer level may not fit on the GPU.
        if (shown != level.summary.backend_description) {
          shown = level.summary.backend_description;
          console.say(format_backend(shown));
        }
        console.say(format_level(level));
      };
      converge(program, arguments.study, arguments.options);
      break;
    case Verb::Bench: {
      arguments.plan.folder = arguments.folder;
      const Benchmark benchmark = bench(program, arguments.plan, arguments.options);
      for (const Diagnostic& warning : benchmark.summary.warnings) console.warn(warning);
      console.say(format_benchmark(benchmark));
      break;
    }
  }
  console.say(fmt::format("results in {}\n", arguments.folder.string()));
  return 0;
}

}  // namespace
}  // namespace dgcc::command

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like a full disk.
  const bool is_alone = dgcc::command::runs_alone({argv + 1, argv + argc});
  return (is_alone ? dgcc::run_main_alone : dgcc::run_main)([&](const dgcc::Ranks& ranks) {
    dgcc::command::Arguments arguments = dgcc::command::parse_arguments({argv + 1, argv + argc});
    arguments.options.ranks = ranks;
    return dgcc::command::carry_out(std::move(arguments));
  });
}

#include "api/command/arguments.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>

#include "api/command/mistakes.h"
#include "api/command/plot_words.h"

namespace dgcc::command {
namespace {

struct VerbHelp {
  Verb verb;
  std::string_view name;
  const char* description;
};

constexpr VerbHelp verbs[] = {
    {Verb::Run, "run", "Compile a conservation law, solve it and write the results."},
    {Verb::Check, "check", "Check a law's shapes, wave speed and numerical flux without solving."},
    {Verb::Emit, "emit", "Write a solve's kernels as source, PTX or a cubin."},
    {Verb::Converge, "converge", "Measure errors and their orders on ever finer meshes."},
    {Verb::Bench, "bench", "Time the steps and each kernel, beside this machine's limits."},
    {Verb::Plot, "plot", "Draw a run's results again, without solving."}};

constexpr const char* run_footer = R"(Other commands, each with its own --help:
  dgcc check FILE.claw
  dgcc emit FILE.claw --target cpu|cuda|ptx|cubin
  dgcc converge FILE.claw --orders 4,5,7 --levels 4
  dgcc bench FILE.claw
  dgcc plot FILE.out

Exit status: 0 done, 1 bad input, 2 bad usage, 3 the solution failed, 4 back end unavailable.)";

/// CLI11's own checks and conversions put ranges and enumerators' numbers into help and messages,
/// so each option's text is read here.
class Parser {
 public:
  explicit Parser(CLI::App& app) : app_(app) {}

  CLI::Option* text(const std::string& name, const std::string& value_name, const std::string& help,
                    const std::function<void(const std::string&)>& take) {
    return app_.add_option_function<std::string>(name, take, help)
        ->type_name(value_name)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }

  CLI::Option* path(const std::string& name, const std::string& value_name,
                    std::filesystem::path& target, const std::string& help) {
    return text(name, value_name, help, [name, &target](const std::string& word) {
      if (word.empty()) throw CLI::ValidationError(name + " needs a path, but it is empty");
      target = word;
    });
  }

  template <class Number, class Target>
  void number(const std::string& name, const std::string& value_name, Target& target, Number least,
              const std::string& help) {
    text(name, value_name, help, [name, &target, least](const std::string& word) {
      target = read_number(name, word, least);
    });
  }

  template <class Enum>
  CLI::Option* choice(const std::string& name, Enum& target, const std::vector<std::string>& words,
                      const std::string& help) {
    const std::string list = CLI::detail::join(words, "|");
    return text(name, list, help, [=, &target](const std::string& word) {
      const auto found = std::ranges::find(words, CLI::detail::to_lower(word));
      if (found == words.end()) refuse(name, list, word);
      target = static_cast<Enum>(found - words.begin());
    });
  }

  /// One that may be given many times.
  void each(const std::string& name, const std::string& value_name, const std::string& help,
            const std::function<void(const std::string&)>& take) {
    const auto take_all = [take](const std::vector<std::string>& words) {
      std::ranges::for_each(words, take);
    };
    app_.add_option_function<std::vector<std::string>>(name, take_all, help)
        ->type_name(value_name)
        ->allow_extra_args(false);
  }

  /// A name such as `--no-x{false}` clears the target.
  void flag(const std::string& name, bool& target, const std::string& help) {
    app_.add_flag(name, target, help);
  }

  template <class Number>
  static Number read_number(const std::string& name, const std::string& word, Number least) {
    Number value{};
    const char* end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, value);
    if (error == std::errc() && stop == end && value >= least) return value;
    const std::string kind = std::is_integral_v<Number> ? "a whole number" : "a number";
    refuse(name, kind + " of " + CLI::detail::to_string(least) + " or more", word);
  }

  [[noreturn]] static void refuse(const std::string& name, const std::string& wanted,
                                  const std::string& word) {
    throw CLI::ValidationError(name + " takes " + wanted + ", not '" + word + "'");
  }

 private:
  CLI::App& app_;
};

void add_program_options(Parser& parser, Arguments& to) {
  parser.path("FILE.claw", "", to.file, "The program")->required();
  parser.each("--set", "NAME=EXPRESSION", "Override a param or a setting", [&](const auto& word) {
    const auto equals = word.find('=');
    if (equals == 0 || equals == std::string::npos)
      Parser::refuse("--set", "NAME=EXPRESSION", word);
    to.overrides.emplace_back(CLI::detail::trim_copy(word.substr(0, equals)),
                              word.substr(equals + 1));
  });
  parser.path("--mesh", "FILE.msh", to.options.mesh_file, "Use this mesh, not the program's");
  parser.number("--refine", "R", to.options.refine, 0, "Halve the mesh width R times");
  parser.flag("-q,--quiet", to.quiet, "Print only warnings and errors");
  parser.flag("--alone", to.alone, "Under mpiexec or srun, do not join the other ranks");
}

void add_precision_option(Parser& parser, Options& to) {
  parser.choice("--precision", to.precision, {"double", "single"}, "Default: double");
}

void add_kernel_options(Parser& parser, Options& to) {
  add_precision_option(parser, to);
  parser.number("--lanes", "N", to.lanes, 1, "Elements in a block; default: what suits the device");
}

void add_solve_options(Parser& parser, Arguments& to) {
  parser.choice("--backend", to.options.backend, {"auto", "cpu", "cuda"},
                "Default: auto, which takes a GPU if one works");
  parser.number("--device", "N", to.options.device, 0, "Which GPU");
  parser.number("--threads", "N", to.options.threads, 1, "Default: every core");
  add_kernel_options(parser, to.options);
  parser.path("--out", "DIR", to.folder, "Where results go; default: FILE.out");
}

void add_run_options(Parser& parser, RunOptions& to) {
  parser.number("--steps", "N", to.steps, std::int64_t{0}, "Stop after N accepted steps");
  parser.path("--sample", "POINTS.csv", to.sample_file, "Write the final solution at these points");
  parser.path("--restart", "CHECKPOINT", to.restart, "Continue an earlier run");
  parser.number("--checkpoint-every", "SECONDS", to.checkpoint_seconds, 0.0,
                "Default: 300; 0 leaves only the last");
  parser.flag("--overwrite", to.overwrite, "Discard an unfinished run in DIR");
  parser.flag("--no-animation{false}", to.animation, "Do not draw animation.webp");
}

void add_emit_options(Parser& parser, Arguments& to) {
  parser.choice("--target", to.target, {"cpu", "cuda", "ptx", "cubin"}, "Default: cpu");
  parser.text("--arch", "sm_XX", "Default: sm_80", [&](const auto& word) { to.arch = word; });
  parser.path("-o,--output", "FILE", to.output, "Default: standard output");
  add_kernel_options(parser, to.options);
}

void add_converge_options(Parser& parser, ConvergenceOptions& to) {
  parser.each("--orders", "N,N,...", "Default: the program's order", [&](const auto& list) {
    for (const std::string& word : CLI::detail::split(list, ',')) {
      to.orders.push_back(Parser::read_number("--orders", CLI::detail::trim_copy(word), 1));
    }
  });
  parser.number("--levels", "N", to.levels, 1, "Meshes, each twice as fine; default: 4");
}

void add_bench_options(Parser& parser, BenchmarkOptions& to) {
  parser.number("--seconds", "SECONDS", to.seconds, 0.001, "How long to time steps; default: 1");
  parser.number("--steps", "N", to.steps, std::int64_t{1}, "Time N steps instead");
}

void add_plot_options(Parser& parser, Arguments& arguments) {
  PlotOptions& to = arguments.picture;
  const auto with = [&to](auto read) { return [&to, read](auto& word) { read(word, to); }; };
  parser.path("FILE.out", "", arguments.file, "A run's output folder")->required();
  parser.each("--columns", "NAME,...", "Default: those of final.png", with(read_columns));
  parser.text("--frame", "N", "From 0, or from -1 backwards; default: the last", with(read_frame));
  parser.text("--time", "T", "The frame nearest to this time", with(read_time));
  parser.flag("--animate", to.animate, "All frames on one scale, as a WebP file");
  parser.flag("--monitors", to.monitors, "The monitors against time");
  parser.each("--window", "x=LOW:HIGH,...", "The part to show", with(read_window));
  parser.text("--slice", "z=PLACE", "The plane through a 3D run", with(read_slice));
  parser.each("--limits", "[NAME=]LOW:HIGH,...", "Of the values; an end may be left out",
              with(read_limits));
  parser.choice("--scale", to.scale, {"linear", "log", "diverging"}, "Default: linear");
  parser.flag("--mesh", to.mesh, "Draw the cells' edges");
  parser.number("--contours", "N", to.contours, 0, "Draw N contours");
  parser.flag("--lines-only", to.lines_only, "The mesh and the contours, without colours");
  parser.flag("--schlieren", to.schlieren, "Shade by the gradient's length");
  parser.each("--data", "TABLE.csv", "Lay measurements over monitors or a 1D result",
              [&to](const auto& word) { to.data.emplace_back(word); });
  parser.text("--title", "TEXT", "Default: the time", [&to](const auto& word) { to.title = word; });
  parser.number("--resolution", "R", to.resolution, 0.25,
                "Times that of final.png; default: 2, or 1 for an animation");
  parser.path("-o,--output", "FILE", to.file, "Default: plot.png or plot.webp in the folder");
  parser.flag("-q,--quiet", arguments.quiet, "Print only errors");
  parser.flag("--alone", arguments.alone, "Under mpiexec or srun, do not join the other ranks");
}

void add_options(CLI::App& app, Arguments& to) {
  Parser parser(app);
  if (to.verb == Verb::Plot) return add_plot_options(parser, to);
  add_program_options(parser, to);
  if (to.verb == Verb::Emit) return add_emit_options(parser, to);
  if (to.verb == Verb::Check) return add_precision_option(parser, to.options);
  add_solve_options(parser, to);
  if (to.verb == Verb::Run) add_run_options(parser, to.run);
  if (to.verb == Verb::Converge) add_converge_options(parser, to.study);
  if (to.verb == Verb::Bench) add_bench_options(parser, to.plan);
}

TypedCommand as_typed(const CLI::App& app, const std::string& verb,
                      const std::vector<std::string>& words) {
  TypedCommand typed{.verb = verb, .words = words};
  for (const VerbHelp& each : verbs) typed.verbs.emplace_back(each.name);
  for (const CLI::Option* option : app.get_options()) {
    const bool takes_value = option->get_items_expected_min() > 0;
    for (const std::string& name : option->get_lnames()) typed.options["--" + name] = takes_value;
    for (const std::string& name : option->get_snames()) typed.options["-" + name] = takes_value;
  }
  return typed;
}

Arguments parse_command(std::vector<std::string> words) {
  const VerbHelp* verb = std::ranges::find(verbs, words.empty() ? "" : words[0], &VerbHelp::name);
  std::string name = "dgcc";
  if (verb == std::end(verbs)) {
    verb = &verbs[0];
  } else {
    name += " " + words[0];
    words.erase(words.begin());
  }

  Arguments arguments{.verb = verb->verb};
  CLI::App app(verb->description, name);
  app.get_formatter()->column_width(36);
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", "dgcc " + version(), "Print the version");
  if (verb->verb == Verb::Run) app.footer(run_footer);
  add_options(app, arguments);
  const TypedCommand typed = as_typed(app, name == "dgcc" ? "" : std::string(verb->name), words);
  try {
    std::ranges::reverse(words);  // As CLI11 wants them.
    app.parse(words);
    refuse_stray_words(typed);
  } catch (const CLI::CallForHelp&) {
    arguments.reply = app.help();
  } catch (const CLI::CallForVersion& request) {
    arguments.reply = std::string(request.what()) + "\n";
  } catch (const CLI::RequiredError&) {
    refuse_stray_words(typed);
    if (verb->verb == Verb::Plot) {
      throw UsageError("no folder is named; the usage is 'dgcc plot FILE.out [OPTIONS]'");
    }
    throw UsageError("no program is named; the usage is '" + name + " FILE.claw [OPTIONS]', and '" +
                     name + " --help' lists the options");
  } catch (const CLI::ParseError& error) {
    refuse_stray_words(typed);
    throw UsageError(std::string(error.what()) + "; see '" + name + " --help'");
  }
  if (arguments.folder.empty()) arguments.folder = arguments.file.stem() += ".out";
  if (std::error_code absent; is_directory(arguments.run.restart, absent)) {
    arguments.run.restart /= "checkpoint";
  }
  return arguments;
}

}  // namespace

Arguments parse_arguments(std::vector<std::string> words) {
  // A program whose file is called `plot` runs, unless the words cannot mean that.
  if (std::error_code absent;
      !words.empty() && words[0] == "plot" && std::filesystem::is_regular_file("plot", absent)) {
    std::vector<std::string> as_run = words;
    as_run.insert(as_run.begin(), "run");
    try {
      return parse_command(as_run);
    } catch (const UsageError&) {
      return parse_command(std::move(words));
    }
  }
  return parse_command(std::move(words));
}

bool runs_alone(const std::vector<std::string>& words) {
  try {
    const Arguments arguments = parse_arguments(words);
    return arguments.alone || !arguments.reply.empty();
  } catch (const std::exception&) {
    // The fault is reported when the words are read again, by one of the ranks.
    return words.empty() || std::ranges::count(words, "--alone") > 0;
  }
}

}  // namespace dgcc::command

#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "dgcc/dgcc.h"

namespace dgcc::command {

enum class Verb { Run, Check, Emit, Converge, Bench, Plot };

/// A command line, understood.
struct Arguments {
  std::string reply;  ///< To `--help` or `--version`. If there is one, nothing else is to be done.
  Verb verb = Verb::Run;
  std::filesystem::path file;
  std::vector<std::pair<std::string, std::string>> overrides;
  Options options;
  bool quiet = false;
  bool alone = false;
  std::filesystem::path folder;

  RunOptions run;
  ConvergenceOptions study;
  BenchmarkOptions plan;
  PlotOptions picture;
  Target target = Target::Cpu;
  std::string arch = "sm_80";
  std::filesystem::path output;
};

/// Throws UsageError.
Arguments parse_arguments(std::vector<std::string> words);

/// Whether a command line is carried out without joining a launcher's other ranks.
bool runs_alone(const std::vector<std::string>& words);

}  // namespace dgcc::command

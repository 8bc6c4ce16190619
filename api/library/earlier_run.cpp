#include "api/library/earlier_run.h"

#include <fmt/core.h>

#include "runtime/output/checkpoint.h"

namespace dgcc::api {
namespace {

namespace fs = std::filesystem;
using runtime::RunStatus;

runtime::CheckpointHeader header_of(const fs::path& path) {
  try {
    return runtime::read_checkpoint_header(path);
  } catch (const InputError& error) {
    std::vector<Diagnostic> diagnostics = error.diagnostics();
    diagnostics.push_back({Diagnostic::Severity::Note,
                           {},
                           "it may be an unfinished run's; pass --overwrite to replace it"});
    throw InputError(diagnostics);
  }
}

void set_aside(const RunOptions& options, double t) {
  const fs::path kept = options.folder / set_aside_name;
  std::error_code error;
  fs::rename(options.folder / checkpoint_name, kept, error);
  if (error) throw InputError(fmt::format("cannot write '{}': {}", kept.string(), error.message()));
  if (!options.on_warning) return;
  options.on_warning({Diagnostic::Severity::Note,
                      {},
                      fmt::format("an earlier run here stopped unfinished at t = {:.6g}; its "
                                  "checkpoint is kept. To resume it, pass --restart '{}'; to "
                                  "discard such checkpoints, --overwrite",
                                  t, kept.string())});
}

}  // namespace

bool protect_earlier_run(const RunOptions& options, const runtime::Progress& start) {
  const fs::path path = options.folder / checkpoint_name;
  const bool is_restart = !options.restart.empty();
  std::error_code absent;
  if (fs::file_size(path, absent) == 0 || absent) return is_restart;
  if (fs::equivalent(path, options.restart, absent)) return false;
  if (options.overwrite) return true;

  const runtime::CheckpointHeader earlier = header_of(path);
  const bool is_continued = earlier.steps == start.steps && earlier.t == start.t;
  if (earlier.status == RunStatus::Finished || earlier.steps == 0 || is_continued) return true;
  if (earlier.status == RunStatus::StepLimit || earlier.status == RunStatus::Failed) {
    set_aside(options, earlier.t);
    return is_restart;
  }
  throw InputError(fmt::format(
      "'{0}' holds an unfinished run, at t = {1:.6g} after {2} steps. To resume it, pass "
      "--restart '{3}'; to discard it, --overwrite; or choose another folder with --out",
      options.folder.string(), earlier.t, earlier.steps, path.string()));
}

}  // namespace dgcc::api

#include "api/library/run_pictures.h"

#include <fmt/core.h>

#include <algorithm>

#include "api/library/animation.h"
#include "api/library/monitor_figure.h"
#include "runtime/output/atomic_file.h"
#include "runtime/output/gather.h"
#include "runtime/output/own_files.h"
#include "runtime/parallel/together.h"

namespace dgcc::api {
namespace {

constexpr const char* animation_name = "animation.webp";
constexpr const char* monitors_picture_name = "monitors.png";

// These keep the run's own animation cheap. `dgcc plot` has no such bounds.
constexpr std::size_t most_animated_frames = 101;
constexpr double animation_resolution = 0.7;

/// Collective. `draw` is too, and gives the bytes on rank 0.
void write_run_picture(runtime::Communicator& ranks, const RunOptions& options, const char* name,
                       const std::function<std::string()>& draw) {
  const std::filesystem::path path = options.folder / name;
  std::string bytes;
  try {
    on_first_rank(ranks, [&] {
      if (std::error_code absent;
          exists(symlink_status(path, absent)) && !runtime::is_own_file(path)) {
        throw InputError("a file that dgcc did not write has that name; move it");
      }
    });
    bytes = draw();
  } catch (const Error& error) {
    if (ranks.rank() != 0 || !options.on_warning) return;
    const Diagnostic& cause = error.diagnostics().front();
    options.on_warning({Diagnostic::Severity::Note, cause.place,
                        fmt::format("'{}' is left out: {}", path.string(), cause.message)});
    return;
  }
  on_first_rank(ranks, [&] { runtime::write_file(path, bytes); });
}

/// Every so many of the frames that are still there, and the last.
std::vector<runtime::ListedFrame> frames_to_animate(const std::filesystem::path& folder) {
  std::vector<runtime::ListedFrame> all = runtime::read_frame_list(folder / "solution.pvd");
  std::error_code absent;
  std::erase_if(all, [&](const auto& frame) { return !exists(frame.path, absent); });
  if (all.size() < 2) throw InputError("its frames are gone");
  const std::size_t stride = 1 + (all.size() - 2) / (most_animated_frames - 1);
  std::vector<runtime::ListedFrame> chosen;
  for (std::size_t i = 0; i + 1 < all.size(); i += stride) chosen.push_back(all[i]);
  chosen.push_back(all.back());
  return chosen;
}

std::string run_animation(Engine& engine, const std::filesystem::path& folder) {
  const runtime::Columns& columns = engine.columns();
  const runtime::FieldColumns& field = columns.fields[columns.plotted.front()];
  std::vector<runtime::ListedFrame> frames;
  together(engine.ranks(), [&] { frames = frames_to_animate(folder); });
  // On a network's disk, a rank may not see all frames yet.
  std::array counts = {1.0 * frames.size(), -1.0 * frames.size()};
  engine.ranks().maximum(counts);
  if (counts[0] != -counts[1]) throw InputError("the ranks see different frames; use 'dgcc plot'");
  return animate(frames,
                 {.columns = {columns.dim == 1 ? columns.names[field.first] : field.name},
                  .animate = true,
                  .resolution = animation_resolution},
                 engine.ranks());
}

}  // namespace

bool is_run_picture(std::string_view name) {
  return name == animation_name || name == monitors_picture_name;
}

void write_run_pictures(Engine& engine, const RunOptions& options, runtime::RunStatus status) {
  runtime::Communicator& ranks = engine.ranks();
  on_first_rank(ranks, [&] {
    const std::filesystem::path table = options.folder / "monitors.csv";
    if (!runtime::file_start(table).starts_with("t,")) return;
    runtime::Communicator alone;
    write_run_picture(alone, options, monitors_picture_name,
                      [&] { return draw(monitor_figure(table, {.resolution = 1})); });
  });
  // A job that is being ended has little time left, and its restart will draw every frame.
  const bool has_time = status != runtime::RunStatus::Interrupted;
  if (!options.animation || !has_time || engine.record().frames.size() < 3) return;
  write_run_picture(ranks, options, animation_name,
                    [&] { return run_animation(engine, options.folder); });
}

}  // namespace dgcc::api

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "api/library/animation.h"
#include "api/library/frame_plotter.h"
#include "api/library/monitor_figure.h"
#include "runtime/output/atomic_file.h"
#include "runtime/output/frames.h"
#include "runtime/output/own_files.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

namespace fs = std::filesystem;
using runtime::ListedFrame;

fs::path picture_path(const fs::path& folder, const PlotOptions& options) {
  const std::string extension = options.animate ? ".webp" : ".png";
  fs::path path = options.file.empty() ? folder / ("plot" + extension) : options.file;
  if (ascii_lower(path.extension().string()) != extension) {
    throw UsageError(
        fmt::format("{} is a {} file, so it cannot be named '{}'; end the name with {}",
                    options.animate ? "an animation" : "a picture",
                    options.animate ? "WebP" : "PNG", path.string(), extension));
  }
  if (std::error_code absent; exists(symlink_status(path, absent)) && !runtime::is_own_file(path)) {
    throw InputError(
        fmt::format("'{}' was not written by dgcc, which will not replace it; move it, "
                    "or name another file with -o",
                    path.string()));
  }
  return path;
}

fs::path result_in(const fs::path& folder, const char* name, const char* remedy) {
  std::error_code absent;
  if (!is_directory(folder, absent)) {
    throw InputError(fmt::format("'{}' is no folder; name a run's output folder, such as case.out",
                                 folder.string()));
  }
  if (exists(folder / name, absent)) return folder / name;
  throw InputError(fmt::format("'{}' holds no {}; {}", folder.string(), name, remedy));
}

const ListedFrame& chosen_frame(const std::vector<ListedFrame>& frames,
                                const PlotOptions& options) {
  if (options.time) {
    const double t =
        std::clamp(*options.time, frames.front().t, std::max(frames.front().t, frames.back().t));
    if (std::abs(t - *options.time) > 1e-5 * std::abs(t)) {
      throw UsageError(fmt::format("there is no frame near t = {}; they run from {:.6g} to {:.6g}",
                                   *options.time, frames.front().t, frames.back().t));
    }
    return *std::ranges::min_element(frames, {},
                                     [&](auto& frame) { return std::abs(frame.t - t); });
  }
  const int number = options.frame.value_or(-1);
  if (number < 0 && number >= -std::ssize(frames)) return frames.end()[number];
  const fs::path stem = fs::path(runtime::Frame{number}.files()[0]).stem();
  for (const ListedFrame& frame : frames) {
    if (frame.path.stem() == stem) return frame;
  }
  throw UsageError(fmt::format("there is no frame {}; the run has {}, from {} to {}", number,
                               frames.size(), frames.front().path.filename().string(),
                               frames.back().path.filename().string()));
}

std::string picture_bytes(const fs::path& folder, const PlotOptions& options) {
  if (options.monitors) {
    return draw(monitor_figure(
        result_in(folder, "monitors.csv", "give the program a monitor, and run it"), options));
  }
  const fs::path list = result_in(folder, "solution.pvd", "name the output folder of a run");
  const std::vector<ListedFrame> frames = runtime::read_frame_list(list);
  if (frames.empty()) {
    throw InputError(Place{.file = list},
                     "this lists no frame yet; wait for the run, or repeat it");
  }
  if (runtime::Communicator alone; options.animate) return animate(frames, options, alone);
  const ListedFrame& frame = chosen_frame(frames, options);
  const FramePlotter plotter(frame, options);
  const auto check_and_draw = [&](const auto& figure) {
    require_something_to_show(options, plotter.panels(), extents_of(figure));
    return draw(figure);
  };
  return std::visit(check_and_draw, plotter.figure(frame));
}

}  // namespace
}  // namespace dgcc::api

std::filesystem::path dgcc::plot(const std::filesystem::path& folder, const PlotOptions& options) {
  api::validate(options);
  std::filesystem::path path = api::picture_path(folder, options);
  runtime::write_file(path, api::picture_bytes(folder, options));
  return path;
}

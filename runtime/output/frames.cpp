#include "runtime/output/frames.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "runtime/output/gather.h"
#include "runtime/output/own_files.h"
#include "runtime/output/vtu.h"
#include "runtime/parallel/together.h"

namespace dgcc::runtime {

std::vector<std::string> Frame::files() const {
  const std::string stem =
      number == off_schedule ? "solution_stopped" : fmt::format("solution_{:04}", number);
  if (pieces == 1) return {stem + ".vtu"};
  std::vector<std::string> names = {stem + ".pvtu"};
  for (int piece = 0; piece < pieces; ++piece) {
    names.push_back(fmt::format("{}_{}.vtu", stem, piece));
  }
  return names;
}

PendingFrame::PendingFrame(std::filesystem::path folder, int number, const Solution& solution,
                           std::size_t room)
    : folder_(std::move(folder)),
      solution_(solution),
      frame_{.number = number, .t = solution.solver.progress().t, .pieces = solution.ranks.size()} {
  const std::vector<std::string> files = frame_.files();
  const std::string& piece = std::span(files).last(frame_.pieces)[solution.ranks.rank()];
  together(solution.ranks, [&] {
    const auto file = std::make_shared<VtuFile>(folder_ / piece, solution, room);
    // Where no thread can be started, the work is left to `finish`.
    stamp_ =
        std::async(std::launch::async | std::launch::deferred, [file] { return file->finish(); });
  });
}

bool PendingFrame::is_ready() const {
  return stamp_.wait_for(std::chrono::seconds(0)) != std::future_status::timeout;
}

Frame PendingFrame::finish() {
  Communicator& ranks = solution_.ranks;
  double stamp = 0;
  together(ranks, [&] { stamp = stamp_.get(); });
  ranks.maximum({&stamp, 1});
  frame_.stamp = static_cast<std::uint32_t>(stamp);
  if (frame_.pieces > 1) {
    const std::vector<std::string> files = frame_.files();
    on_first_rank(ranks, [&] {
      write_pvtu(folder_ / files[0], solution_, std::span(files).subspan(1), frame_.stamp);
    });
  }
  return frame_;
}

Frame write_frame(const std::filesystem::path& folder, int number, const Solution& solution) {
  return PendingFrame(folder, number, solution, 0).finish();
}

bool holds_frame(const std::filesystem::path& folder, const Frame& frame) {
  const std::vector<std::string> files = frame.files();
  return file_start(folder / files[0]).starts_with(xml_prologue(frame.stamp)) &&
         std::ranges::all_of(files, [&](const auto& name) { return is_own_file(folder / name); });
}

}  // namespace dgcc::runtime

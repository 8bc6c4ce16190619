#include "runtime/output/frames.h"

#include <fmt/core.h>

#include <algorithm>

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

Frame write_frame(const std::filesystem::path& folder, int number, const Solution& solution) {
  Communicator& ranks = solution.ranks;
  Frame frame{.number = number, .t = solution.solver.progress().t, .pieces = ranks.size()};
  const std::vector<std::string> files = frame.files();
  const auto pieces = std::span(files).last(frame.pieces);
  double stamp = 0;
  together(ranks, [&] { stamp = write_vtu(folder / pieces[ranks.rank()], solution); });
  ranks.maximum({&stamp, 1});
  frame.stamp = static_cast<std::uint32_t>(stamp);
  if (frame.pieces > 1) {
    on_first_rank(ranks, [&] { write_pvtu(folder / files[0], solution, pieces, frame.stamp); });
  }
  return frame;
}

bool holds_frame(const std::filesystem::path& folder, const Frame& frame) {
  const std::vector<std::string> files = frame.files();
  return file_start(folder / files[0]).starts_with(xml_prologue(frame.stamp)) &&
         std::ranges::all_of(files, [&](const auto& name) { return is_own_file(folder / name); });
}

}  // namespace dgcc::runtime

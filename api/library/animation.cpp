#include "api/library/animation.h"

#include <algorithm>
#include <cmath>

#include "api/library/frame_plotter.h"
#include "runtime/output/gather.h"
#include "runtime/output/plot/webp.h"
#include "runtime/parallel/together.h"

namespace dgcc::api {
namespace {

using runtime::Extent;
using runtime::Figure;
using runtime::ListedFrame;

/// The scales need all frames before any is drawn. Those that fit in this are not read twice.
constexpr std::size_t kept_figure_bytes = 48 << 20;

std::size_t panel_bytes(const runtime::MapPanel& panel) {
  return std::span(panel.values).size_bytes();
}
std::size_t panel_bytes(const runtime::CurvePanel& panel) {
  return std::span(panel.curves[0].points).size_bytes();
}

/// Time passes evenly, even where a restart has changed the frames' spacing.
int milliseconds_of(const std::vector<ListedFrame>& frames, std::size_t index) {
  constexpr int last_pause = 1000;
  if (index + 1 == frames.size()) return last_pause;
  const double gaps = frames.size() - 1.0;
  const double mean = std::clamp(5000 / gaps, 40.0, 500.0);
  const double share = (frames[index + 1].t - frames[index].t) / (frames.back().t - frames[0].t);
  // Browsers slow down much shorter frames.
  return static_cast<int>(
      std::lround(std::clamp(share > 0 ? mean * gaps * share : 0, 20.0, 5000.0)));
}

void share_extents(runtime::Communicator& ranks, std::vector<Extent>& extents) {
  for (Extent& extent : extents) {
    std::array ends = {-extent.low, extent.high, -extent.least_positive};
    ranks.maximum(ends);
    extent = {-ends[0], ends[1], -ends[2]};
  }
}

}  // namespace

std::string animate(std::vector<ListedFrame> frames, const PlotOptions& options,
                    runtime::Communicator& ranks) {
  std::optional<FramePlotter> plotter;
  std::vector<Extent> extents;
  std::map<std::size_t, Figure> kept;
  together(ranks, [&] {
    plotter.emplace(frames.back(), options);
    std::erase_if(frames, [&](const ListedFrame& frame) { return !plotter->has_columns(frame); });
    extents.resize(plotter->panels().size());
    std::size_t bytes = 0;
    for (std::size_t index = ranks.rank(); index < frames.size(); index += ranks.size()) {
      Figure figure = plotter->figure(frames[index]);
      const auto measure = [&](const auto& each) {
        const std::vector<Extent> own = extents_of(each);
        for (std::size_t i = 0; i < own.size(); ++i) extents[i].include(own[i]);
        bytes += own.size() * panel_bytes(each.panels[0]);
      };
      std::visit(measure, figure);
      if (bytes <= kept_figure_bytes) kept.emplace(index, std::move(figure));
    }
  });
  share_extents(ranks, extents);
  require_something_to_show(options, plotter->panels(), extents);

  const auto encode = [&](auto figure) {
    for (std::size_t i = 0; i < extents.size(); ++i) figure.panels[i].rule.shared = extents[i];
    return encode_webp(render(figure));
  };
  std::vector<runtime::WebpFrame> encoded;
  for (std::size_t first = 0; first < frames.size(); first += ranks.size()) {
    std::string own;
    together(ranks, [&] {
      const std::size_t index = first + ranks.rank();
      if (index >= frames.size()) return;
      own = std::visit(encode, kept.contains(index) ? std::move(kept.at(index))
                                                    : plotter->figure(frames[index]));
    });
    for (const std::vector<std::byte>& bytes : ranks.all_gather(std::as_bytes(std::span(own)))) {
      if (ranks.rank() != 0 || bytes.empty()) continue;
      encoded.push_back({{reinterpret_cast<const char*>(bytes.data()), bytes.size()},
                         milliseconds_of(frames, encoded.size())});
    }
  }
  std::string file;
  on_first_rank(ranks, [&] { file = join_webp(encoded); });
  return file;
}

}  // namespace dgcc::api

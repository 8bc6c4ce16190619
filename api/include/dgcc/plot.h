// Pictures of a run's results, drawn from its output folder. dgcc/dgcc.h includes this.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace dgcc {

/// What `plot` draws. As they stand: the last frame's fields that `final.png` shows.
struct PlotOptions {
  /// An end that is left out follows the data.
  struct Range {
    std::optional<double> low = {}, high = {};
  };
  struct Slice {
    std::string axis = "z";
    double at = 0;
  };
  enum class Scale { Linear, Logarithmic, Diverging };

  std::vector<std::string> columns = {};  ///< Such as `rho`, `m` or `m_x`.
  std::optional<int> frame = {};          ///< By its file's number; -1 is the last.
  std::optional<double> time = {};        ///< The nearest frame to it.
  bool animate = false;                   ///< All frames, on one scale, as a WebP file.
  bool monitors = false;                  ///< `monitors.csv` against time, in place of a frame.

  std::map<std::string, Range> window = {};  ///< By axis: `x`, `y`, `z`, or `t` for monitors.
  std::optional<Slice> slice = {};           ///< In 3D.
  Range limits = {};                         ///< Of the values in each panel,
  std::map<std::string, Range> column_limits = {};  ///< but for these.
  Scale scale = Scale::Linear;

  bool mesh = false;
  int contours = 0;
  bool lines_only = false;  ///< The mesh and the contours, without colours.
  bool schlieren = false;   ///< The length of each column's gradient.
  /// Tables of measurements, to be laid over monitors or a 1D result.
  std::vector<std::filesystem::path> data = {};

  std::optional<std::string> title = {};  ///< In place of the time.
  std::optional<double> resolution = {};  ///< In that of `final.png`: 2, or 1 for an animation.
  std::filesystem::path file = {};        ///< `plot.png` or `plot.webp` in the folder.
};

/// Draws without solving, on this process alone, and gives the file's path. The run may still be
/// going on. A file that dgcc did not write is never replaced.
std::filesystem::path plot(const std::filesystem::path& folder, const PlotOptions& options = {});

}  // namespace dgcc

#pragma GCC visibility pop

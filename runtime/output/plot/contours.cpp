#include "runtime/output/plot/contours.h"

#include <algorithm>
#include <cmath>

namespace dgcc::runtime {
namespace {

struct ValueAt {
  Pixel place;
  double value = 0;
};

void add_contours(const std::array<ValueAt, 3>& triangle, std::span<const double> levels,
                  std::vector<Segment>& segments) {
  if (!std::isfinite(triangle[0].value + triangle[1].value + triangle[2].value)) return;
  const auto [low, high] = std::minmax({triangle[0].value, triangle[1].value, triangle[2].value});
  for (auto level = std::ranges::upper_bound(levels, low); level != levels.end() && *level <= high;
       ++level) {
    Segment& segment = segments.emplace_back();
    for (int i = 0, count = 0; i < 3; ++i) {
      const ValueAt& a = triangle[i];
      const ValueAt& b = triangle[(i + 1) % 3];
      if ((a.value < *level) == (b.value < *level)) continue;
      const double share = (*level - a.value) / (b.value - a.value);
      segment[count++] = {std::lerp(a.place.x, b.place.x, share),
                          std::lerp(a.place.y, b.place.y, share)};
    }
  }
}

}  // namespace

std::vector<Segment> contour_segments(std::span<const double> values, int width,
                                      std::span<const double> levels) {
  std::vector<Segment> segments;
  if (levels.empty()) return segments;
  const auto at = [&](int column, int row) {
    return ValueAt{{column + 0.5, row + 0.5}, values[row * width + column]};
  };
  for (int row = 1; row < std::ssize(values) / width; ++row) {
    for (int column = 1; column < width; ++column) {
      for (const ValueAt& corner : {at(column - 1, row), at(column, row - 1)}) {
        add_contours({at(column - 1, row - 1), corner, at(column, row)}, levels, segments);
      }
    }
  }
  return segments;
}

}  // namespace dgcc::runtime

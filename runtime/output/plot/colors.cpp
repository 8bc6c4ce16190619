#include <algorithm>
#include <cmath>

#include "runtime/output/plot/figure.h"

namespace dgcc::runtime {
namespace {

Color blend_of(std::span<const Color> samples, double fraction) {
  const int intervals = static_cast<int>(samples.size()) - 1;
  const double place = std::clamp(fraction, 0.0, 1.0) * intervals;
  const int below = std::min(static_cast<int>(place), intervals - 1);
  Color color = 0;
  for (const int shift : {16, 8, 0}) {
    const double from = samples[below] >> shift & 0xff;
    const double to = samples[below + 1] >> shift & 0xff;
    color |= static_cast<Color>(std::lround(std::lerp(from, to, place - below))) << shift;
  }
  return color;
}

}  // namespace

Color series_color(std::size_t index) {
  // Okabe and Ito's palette.
  constexpr Color colors[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000};
  return colors[index % std::size(colors)];
}

Color map_color(double fraction) {
  // Evenly spaced samples of the map by Smith and van der Walt.
  constexpr Color samples[] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                               0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
  return blend_of(samples, fraction);
}

Color diverging_color(double fraction) {
  // Brewer's red and blue.
  constexpr Color samples[] = {0x053061, 0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7,
                               0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b, 0x67001f};
  return blend_of(samples, fraction);
}

}  // namespace dgcc::runtime

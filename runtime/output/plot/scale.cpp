#include "runtime/output/plot/scale.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace dgcc::runtime {
namespace {

int decade(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9)); }

std::string power_of_ten(int exponent) {
  static constexpr const char* digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = exponent < 0 ? "10⁻" : "10";
  for (const char digit : std::to_string(std::abs(exponent))) text += digits[digit - '0'];
  return text;
}

/// The least of 1, 2 or 5 times a power of ten that is no less than `least`.
double round_step(double least) {
  const double power = std::pow(10.0, decade(least));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

}  // namespace

void Extent::include(double value) {
  if (!std::isfinite(value)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

Scale Scale::linear(Extent extent, double margin) {
  constexpr double largest = 1e300;  // Keeps differences, and their inverses, finite.
  double low = std::clamp(extent.low, -largest, largest);
  double high = std::clamp(extent.high, -largest, largest);
  const double size = std::max(std::abs(low), std::abs(high));
  if (low > high || size < 1e10 / largest) {
    low = 0;
    high = 1;
  } else if (high - low < 1e-11 * size) {
    low -= 0.1 * size;
    high += 0.1 * size;
  }
  Scale scale;
  const double width = high - low;
  scale.low_ = low - margin * width;
  scale.high_ = high + margin * width;
  if (width < 2e-3 * size) {
    const double unit = std::pow(10.0, decade(width) + 1);
    scale.offset_ = std::round((low + high) / 2 / unit) * unit;
  }
  const int exponent =
      decade(std::max(std::abs(low - scale.offset_), std::abs(high - scale.offset_)));
  scale.exponent_ = exponent > 3 || exponent < -1 ? exponent : 0;
  return scale;
}

Scale Scale::logarithmic(Extent extent) {
  if (extent.low > extent.high) extent = {1, 10};
  Scale scale;
  scale.is_logarithmic_ = true;
  const double low = std::log10(extent.low);
  const double high = std::log10(extent.high);
  const double margin = std::max(0.06 * (high - low), (0.8 - (high - low)) / 2);
  scale.low_ = low - margin;
  scale.high_ = high + margin;
  return scale;
}

double Scale::fraction(double value) const {
  return ((is_logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
}

std::vector<Tick> Scale::ticks(double count) const {
  if (is_logarithmic_) return logarithmic_ticks(count);
  const double unit = std::pow(10.0, exponent_);
  const double low = (low_ - offset_) / unit;
  const double high = (high_ - offset_) / unit;
  const double step = round_step((high - low) / std::max(count, 2.5));
  const int decimals = std::max(0, -decade(step));
  std::vector<Tick> ticks;
  const double slack = 1e-3 * (high - low);  // Less than a pixel.
  for (auto i = std::llround(std::ceil((low - slack) / step)); i * step <= high + slack; ++i) {
    ticks.push_back({offset_ + i * step * unit,
                     fmt::format("{}{:.{}f}", i < 0 ? "−" : "", std::abs(i * step), decimals)});
  }
  return ticks;
}

std::vector<Tick> Scale::logarithmic_ticks(double count) const {
  const int stride = std::max(1, static_cast<int>(std::ceil((high_ - low_) / count)));
  const bool is_short = high_ - low_ < 2;
  std::vector<Tick> ticks;
  for (int exponent = static_cast<int>(std::floor(low_)); exponent <= high_; ++exponent) {
    for (const int factor : {1, 2, 5}) {
      const double value = factor * std::pow(10.0, exponent);
      const bool is_shown = is_short || (factor == 1 && exponent % stride == 0);
      if (!is_shown || fraction(value) < 0 || fraction(value) > 1) continue;
      const std::string power = power_of_ten(exponent);
      ticks.push_back({value, is_short && std::abs(exponent) <= 3 ? fmt::format("{:g}", value)
                              : factor == 1                       ? power
                                            : fmt::format("{}×{}", factor, power)});
    }
  }
  return ticks;
}

std::string Scale::caption(const std::string& name) const {
  std::string text = name;
  if (offset_ != 0) text += fmt::format(" {} {:.12g}", offset_ < 0 ? "+" : "−", std::abs(offset_));
  if (exponent_ == 0) return text;
  return fmt::format("{} / {}", offset_ != 0 ? "(" + text + ")" : text, power_of_ten(exponent_));
}

}  // namespace dgcc::runtime

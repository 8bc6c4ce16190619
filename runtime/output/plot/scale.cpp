#include "runtime/output/plot/scale.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace dgcc::runtime {
namespace {

/// A logarithmic scale of fewer decades has too few round powers for its ticks.
constexpr double fewest_decades = 0.75;
/// Below this share of the largest value there is only round-off.
constexpr double least_share = 1e-16;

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
  if (value > 0) least_positive = std::min(least_positive, value);
}

void Extent::include(const Extent& other) {
  for (const double value : {other.low, other.high, other.least_positive}) include(value);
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

Scale Scale::between(double low, double high, bool is_logarithmic) {
  Scale scale = linear({low, high});
  if (!is_logarithmic) return scale;
  const bool is_widened = scale.high_ > high && scale.low_ > 0;
  scale.is_logarithmic_ = true;
  scale.low_ = std::log10(is_widened ? scale.low_ : low);
  scale.high_ = std::log10(is_widened ? scale.high_ : high);
  if (scale.high_ - scale.low_ >= fewest_decades) scale.offset_ = scale.exponent_ = 0;
  return scale;
}

Scale Scale::by_rule(const ScaleRule& rule, Extent extent, double margin) {
  extent.include(rule.shared);
  const auto [given_low, given_high] = rule.limits;
  const bool is_logarithmic = rule.spacing == Spacing::Logarithmic;
  if (is_logarithmic) {
    extent = extent.high > 0
                 ? Extent{std::max(extent.least_positive, least_share * extent.high), extent.high}
                 : Extent{1, 10};
  } else if (rule.spacing == Spacing::Diverging) {
    const double size = std::abs(given_high.value_or(
        given_low.value_or(extent.low > extent.high ? 0 : std::max(-extent.low, extent.high))));
    extent = size > 0 ? Extent{-size, size} : Extent{-1, 1};
  }
  if (!is_logarithmic && !given_low && !given_high) return linear(extent, margin);

  double low = given_low.value_or(extent.low);
  double high = given_high.value_or(extent.high);
  // All the values may lie beyond the one limit that is given.
  if (given_low && !(low < high)) high = low + (low == 0 ? 1 : std::abs(low));
  if (given_high && !(low < high)) low = high - (high == 0 ? 1 : std::abs(high) / 2);
  Scale scale = between(low, high, is_logarithmic);
  const double room = margin * (scale.high_ - scale.low_);
  if (!given_low) scale.low_ -= room;
  if (!given_high) scale.high_ += room;
  return scale;
}

double Scale::value(double fraction) const {
  const double place = std::lerp(low_, high_, fraction);
  return is_logarithmic_ ? std::pow(10.0, place) : place;
}

double Scale::fraction(double value) const {
  return ((is_logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
}

std::vector<Tick> Scale::ticks(double count) const {
  const bool has_powers = offset_ == 0 && exponent_ == 0 && high_ - low_ >= fewest_decades;
  if (is_logarithmic_ && has_powers) return logarithmic_ticks(count);
  const double unit = std::pow(10.0, exponent_);
  const double low = (value(0) - offset_) / unit;
  const double high = (value(1) - offset_) / unit;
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
      if (!is_shown || std::abs(fraction(value) - 0.5) > 0.501) continue;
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

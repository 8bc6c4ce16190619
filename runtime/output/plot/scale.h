#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace dgcc::runtime {

/// The finite values seen so far.
struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
  double least_positive = std::numeric_limits<double>::infinity();

  void include(double value);
  void include(const Extent& other);
};

/// The ends of a scale. One that is left out follows the values.
struct Limits {
  std::optional<double> low, high;
};

enum class Spacing { Linear, Logarithmic, Diverging };

/// How a quantity's scale is chosen.
struct ScaleRule {
  Spacing spacing = Spacing::Linear;
  Limits limits;
  Extent shared;  ///< Other figures' values, which it has to hold too.
};

struct Tick {
  double value = 0;
  std::string label;
};

/// The numbers along an axis or a colour bar.
class Scale {
 public:
  /// An extent that is empty, or differs only by round-off, is widened. `margin` is a share of it.
  static Scale linear(Extent extent, double margin = 0);
  /// For positive values.
  static Scale logarithmic(Extent extent);
  /// The margin is left at the ends that the rule does not give. A diverging scale without limits
  /// has 0 in its middle.
  static Scale by_rule(const ScaleRule& rule, Extent extent, double margin = 0);

  /// 0 at the low end and 1 at the high end.
  double fraction(double value) const;
  double value(double fraction) const;
  /// Round values, no more than about `count` of them.
  std::vector<Tick> ticks(double count) const;
  /// The quantity's name, with the offset and the power of ten that the ticks leave out.
  std::string caption(const std::string& name) const;

 private:
  static Scale between(double low, double high, bool is_logarithmic);
  std::vector<Tick> logarithmic_ticks(double count) const;

  bool is_logarithmic_ = false;
  double low_ = 0;  ///< On a logarithmic scale, the exponent.
  double high_ = 1;
  double offset_ = 0;
  int exponent_ = 0;
};

}  // namespace dgcc::runtime

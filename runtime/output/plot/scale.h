#pragma once

#include <limits>
#include <string>
#include <vector>

namespace dgcc::runtime {

/// The finite values seen so far.
struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value);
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

  /// 0 at the low end and 1 at the high end.
  double fraction(double value) const;
  /// Round values, no more than about `count` of them.
  std::vector<Tick> ticks(double count) const;
  /// The quantity's name, with the offset and the power of ten that the ticks leave out.
  std::string caption(const std::string& name) const;

 private:
  std::vector<Tick> logarithmic_ticks(double count) const;

  bool is_logarithmic_ = false;
  double low_ = 0;  ///< On a logarithmic scale, the exponent.
  double high_ = 1;
  double offset_ = 0;
  int exponent_ = 0;
};

}  // namespace dgcc::runtime

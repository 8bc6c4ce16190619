#pragma once

// Sizes of variables and sensors that no rotation changes.

#include "templates/law/inputs.h"

namespace dgcc::kernels {

/// Each entry's size, where a vector's entries all get its length, which no rotation changes. To
/// spare a root at each node, that is left squared until `unsquared`.
template <int Count, class FirstOf>
DGCC_INLINE Values<Count> magnitudes(const Values<Count>& values, FirstOf first_of) {
  Values<Count> result{};
  unrolled<Count>([&](int i) {
    const bool is_alone = first_of(i) == i && (i + 1 == Count || first_of(i + 1) != i);
    result[first_of(i)] += is_alone ? fabs(values[i]) : values[i] * values[i];
  });
  unrolled<Count>([&](int i) { result[i] = result[first_of(i)]; });
  return result;
}

template <int Count, class FirstOf>
DGCC_INLINE bool is_in_vector(int i, FirstOf first_of) {
  return first_of(i) != i || (i + 1 < Count && first_of(i + 1) == i);
}

template <int Count, class FirstOf>
DGCC_INLINE Values<Count> unsquared(Values<Count> sizes, FirstOf first_of) {
  unrolled<Count>([&](int i) {
    if (is_in_vector<Count>(i, first_of)) sizes[i] = sqrt(sizes[i]);
  });
  return sizes;
}

struct ByVariable {
  DGCC_INLINE int operator()(int c) const { return first_of_variable(c); }
};
struct BySensor {
  DGCC_INLINE int operator()(int s) const { return first_of_sensor(s); }
};

}  // namespace dgcc::kernels

#pragma once

// The language's random numbers. The host and the kernels both compile this file, so they agree.

namespace dgcc::kernels {

/// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
constexpr unsigned long long avalanche(unsigned long long bits) {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

/// From the bits of two doubles, a number above 0 and below 1 that a float holds exactly.
constexpr double scrambled(unsigned long long first, unsigned long long second) {
  const unsigned long long seed = first << 1 == 0 ? 0 : first;  // Folding may change a zero's sign.
  const unsigned long long bits = avalanche(avalanche(seed + 0x9E3779B97F4A7C15) + (second << 1));
  return static_cast<unsigned>(bits >> 40 | 1) * 0x1p-24;
}

}  // namespace dgcc::kernels

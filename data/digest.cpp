#include "data/digest.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <cstdint>

namespace dgcc::data {

std::string digest_of(std::initializer_list<std::span<const double>> lists) {
  std::uint64_t state = 0;
  // Each step can be undone, so a change in any one number always shows.
  const auto mix = [&](std::uint64_t word) {
    word *= 0xBF58476D1CE4E5B9;
    state = (std::rotl(state, 29) ^ word ^ word >> 32) * 0x9E3779B97F4A7C15;
  };
  for (const std::span<const double> list : lists) {
    mix(list.size());
    // Adding 0 drops the sign of a zero.
    for (const double value : list) {
      mix(std::isnan(value) ? ~0ULL : std::bit_cast<std::uint64_t>(value + 0.0));
    }
  }
  return fmt::format("{:016x}", state);
}

}  // namespace dgcc::data

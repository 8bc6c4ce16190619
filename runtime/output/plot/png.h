#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace dgcc::runtime {

/// Rows of 0xRRGGBB pixels as a PNG file. Cairo's own writer takes several times as long as a small
/// solve, and cannot say who wrote the file.
std::string encode_png(std::span<const std::uint32_t> pixels, int width);

}  // namespace dgcc::runtime

// Animations as WebP files, which every browser plays.
#pragma once

#include <string>
#include <vector>

#include "runtime/output/plot/canvas.h"

namespace dgcc::runtime {

/// One frame, compressed without loss. It does not depend on the others, so any rank may make it.
std::string encode_webp(Image image);

struct WebpFrame {
  std::string bytes;
  int milliseconds = 0;
};

/// The file, of frames of one size, which play in a loop.
std::string join_webp(const std::vector<WebpFrame>& frames);

}  // namespace dgcc::runtime

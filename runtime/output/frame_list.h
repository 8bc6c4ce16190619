#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "runtime/output/atomic_file.h"
#include "runtime/output/frames.h"

namespace dgcc::runtime {

/// The `.pvd` file, which lists frames by their times. It is whole at every moment, and yet a frame
/// costs the same however many came before: each is written into blanks before the closing tags,
/// and the file is replaced only when those run out, with twice the room.
class FrameList {
 public:
  FrameList(std::filesystem::path path, const std::vector<Frame>& frames);

  void add(const Frame& frame);
  /// Drops the blanks.
  void trim() { rewrite(0); }

 private:
  void remember(const Frame& frame);
  void rewrite(std::size_t blanks);

  std::filesystem::path path_;
  std::string entries_;
  std::uint32_t stamp_ = 0;
  std::unique_ptr<AtomicFile> file_;
  std::size_t blanks_begin_ = 0;
  std::size_t blanks_end_ = 0;
};

}  // namespace dgcc::runtime

#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// A snapshot for ParaView: one `.vtu` file, or a `.pvtu` with a `.vtu` from each rank.
struct Frame {
  static constexpr int off_schedule = -1;

  int number = 0;  ///< Or `off_schedule`, for the state at which a run ended early.
  double t = 0;
  int pieces = 1;
  std::uint32_t stamp = 0;  ///< A checksum in the first file, which tells it from another run's.

  /// The file to open comes first.
  std::vector<std::string> files() const;
};

/// Collective.
Frame write_frame(const std::filesystem::path& folder, int number, const Solution& solution);

/// Whether the folder holds this very frame.
bool holds_frame(const std::filesystem::path& folder, const Frame& frame);

}  // namespace dgcc::runtime

#pragma once

#include <cstdint>
#include <filesystem>
#include <future>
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

/// A frame that a thread of its own compresses and writes, so that the solver may step meanwhile.
/// The destructor waits for the thread.
class PendingFrame {
 public:
  /// Collective. Keeps up to `room` bytes of values for the thread, and compresses the rest itself.
  PendingFrame(std::filesystem::path folder, int number, const Solution& solution,
               std::size_t room);

  /// Whether this rank's piece is written, or has failed.
  bool is_ready() const;
  /// Collective, and called once. Waits for all pieces, and throws what any of them met.
  Frame finish();

 private:
  std::filesystem::path folder_;
  Solution solution_;
  Frame frame_;
  std::future<std::uint32_t> stamp_;
};

/// Collective. The same at once, in little memory.
Frame write_frame(const std::filesystem::path& folder, int number, const Solution& solution);

/// Whether the folder holds this very frame.
bool holds_frame(const std::filesystem::path& folder, const Frame& frame);

}  // namespace dgcc::runtime

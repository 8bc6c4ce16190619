#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "dgcc/dgcc.h"

namespace dgcc::command {

/// On a terminal, one line that is redrawn; elsewhere, plain lines at growing intervals.
class Progress {
 public:
  Progress(const Solver& solver, std::optional<std::int64_t> step_limit);
  ~Progress();

  void update(const Step& step);
  /// Makes room on a terminal for a message.
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  /// How much of the work since the first step seen is done.
  double share_done(const Step& step) const;

  const Solver& solver_;
  std::optional<std::int64_t> step_limit_;
  bool is_terminal_;
  bool has_drawn_ = false;
  std::optional<Step> first_;
  Clock::time_point start_;
  double next_seconds_;
};

}  // namespace dgcc::command

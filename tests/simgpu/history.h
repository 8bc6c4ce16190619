// Races and reads of unwritten memory, found from who last touched each word.
#pragma once

#include <algorithm>
#include <cstdint>

namespace simgpu {

/// When an access was made, and by whom. Time ticks at every launch, block and barrier, and the
/// low bits hold the thread. 0 is never.
using Stamp = std::uint64_t;
constexpr Stamp several_threads = 2047;
constexpr Stamp tick = several_threads + 1;

struct History {
  Stamp written = 0;
  Stamp read = 0;
};

/// When the present launch, block and stretch between barriers began.
struct Clock {
  Stamp launch = 0;
  Stamp block = 0;
  Stamp phase = 0;
};

/// Records accesses, and gives the rule that one breaks, if any.
struct Recorder {
  Clock clock;
  bool is_global;    ///< Only global memory outlives a block, and no barrier orders two blocks.
  bool is_ordered;   ///< Atomic and volatile accesses leave no trace, so race only with plain ones.
  bool is_readonly;  ///< The read-only cache does not see this launch's stores.

  Stamp oldest_write() const { return is_global ? 1 : clock.block; }
  bool by_other_block(Stamp earlier) const {
    return is_global && earlier - clock.launch < clock.block - clock.launch;
  }
  bool races(Stamp earlier, Stamp self) const {
    return (earlier >= clock.phase && earlier != self) || by_other_block(earlier);
  }

  const char* read(History& word, Stamp self) const {
    // Most words were written well before, which one comparison shows.
    const Stamp settled = is_global ? clock.launch : clock.phase;
    if (word.written - oldest_write() >= settled - oldest_write()) [[unlikely]] {
      if (word.written < oldest_write()) return "unwritten memory";
      if (races(word.written, self)) return "race with another thread's write";
      if (is_readonly) return "stale read-only cache";
    }
    if (is_ordered || by_other_block(word.read)) return nullptr;
    const Stamp has_company = Stamp{word.read >= clock.phase} & Stamp{word.read != self};
    word.read = self | has_company * several_threads;
    return nullptr;
  }

  const char* write(History& word, Stamp self) const {
    if (races(word.written, self)) return "race with another thread's write";
    if (races(word.read, self)) return "race with another thread's read";
    word.written = is_ordered ? std::max(word.written, oldest_write()) : self;
    return nullptr;
  }
};

}  // namespace simgpu

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "tests/simgpu/history.h"

namespace simgpu {

enum class Space : std::uint8_t {
  Generic,
  Global,
  Shared,
  Local,
  Constant,
  Parameter,  ///< A kernel's, which is read-only.
  Argument,   ///< A called function's, of which each thread has its own.
};

/// Shared addresses must fit 32 bits. This turns one into a generic address.
constexpr std::uint64_t shared_window = std::uint64_t{1} << 53;
constexpr int shared_variable_bits = 24;

/// An allocation or a variable. Each lies far from all others, so an overrun cannot land in a
/// neighbour, and outside the host's address space, so the host crashes if it touches one.
class Region {
 public:
  Region(Space its_space, std::string its_name, std::size_t bytes);
  ~Region();
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;

  /// The live region at or near a generic address outside the shared window, or null.
  static Region* near(std::uint64_t address);

  bool is_per_thread() const { return space == Space::Local || space == Space::Argument; }
  bool contains(std::uint64_t address, std::size_t bytes) const {
    return bytes <= size && address - base <= size - bytes;
  }
  /// Makes room for this many copies: one, or one for each thread.
  void reserve(std::size_t copies);
  /// History is kept for the widest pieces that no access has yet split, as that is fastest.
  void split_history(std::uint64_t offsets_and_sizes);

  void mark_written(std::size_t offset, std::size_t bytes);
  bool is_written(std::size_t offset, std::size_t bytes);

  Space space;
  std::string name;
  std::size_t size;
  std::uint64_t base = 0;
  bool is_table = false;  ///< A module's variable. Only read-only ones are simulated.
  std::vector<std::byte> data;
  std::vector<History> history;
  int piece_bits = 3;

 private:
  std::size_t number_;
};

}  // namespace simgpu

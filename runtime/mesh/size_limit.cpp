#include "runtime/mesh/size_limit.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fstream>

#include "support/text.h"

namespace dgcc::runtime {
namespace {

/// So that the faces of hexes can be numbered in 32 bits.
constexpr double most_cells = INT32_MAX / 8;
// At the peak of connecting.
constexpr double bytes_per_cell = 130;
constexpr double bytes_per_cell_node = 28;

std::string describe_bytes(double bytes) {
  constexpr std::array units{"MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (bytes /= 1e6; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1e3;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::string describe_count(double count) {
  return count < 1e15 ? fmt::format("{:.0f}", count) : fmt::format("{:.3g}", count);
}

}  // namespace

double memory_limit() {
  double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit own{};
    if (getrlimit(resource, &own) == 0) limit = std::min(limit, static_cast<double>(own.rlim_cur));
  }
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    std::string word;
    std::ifstream(path) >> word;
    limit = std::min(limit, parse_real(word).value_or(limit));
  }
  return limit;
}

void check_size(const MeshSize& size, const Place& place) {
  const double needed =
      size.cells * bytes_per_cell + size.cell_nodes * bytes_per_cell_node + size.other_bytes;
  const double available = memory_limit();
  if (!(needed <= available)) {
    throw InputError(place, fmt::format("the mesh is too large: its {} cells need at least {} of "
                                        "memory, and there is {}; use fewer cells or a lower order",
                                        describe_count(size.cells), describe_bytes(needed),
                                        describe_bytes(available)));
  }
  if (size.cells > most_cells || size.cell_nodes > INT32_MAX) {
    throw InputError(place, fmt::format("the mesh is too large: it has {} cells with {} nodes in "
                                        "all, and the limits are {} and {}",
                                        describe_count(size.cells), describe_count(size.cell_nodes),
                                        describe_count(most_cells), INT32_MAX));
  }
}

}  // namespace dgcc::runtime

#include "runtime/mesh/size_limit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "runtime/device/host.h"

namespace dgcc::runtime {
namespace {

/// So that the faces of hexes can be numbered in 32 bits.
constexpr double most_cells = INT32_MAX / 8;
// At the peak of connecting.
constexpr double bytes_per_cell = 130;
constexpr double bytes_per_cell_node = 28;

std::string describe_count(double count) {
  return count < 1e15 ? fmt::format("{:.0f}", count) : fmt::format("{:.3g}", count);
}

}  // namespace

void check_size(const MeshSize& size, const Place& place) {
  const double needed =
      size.cells * bytes_per_cell + size.cell_nodes * bytes_per_cell_node + size.other_bytes;
  const std::size_t available = available_host_memory();
  if (!(needed <= static_cast<double>(available))) {
    const auto shown = static_cast<std::size_t>(std::min(needed, 1e19));
    throw InputError(place, fmt::format("the mesh is too large: its {} cells need at least {} of "
                                        "memory, and {}; use fewer cells or a lower order",
                                        describe_count(size.cells), describe_bytes(shown),
                                        describe_available_memory()));
  }
  if (size.cells > most_cells || size.cell_nodes > INT32_MAX) {
    throw InputError(place, fmt::format("the mesh is too large: it has {} cells with {} nodes in "
                                        "all, and the limits are {} and {}",
                                        describe_count(size.cells), describe_count(size.cell_nodes),
                                        describe_count(most_cells), INT32_MAX));
  }
}

}  // namespace dgcc::runtime

// time_grid FILE LOW HIGH: reads the part of a grid that lies under a square, looks up a million
// points in it, and prints the seconds and the memory that this took, as JSON.
#include <fmt/core.h>
#include <sys/resource.h>

#include "bench/mesh/timing.h"
#include "data/grid.h"

int main(int argc, char** argv) try {
  if (argc != 4) throw dgcc::UsageError("usage: time_grid FILE LOW HIGH");
  const double low = std::stod(argv[2]), high = std::stod(argv[3]);
  std::shared_ptr<const dgcc::data::Grid> grid;
  const double reading = dgcc::bench::seconds_for(
      [&] { grid = dgcc::data::read_grid({argv[1], "", 2, {low, low, 0}, {high, high, 0}}); });
  constexpr int side = 1000;
  const auto at = [&](int i) { return low + (high - low) * (i + 0.5) / side; };
  double sum = 0;
  const double looking = dgcc::bench::seconds_for([&] {
    for (int i = 0; i < side * side; ++i) sum += grid->at({at(i % side), at(i / side), 0});
  });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print(R"({{"read": {}, "look_up": {}, "mean": {}, "bytes": {}}})"
             "\n",
             reading, looking, sum / (side * side), usage.ru_maxrss * 1024);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
